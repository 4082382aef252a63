import json
from pathlib import Path

import numpy as np
import pytest

from sclair_edge import read
from sclair_tf.simulation.writer import simulate

EXAMPLE = Path(__file__).parents[3] / "examples" / "simulated-hello.csv"
HEADER = "time,ax,ay,az,gx,gy,gz\n"


def rows(count, values="0,0,9.8,0,0,0"):
    return "".join(f"{at / 100},{values}\n" for at in range(count))


@pytest.fixture
def letter_file(tmp_path):
    written = simulate("W")
    cut = written.recording.between(*written.spans[0][1:])
    cut.remounted("y,-x,z").save(tmp_path / "w.csv")
    return tmp_path / "w.csv"


def test_the_example_is_the_simulators_and_reads_hello(sclair):
    np.testing.assert_allclose(
        read(EXAMPLE).gyro, simulate("HELLO", rate=50).recording.gyro, atol=1e-5
    )
    assert sclair("recognize", EXAMPLE)[:2] == (0, "HELLO\n")


@pytest.mark.parametrize("axes", [["--axes=-y,x,z"], ["--axes", "-y,x,z"], []])
def test_json_of_a_single_letter(sclair, letter_file, axes):
    status, out, err = sclair("recognize", letter_file, "--single", "--json", *axes)
    line = json.loads(out)
    assert (status, err) == (0, "")
    assert (line["file"], line["text"], line["axes"]) == (str(letter_file), "W", "-y,x,z")
    (letter,) = line["letters"]
    assert (letter["letter"], letter["start"]) == ("W", 0)
    assert letter["end"] == pytest.approx(read(letter_file).duration)
    confidences = [letter["confidence"], *(other["confidence"] for other in letter["alternatives"])]
    assert confidences == sorted(confidences, reverse=True)
    assert 0.5 < sum(confidences) < 1.01


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (HEADER, "samples|rows"),
        (HEADER.replace(",gz", "") + rows(100, "0,0,9.8,0,1"), "gz|gyroscope"),
        (HEADER + rows(100, "nan,0,9.8,0,0,nan"), "NaN|number"),
        (HEADER + rows(4), "too few|at least"),
        (HEADER + rows(100), "never moves"),
        (HEADER + rows(4000), "too long for one letter"),
        (None, "No such file"),
    ],
    ids=["empty", "header", "column", "nan", "few", "still", "long", "missing"],
)
def test_a_bad_file_gets_one_line_and_costs_no_other_result(
    sclair, letter_file, tmp_path, content, cause
):
    bad = tmp_path / "bad.csv"
    if content is not None:
        bad.write_text(content)
    status, out, err = sclair("recognize", "--single", "--json", letter_file, bad, letter_file)
    lines = [json.loads(line) for line in out.splitlines()]
    assert (status, [line["text"] for line in lines]) == (1, ["W", "", "W"])
    assert err == f"sclair: {lines[1]['error']}\n"
    assert err.startswith(f"sclair: {bad}: ")
    assert any(word in err for word in cause.split("|"))


def test_a_still_stream_is_a_stated_result(sclair, tmp_path):
    (tmp_path / "still.csv").write_text(HEADER + rows(500))
    status, out, err = sclair("recognize", tmp_path / "still.csv")
    assert (status, out) == (0, "\n")
    assert "no letters found" in err


@pytest.mark.parametrize(
    "flag", ["--axes=x,x,z", "--axes=", f"--model={EXAMPLE}", "--model=gone", "--bogus"]
)
def test_a_bad_flag_gets_one_line_however_many_files(sclair, flag):
    status, out, err = sclair("recognize", EXAMPLE, EXAMPLE, flag)
    assert status
    assert (out, err.count("\n")) == ("", 1)


def test_inspect_tells_and_draws(sclair, tmp_path):
    status, out, _ = sclair("inspect", EXAMPLE, "-o", tmp_path / "signal.svg")
    assert status == 0
    for fact in ("plain CSV", "50.0 Hz", "--axes=x,y,z (found)", "HELLO", "H──"):
        assert fact in out
    assert "<!-- movement -->" in (tmp_path / "signal.svg").read_text()


@pytest.fixture
def written(tmp_path):
    def save(text):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.csv"
        simulate(text, rate=50).recording.save(path)
        return path

    return save


def test_commands_edit_the_text_and_are_listed_only_if_asked_for(sclair, written, tmp_path):
    file = written("HE WO <delete> WE <digits> 20 <enter>")
    (tmp_path / "words.txt").write_text("he\nwe\n")
    assert sclair("recognize", file, "--commands")[:2] == (0, "HE WE 20\n")
    line = json.loads(
        sclair("recognize", file, "--commands", "--json", "--lexicon", tmp_path / "words.txt")[1]
    )
    assert line["text"] == "HE WE 20\n"
    assert [word["word"] for word in line["words"]] == ["HE", "WE", "20"]
    assert [one["command"] for one in line["commands"]] == ["delete", "digits", "enter"]
    assert set(line["commands"][0]) == {"command", "confidence", "start", "end"}
    plain = json.loads(sclair("recognize", file, "--json")[1])
    assert "commands" not in plain and plain["text"].startswith("HEWO")


def test_digits_in_a_stream_and_one_a_file(sclair, written, tmp_path):
    numbers, two, three = written("20 3"), written("2"), written("3")
    assert sclair("recognize", numbers, "--digits")[1] == "20 3\n"
    assert sclair("recognize", numbers, "--digits", "--words")[1] == "20 3\n"
    assert sclair("recognize", two, "--digits", "--single")[1] == "2\n"
    assert sclair("recognize", two, three, "--digits", "--single", "--words")[1] == "23\n"
    (tmp_path / "words.txt").write_text("we\n")
    flags = "--digits", "--commands", "--lexicon", tmp_path / "words.txt"
    assert sclair("recognize", written("2 <digits> WE"), *flags)[1] == "2 WE\n"


def test_a_single_file_may_be_a_command(sclair, written, letter_file):
    swipe = written("<pause>")
    out = sclair("recognize", swipe, letter_file, "--single", "--commands")[1]
    assert out == f"{swipe}: <pause>\n{letter_file}: W\n"


@pytest.mark.parametrize(
    "flags", ["--single --words --commands", f"--digits --lexicon={EXAMPLE}", "--digits --pause=0"]
)
def test_keyboard_flags_that_cannot_work_get_one_line(sclair, flags):
    status, out, err = sclair("recognize", EXAMPLE, *flags.split())
    assert (status, out, err.count("\n")) == (1, "", 1)


def test_an_own_word_is_completed_and_a_bad_entry_is_warned_of(sclair, tmp_path):
    simulate("CALL NGO <enter>", fluent=True).recording.save(file := tmp_path / "call.csv")
    (own := tmp_path / "own.txt").write_text("Ngozi\nR2D2\n")
    status, out, err = sclair("recognize", file, "--commands", "--complete", "--vocabulary", own)
    assert (status, out) == (0, "CALL Ngozi\n") and err.count("left out 1 entry") == 1
    status, _, err = sclair("recognize", file, "--complete")
    assert status and "add --commands" in err

"""Profiles and words through the command, on simulated letters that any good model reads."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from sclair_edge import Profile, Recognizer, Recording, enroll
from sclair_edge.motion.axes import parse_axes
from sclair_edge.motion.resample import resample
from sclair_tf.simulation.stitch import stitch
from sclair_tf.simulation.writer import simulate

TURNED = "-y,x,z"


@cache
def take(letter, number=0, axes="x,y,z"):
    """The letter "shake" is a twist of the forearm to and fro, which is no letter."""
    written = simulate(letter[0], seed=number, pace=1 + 0.04 * number, elevation=35 + 2 * number)
    one = written.recording.between(*written.spans[0][1:])
    if letter == "shake":
        time = np.arange(0, 1.3 - 0.03 * number, 0.01)
        roll = 0.6 * np.sin(6 * np.pi * time / time[-1]) * np.sin(np.pi * time / time[-1]) ** 0.5
        roll = np.nan_to_num(roll)
        acc = 9.81 * np.column_stack([0 * time - 0.6, 0.8 * np.sin(roll), 0.8 * np.cos(roll)])
        swing = np.outer(np.gradient(roll, time), [1, 0.2, 0.1])
        one = Recording(time, acc, swing + np.random.default_rng(number).normal(0, 0.01, acc.shape))
    turn = parse_axes(axes)
    return replace(one, acc=one.acc @ turn, gyro=one.gyro @ turn)


def folder(path, labels, count=3, axes="x,y,z"):
    """labels: a letter for each, or a dict from label to the letter really written."""
    written = labels if isinstance(labels, dict) else dict(zip(labels, labels, strict=True))
    for label, letter in written.items():
        for number in range(count):
            take(letter, number, axes).save(path / label / f"{number}.csv")
    return path


def files(path, word, axes="x,y,z"):
    names = [path / f"{at}.csv" for at in range(len(word))]
    for name, letter in zip(names, word, strict=True):
        take(letter, 4, axes).save(name)
    return names


def counts(path):
    return {label: len(own.embeddings) for label, own in Profile.load(path).takes.items()}


@pytest.fixture
def me(tmp_path):
    return tmp_path / "me.profile"


def test_a_profile_finds_and_remembers_the_mounting(sclair, tmp_path, me):
    status, out, err = sclair("enroll", folder(tmp_path / "t", "MSZ", axes=TURNED), "-o", me)
    assert (status, err) == (0, "")
    assert out == f"{me}: 9 take(s) of M S Z, with --axes={TURNED}\n"
    assert me.stat().st_size < 2000
    (file,) = files(tmp_path, "A", TURNED)
    told = json.loads(sclair("recognize", "--single", "--json", "--profile", me, file)[1])
    assert (told["text"], told["axes"], told["mounting"]) == ("A", TURNED, "given")
    assert Recognizer(profile=me, axes="x,y,z").recognize(take("A"), single=True).text == "A"


def test_a_writers_habits_overrule_the_model(sclair, tmp_path, me):
    err = sclair("enroll", folder(tmp_path / "t", {"S": "Z", "Z": "S"}), "--axes=x,y,z", "-o", me)[
        2
    ]
    assert "S: its takes look like Z" in err
    recognizer = Recognizer(profile=me)
    assert recognizer.spell([take(letter, 4) for letter in "MAZES"]).text == "MASEZ"


def test_a_gesture_is_spotted_among_letters_only_once_enrolled(tmp_path):
    signals = [resample(take(letter, 4)) for letter in ("M", "A", "shake", "Z")]
    stream = stitch(signals, [1.5] * 4, np.random.default_rng(0), still=True).recording
    assert Recognizer(axes="x,y,z").recognize(stream).text == "MAZ"
    recognizer = Recognizer(profile=enroll(folder(tmp_path, ["shake"]), axes="x,y,z"))
    result = recognizer.recognize(stream)
    assert result.text == "MA shake Z"
    assert recognizer.labels[result.letters[2].probabilities.argmax()] == "shake"
    pushed = recognizer.push(stream.time, stream.acc, stream.gyro) + recognizer.flush()
    assert [one.letter for one in pushed] == [one.letter for one in result.letters]


def test_gestures_alone_guess_the_mounting_from_gravity_and_say_so(tmp_path):
    profile = enroll(folder(tmp_path, ["shake"], axes=TURNED))
    assert profile.axes == TURNED
    assert any("unsure of the mounting" in warning for warning in profile.warnings)


def test_a_mislabelled_take_is_named_and_moving_it_corrects_the_profile(sclair, tmp_path, me):
    takes = folder(tmp_path / "t", "MS")
    take("M", 3).save(takes / "S" / "odd.csv")
    status, _, err = sclair("enroll", takes, "-o", me)
    assert (status, err.count("\n")) == (0, 1)
    assert "odd.csv: looks like M, not S" in err
    shutil.move(takes / "S" / "odd.csv", takes / "M")
    assert sclair("enroll", takes, "--profile", me)[::2] == (0, "")
    assert counts(me) == {"M": 4, "S": 3}


def test_adding_keeps_earlier_takes_and_lower_case_is_the_same_letter(sclair, tmp_path, me):
    sclair("enroll", folder(tmp_path / "one", "MS", axes=TURNED), "-o", me)
    more = folder(tmp_path / "two", {"z": "Z", "shake": "shake"}, 1, TURNED)
    out = sclair("enroll", more, "--profile", me, "-o", tmp_path / "more.profile")[1]
    assert out.endswith(f"--axes={TURNED}\ngestures of your own: shake\n")
    assert counts(me) == {"M": 3, "S": 3}
    assert counts(tmp_path / "more.profile") == {"M": 3, "S": 3, "Z": 1, "shake": 1}


def test_saving_changes_nothing(tmp_path, me):
    profile = enroll(folder(tmp_path / "t", "DP"))
    profile.save(me)
    before, after = (Recognizer(profile=one).spell([take("D", 4)]) for one in (profile, me))
    np.testing.assert_array_equal(before.letters[0].probabilities, after.letters[0].probabilities)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"model": "0" * 64},
            "made for another model; rebuild it from your takes with 'sclair enr",
        ),
        ({"format": 3}, "newer sclair"),
        ({"sweeps": {"M": [1, 2]}}, "damaged"),
        ({"sweeps": {"M": [10**400] * 5}}, "damaged"),
        ({"kind": "else"}, "not a profile"),
        ({"axes": "x,x,x"}, "damaged"),
        ({"scale": float("nan")}, "damaged"),
        ({"takes": {}}, "damaged"),
        ({"takes": {"A": {"embeddings": ["AAAA"], "probabilities": ["AAAA"]}}}, "damaged"),
    ],
)
def test_an_unusable_profile_is_refused_in_one_line(sclair, tmp_path, me, change, message):
    takes = folder(tmp_path / "t", "M", 1)
    enroll(takes).save(me)
    me.write_text(json.dumps(json.loads(me.read_text()) | change))
    for command in (["recognize", takes / "M" / "0.csv"], ["enroll", takes]):
        status, out, err = sclair(*command, "--profile", me)
        assert (status, out, err.count("\n")) == (1, "", 1)
        assert f"{me}: " in err
        assert message in err


def test_a_wrong_folder_or_take_is_refused_and_nothing_is_written(sclair, tmp_path, me):
    takes = folder(tmp_path / "all" / "ann", "M", 1)
    (takes / "M" / "empty.csv").touch()
    for given, message in {
        tmp_path / "nowhere": "is not a folder",
        takes / "M": "holds no takes",
        takes.parent: "give one writer's",
        takes: "empty.csv: ",
    }.items():
        status, _, err = sclair("enroll", given, "-o", me)
        assert (status, err.count("\n"), me.exists()) == (1, 1, False)
        assert message in err
    assert "pass -o" in sclair("enroll", takes)[2]


def test_enrolment_and_words_need_no_tensorflow(tmp_path, me):
    commands = [
        ["enroll", str(folder(tmp_path / "t", "M", 1)), "-o", str(me)],
        ["recognize", "--single", "--words", "--profile", str(me), str(files(tmp_path, "A")[0])],
    ]
    script = (
        "import sys; sys.modules.update(tensorflow=None, keras=None, scipy=None);"
        f"from sclair_tf.cli import main; sys.exit(sum(map(main, {commands})))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout[-3:]) == (0, "\nA\n"), done.stderr


def test_single_files_spell_one_word_even_if_one_is_unreadable(sclair, tmp_path):
    names = files(tmp_path, "MESSAGES", TURNED)
    (words := tmp_path / "words.txt").write_text("massages\nmessages\n")
    assert sclair("recognize", "--single", "--lexicon", words, *names)[:2] == (0, "MESSAGES\n")
    names[6].write_text("")
    status, out, err = sclair("recognize", "--single", "--words", "--json", *names)
    told = json.loads(out)
    assert (status, told["text"], told["axes"]) == (1, "MESSAGES", TURNED)
    assert len(told["raw"]) == len(told["letters"]) == 7
    assert "6.csv" in err
    assert "6.csv" in told["error"]


def test_a_stream_is_split_into_the_words_of_a_lexicon(sclair, tmp_path):
    stream, lexicon = tmp_path / "stream.csv", tmp_path / "words.txt"
    simulate("MAZS SAME").recording.save(stream)
    lexicon.write_text("mazes\nsame\n")
    told = json.loads(sclair("recognize", stream, "--json", "--lexicon", lexicon)[1])
    assert (told["text"], told["raw"]) == ("MAZES SAME", "MAZS SAME")
    assert [word["raw"] for word in told["words"]] == ["MAZS", "SAME"]
    assert json.loads(sclair("recognize", stream, "--json", "--pause", "1")[1])["raw"] == " ".join(
        "MAZSSAME"
    )

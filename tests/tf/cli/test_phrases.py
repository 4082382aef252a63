"""Folders of phrases in `evaluate`, `enroll`, `train` and `export`, and in a user's Keras code."""

import json
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sclair_tf
from sclair_edge import Profile, Recognizer, SclairError
from sclair_tf import load_phrases, simulate
from sclair_tf.phrase_scores import differences

HABIT = ["PLEASE STOP", "HELP THE PEOPLE", "KEEP UP"]


def record(folder, texts, written=str, axes="x,y,z"):
    for number, text in enumerate(texts, 1):
        recording = simulate(written(text), fluent=True, rate=50, seed=number).recording
        recording.remounted(axes).save(folder / f"{number:03}.csv")
        (folder / f"{number:03}.txt").write_text(f"{text}\n")
    return folder


def p_as_d(text):
    return text.replace("P", "D")


@given(st.text("ABC", max_size=6), st.text("ABC", max_size=6))
def test_the_differences_are_the_fewest_and_account_for_every_letter(one, other):
    @cache
    def fewest(a, b):
        if not (a and b):
            return len(a + b)
        return min(
            fewest(a[1:], b[1:]) + (a[0] != b[0]), fewest(a[1:], b) + 1, fewest(a, b[1:]) + 1
        )

    edits = differences(one, other)
    assert len(edits) == fewest(one, other)
    assert sorted(one + "".join(b for _, b in edits)) == sorted(
        other + "".join(a for a, _ in edits)
    )


def test_phrases_are_scored_by_writer_and_in_all(sclair, tmp_path):
    record(tmp_path / "ann.phrases", ["SEE YOU SOON"], axes="y,-x,z")
    record(tmp_path / "bo.phrases", ["THE CAT"], lambda _: "THE HAT")
    (tmp_path / "ann.phrases" / "001.txt").write_bytes("See you, soon!\r\n".encode("utf-8-sig"))
    status, out, _ = sclair("evaluate", tmp_path, "--json", "--model", "stream")
    report = json.loads(out)
    assert (status, report["word_error"], report["letter_error"]) == (0, 1 / 5, 1 / 16)
    assert [own["word_error"] for own in report["per_writer"].values()] == [0, 1 / 2]
    assert report["confusions"] == [{"written": "C", "read": "H", "errors": 1}]
    spans = simulate("SEE YOU SOON", fluent=True).spans
    pace = 12 / 5 / ((spans[-1][2] - spans[0][1]) / 60)
    assert report["per_writer"]["ann"]["words_per_minute"] == pytest.approx(pace, rel=0.04)
    assert "1  C read as H" in sclair("evaluate", tmp_path / "bo.phrases")[1]


def test_enrolling_phrases_teaches_what_their_text_says(sclair, tmp_path):
    me, own = tmp_path / "me.profile", record(tmp_path / "me.phrases", HABIT, p_as_d)
    other = record(tmp_path / "other.phrases", ["SPIN UP"], p_as_d)
    assert sclair("enroll", own, "-o", me)[0] == 0
    assert len(Profile.load(me).learnt["P"].embeddings) == "".join(HABIT).count("P")
    reports = [sclair("evaluate", other, "--json", *more)[1] for more in ([], ["--profile", me])]
    assert [json.loads(one)["letter_error"] for one in reports] == [2 / 6, 0]


def test_what_is_wrong_with_phrases_is_said_in_one_line(sclair, tmp_path):
    own = record(tmp_path / "all" / "me.phrases", ["HI", "NO", "GO"])
    record(tmp_path / "all" / "you.phrases", ["HI"])
    (tmp_path / "none.phrases").mkdir()
    for arguments, message in {
        ("evaluate", tmp_path / "none.phrases"): "holds no phrases",
        ("evaluate", own, "band"): "give one kind of data",
        ("evaluate", "band", "--lexicon", "words.txt"): "is for phrases",
        ("enroll", own.parent, "-o", tmp_path / "p"): "has several writers",
    }.items():
        status, _, err = sclair(*arguments)
        assert (status, err.count("\n"), message in err) == (1, 1, True)
    with pytest.raises(SclairError, match="holds phrases"):
        sclair_tf.load(own)
    (own / "002.txt").unlink()
    status, out, err = sclair("evaluate", own, "--json")
    assert (status, json.loads(out)["phrases"], "002.txt" in err) == (0, 2, True)
    with pytest.raises(SclairError, match="put the phrase's text there"):
        load_phrases(own)


def test_the_stream_model_reads_in_keras_and_its_loss_is_ctc():
    pytest.importorskip("tensorflow")
    model, info = sclair_tf.load_model("stream")
    recording = simulate("HELLO", fluent=True).recording.remounted("y,-x,z")
    logits = model(sclair_tf.stream_features(recording)[None])["logits"]
    assert sclair_tf.frames_to_text(logits[0], info.labels) == "HELLO"
    # Two frames give a lone A as AA, A- or -A.
    chances = np.float32([[[0.5, 0.2, 0.3], [0.1, 0.3, 0.6]]])
    loss = sclair_tf.CTCLoss()(np.array([[0, -1]]), np.log(chances))
    assert float(loss) == pytest.approx(-np.log(0.5 * 0.1 + 0.5 * 0.6 + 0.3 * 0.1), rel=1e-4)


@pytest.mark.heavy
def test_training_on_phrases_mends_a_habit_and_keeps_the_rest(sclair, tmp_path):
    own, run, file = (
        record(tmp_path / "me.phrases", HABIT, p_as_d),
        tmp_path / "run",
        tmp_path / "m",
    )
    assert "add --encoder stream" in sclair("train", own, "-o", run)[2]
    flags = "--encoder", "stream", "--epochs", 2
    assert sclair("train", own, *flags, "--start", "stream", "-o", run)[0] == 0
    assert sclair("export", run / "model.keras", "--data", own, "-o", file)[0] == 0
    recognizer = Recognizer(file, commands=True, firmware=True)
    new = simulate("SDIN <enter> WAX", fluent=True, seed=9).recording
    assert recognizer.recognize(new).text == "SPIN\nWAX"
    assert sclair("train", own, *flags, "--steps", 150, "--tiny", "-o", tmp_path / "new")[0] == 0
    out = sclair("evaluate", own, "--json", "--model", tmp_path / "new" / "model.keras")[1]
    assert json.loads(out)["letter_error"] < 0.4

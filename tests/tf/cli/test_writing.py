"""Profiles from unlabelled sentences, through the command. The writing is simulated."""

from dataclasses import replace

import numpy as np
import pytest

from sclair_edge import Profile, Recognizer, Recording, SclairError, enroll, enroll_writing
from sclair_edge.models.model import shipped
from sclair_edge.motion.resample import resample
from sclair_tf.simulation.stitch import stitch
from sclair_tf.simulation.writer import simulate
from tests.tf.cli.test_enroll import folder, take


def written(text, seed=0):
    """This writer's P is a D."""
    return simulate(text.replace("P", "D"), fluent=True, rate=62, seed=seed).recording


def test_words_teach_a_habit_and_enrolled_takes_stay(sclair, tmp_path):
    files, me = [tmp_path / f"{at}.csv" for at in range(3)], tmp_path / "me.profile"
    for at, sentence in enumerate(["PLEASE STOP", "HELP THE PEOPLE", "THE PRINTER IS EMPTY"]):
        written(sentence, at).remounted("y,-x,z").save(files[at])
    status, out, _ = sclair("enroll", "--writing", *files, "-o", me)
    assert (status, out.endswith(", with --axes=-y,x,z\n")) == (0, True)
    new = written("SPIN", 9).remounted("y,-x,z")
    assert [Recognizer(profile=one).recognize(new).text for one in (None, me)] == ["SDIN", "SPIN"]

    before = Profile.load(me)
    sclair("enroll", folder(tmp_path / "t", "M", 2, "-y,x,z"), "--profile", me)
    (words := tmp_path / "words.txt").write_text("please\nstop\n")
    flags = "--lexicon", words, "--model", shipped("stream.tflite")
    assert sclair("enroll", "--writing", files[0], "-o", me, *flags)[0] == 0
    after = Profile.load(me)
    assert len(after.takes["M"].embeddings) == 2
    assert set(after.learnt) >= set(before.learnt)


def test_what_cannot_teach_is_refused_in_one_line(sclair, tmp_path):
    still, me = tmp_path / "still.csv", tmp_path / "me.profile"
    noise = np.random.default_rng(0).normal(0, 0.01, (2, 300, 3))
    Recording(np.arange(300) / 62, noise[0] + [-6, 0, 7.7], noise[1]).save(still)
    (words := tmp_path / "words.txt").write_text("we\n")
    for flags, message in {
        (): "nothing to enrol",
        ("--writing", still, "--lexicon", words): "still.csv: no word was read with confidence",
        ("--writing", tmp_path / "missing.csv", "--lexicon", words): "missing.csv: ",
        (tmp_path, "--lexicon", "words.txt"): "add --writing",
    }.items():
        status, _, err = sclair("enroll", *flags, "-o", me)
        assert (status, err.count("\n"), me.exists()) == (1, 1, False)
        assert message in err
    recorded = still.read_bytes()
    assert "is not a profile" in sclair("enroll", "--writing", still, "-o", still)[2]
    assert still.read_bytes() == recorded


def test_a_profile_is_swapped_in_mid_stream_without_a_letter_lost_or_late(tmp_path):
    signals = [resample(take(letter, 4)) for letter in ("M", "A", "shake", "Z")]
    stream = stitch(signals, [1.5] * 4, np.random.default_rng(0), still=True)
    recording, profile = stream.recording, enroll(folder(tmp_path, ["shake"]), axes="x,y,z")
    recognizer, given = Recognizer(axes="x,y,z"), []
    for rows in np.split(np.arange(len(recording)), [int(stream.letters[1].mean())]):
        given += recognizer.push(recording.time[rows], recording.acc[rows], recording.gyro[rows])
        recognizer.use(profile)
    whole = Recognizer(profile=profile).recognize(recording).letters
    assert [one.letter for one in given] == ["M", "A", "shake", "Z"]
    np.testing.assert_allclose([one.end for one in given], [one.end for one in whole], atol=0.15)
    recognizer.use(None)
    assert recognizer.recognize(recording) == Recognizer(axes="x,y,z").recognize(recording)
    with pytest.raises(SclairError, match="another model"):
        recognizer.use(replace(profile, model="0" * 64))


def test_what_is_learnt_does_not_depend_on_the_profile_that_read_it(tmp_path):
    (words := tmp_path / "words.txt").write_text("the\nmonth\n")
    first = enroll_writing(written("THE MONTH", 1), axes="x,y,z", lexicon=words)
    again = enroll_writing(written("THE MONTH", 1), profile=first, lexicon=words)
    for label, own in first.learnt.items():
        np.testing.assert_array_equal(again.learnt[label].probabilities, own.probabilities)

"""A gesture is weighed whole against the letters inside it. All the motion is simulated."""

import json
from dataclasses import replace

import numpy as np
import pytest

from experiments.fluent.runs import released_held_out
from experiments.fluent.splicing import MANNERS, as_recording, splice
from experiments.keyboard.gesture_shapes import SHAPES, drawn
from sclair_edge import Profile, Recognizer, SclairError, enroll
from sclair_edge.motion.resample import resample
from sclair_tf.simulation.writer import simulate

TAUGHT = "star", "box", "heart", "spiral"
HABIT = np.array([0.13, 1.0, 0.6])
ONE_OUTPUT = released_held_out() / "model.tflite"


def take(name, seed):
    if name in SHAPES:
        return drawn(np.random.default_rng(seed), SHAPES[name], HABIT)
    return resample(simulate(name, seed=seed).recording)


def enrolled(folder, shapes):
    for label, name in shapes.items():
        for seed in range(3):
            as_recording(take(name, seed)).save(folder / label / f"{seed}.csv")
    return enroll(folder, axes="x,y,z")


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    return enrolled(tmp_path_factory.mktemp("takes"), {name: name for name in TAUGHT})


def written(text):
    words = [[word] if word in SHAPES else [*word] for word in text.split()]
    takes = [take(name, 10 + at) for at, name in enumerate(sum(words, []))]  # noqa: RUF017
    spaced = " ".join("#" * len(word) for word in words)
    return splice(np.random.default_rng(0), spaced, takes, MANNERS["fluent"]).recording


def pushed(recognizer, recording):
    """Each letter with the time of the sample that brought it."""
    rows = zip(recording.time, recording.acc, recording.gyro, strict=True)
    return [(one.letter, row[0]) for row in rows for one in recognizer.push(*row)]


@pytest.mark.parametrize(
    "how", [{}, {"firmware": True}, {"stream": ONE_OUTPUT}, {"model": "letters"}]
)
def test_shapes_win_over_the_letters_that_they_begin_as(profile, how):
    recognizer = Recognizer(profile=profile, **how)
    for name in (*TAUGHT, "A", "L", "O"):
        assert recognizer.recognize(as_recording(take(name, 7))).text == name
    assert pushed(Recognizer(axes="x,y,z", attentive=True), written("box"))[0][0] == "L"


@pytest.mark.parametrize("how", [{}, {"stream": ONE_OUTPUT, "attentive": True}, {"commands": True}])
def test_shapes_and_their_letters_keep_their_order_in_writing(profile, how):
    text = "ALL star CALL box heart SOLO spiral"
    recognizer = Recognizer(profile=profile, words=True, **how)
    given = pushed(recognizer, written(text))
    read = [letter for letter, _ in given] + [one.letter for one in recognizer.flush()]
    assert "".join(read) == text.replace(" ", "")
    assert [word.word for word in recognizer.words()] == ["ALL", "CALL", "SOLO"]


def test_only_letters_that_a_gesture_holds_wait_and_not_for_long(profile):
    def delays(text):
        both = Recognizer(axes="x,y,z"), Recognizer(profile=profile)
        plain, waiting = (pushed(one, written(text)) for one in both)
        assert [letter for letter, _ in waiting] == [*text]
        return [late - soon for (_, soon), (_, late) in zip(plain, waiting, strict=True)]

    assert max(delays("MWM")) < 0.15
    assert 0.2 < delays("LMWM")[0] < 3


def test_a_profile_that_names_no_letters_inside_makes_all_wait(profile):
    earlier = Recognizer(profile=replace(profile, likeness={}))
    assert earlier.recognize(written("box LAW star")).text == "box LAW star"


def test_the_letters_inside_are_stored_and_damage_is_refused(profile, tmp_path):
    profile.save(file := tmp_path / "me.profile")
    assert Profile.load(file).likeness == profile.likeness
    assert "L" in profile.likeness["box"][0]
    file.write_text(json.dumps(json.loads(file.read_text()) | {"likeness": {"box": [["L"], "x"]}}))
    with pytest.raises(SclairError, match="damaged"):
        Profile.load(file)


def test_enrolment_warns_of_a_gesture_that_is_a_letter(profile, tmp_path):
    (warning,) = enrolled(tmp_path, {"ring": "O"}).warnings
    assert "cannot be told from O" in warning
    assert not [one for one in profile.warnings if "box" in one or "heart" in one]

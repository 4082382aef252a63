"""Whole sentences through the shipped models. The writing is simulated."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from experiments.shipped import bodies
from experiments.shipped.stream_scores import words_of
from sclair_edge import Recognizer, Recording, Result, SclairError, WordDecoder, enroll
from sclair_edge.core import floats, lib
from sclair_edge.features import causal
from sclair_edge.models.model import Model, shipped
from sclair_edge.motion import geometry
from sclair_edge.motion.axes import parse_axes, turned
from sclair_edge.stream.network import StreamModel
from sclair_tf.simulation import arm
from sclair_tf.simulation.writer import simulate

SENTENCE = "WE MEET AT SEVEN"
FLUENT = simulate(SENTENCE, fluent=True, rate=62).recording


@pytest.fixture(scope="module")
def decoder():
    return WordDecoder(Recognizer().labels)


@pytest.fixture
def steps(monkeypatch):
    """Grows by one for each run of the stream model."""
    taken, run = [], StreamModel.step_in_c
    monkeypatch.setattr(StreamModel, "step_in_c", lambda *given: taken.append(1) or run(*given))
    return taken


def samples_of(recording):
    return np.hstack([recording.acc, recording.gyro])


def recording_of(samples):
    return Recording(np.arange(len(samples)) / 62, samples[:, :3], samples[:, 3:])


@pytest.mark.parametrize(
    "change",
    [
        lambda recording: recording,
        lambda recording: bodies.lowered(recording, 60),
        lambda recording: bodies.walking(np.random.default_rng(0), recording),
        lambda recording: recording.remounted("-z,x,-y"),
    ],
    ids=["upright", "lowered", "walking", "remounted"],
)
def test_a_sentence_without_rests_is_read(decoder, change):
    assert words_of(decoder, Recognizer().recognize(change(FLUENT)).letters) == SENTENCE.split()


def test_the_command_line_reads_it_with_no_flag_but_words(sclair, tmp_path):
    assert sclair("simulate", SENTENCE, "--fluent", "-o", tmp_path / "s.csv")[0] == 0
    told = json.loads(sclair("recognize", tmp_path / "s.csv", "--words", "--json")[1])
    assert told["text"] == SENTENCE
    assert all(0.5 < word["confidence"] <= 1 for word in told["words"])


def test_letters_keep_the_letter_models_embedding():
    written, recognizer = simulate("MB", fluent=True), Recognizer()
    found = recognizer.recognize(written.recording).letters
    cut = recognizer.spell([written.recording.between(*span[1:]) for span in written.spans]).letters
    ours, theirs = (np.array([one.embedding for one in own]) for own in (found, cut))
    cosines = ours @ theirs.T / np.outer(*np.linalg.norm([ours, theirs], axis=2))
    assert np.diag(cosines).min() > 0.7 > cosines[0, 1]


def test_the_model_sleeps_while_the_wrist_is_still_and_wakes_for_a_letter(steps):
    letter = samples_of(simulate("M", rate=62).recording)
    still = letter[0] + arm.tremor(np.random.default_rng(0), 62 * 60, 62)
    assert Recognizer(axes="x,y,z").recognize(recording_of(np.vstack([still, letter]))).text == "M"
    assert len(steps) < 80  # awake, a minute takes 465


def test_the_model_sleeps_during_a_run_but_not_after_a_knock(steps):
    letter = samples_of(simulate("M", rate=62).recording)
    run = np.tile(letter[0], (62 * 60, 1))
    run[:, 2] += 20 * np.sin(2 * np.pi * 2.7 * np.arange(len(run)) / 62)
    rest = np.tile(letter[0], (62 * 15, 1))
    rest[-62:-56, 1] = 150
    recording = recording_of(np.vstack([run, rest, letter]))
    assert Recognizer(axes="x,y,z").recognize(recording).text == "M"
    assert len(steps) < 150  # awake, the run alone takes 465


def busy_wrist(pose, seconds):
    """A hand that keeps turning a screwdriver."""
    angle = 0.5 * np.sin(2 * np.pi * 1.1 * np.arange(62 * seconds) / 62)
    turns = geometry.rotation_matrices(np.outer(angle, [1, 0, 0]))
    return np.hstack([pose[:3] @ turns, np.outer(np.gradient(angle) * 62, [1, 0, 0])])


@pytest.mark.parametrize("axes", ["x,y,z", None])
def test_the_gate_sleeps_through_other_movement_and_wakes_for_all_of_a_word(steps, axes):
    word = samples_of(simulate("BRIGHT", rate=62, fluent=True).recording)
    recording = recording_of(np.vstack([busy_wrist(word[0], 120), word]))
    assert Recognizer(axes=axes).recognize(recording).text == "BRIGHT"
    gated = len(steps)
    assert Recognizer(axes=axes, attentive=True).recognize(recording).text == "BRIGHT"
    assert gated < 0.3 * (len(steps) - gated)


def test_the_gate_sees_the_same_however_the_sensor_is_turned():
    samples = causal.paired(samples_of(FLUENT))[:400]
    turn = geometry.rotation_matrices(np.random.default_rng(0).normal(size=(1, 3)))[0]
    inputs = np.zeros((2, 100, lib.GATE_INPUTS), np.float32)
    for own, out in zip([samples, samples @ np.kron(np.eye(2), turn)], inputs, strict=True):
        lib.sclair_gate_rows(floats(causal.track(own[None])[0]), floats(out), len(out))
    assert inputs[0, 30:].std() > 0.1
    np.testing.assert_allclose(*inputs[:, 30:], atol=0.02)


def test_one_direction_is_read_once_the_mounting_is_settled(steps):
    recognizer, half = Recognizer(), len(FLUENT) // 2
    recognizer.push(FLUENT.time[:half], FLUENT.acc[:half], FLUENT.gyro[:half])
    steps.clear()
    recognizer.push(FLUENT.time[half:], FLUENT.acc[half:], FLUENT.gyro[half:])
    assert recognizer.mounting.how == "found"
    assert 0 < len(steps) <= half / 8 + 1


def test_a_watch_that_is_put_on_the_other_way_round_is_followed():
    first = samples_of(FLUENT)
    second = turned(first, parse_axes("-x,-y,z"))
    both = recording_of(np.vstack([first, second]))
    both = replace(both, time=both.time + 20 * (np.arange(len(both)) >= len(first)))
    result = Recognizer().recognize(both)
    assert result.text.endswith(SENTENCE.replace(" ", "")[1:])
    assert result.mounting.axes == "-x,-y,z"


@pytest.fixture(scope="module")
def with_a_gesture(tmp_path_factory):
    """A profile whose gesture is a twist, and a stream with one between two words."""
    folder, rng = tmp_path_factory.mktemp("takes"), np.random.default_rng(0)
    pose = arm.orientation_of(np.array([0.82, 0, 0.57]))

    def twist():
        angles = np.sin(np.linspace(0, 4 * np.pi, 80)) * np.hanning(80) * rng.uniform(0.7, 1)
        turning = arm.orientation_of(np.tile(-pose[:, 0], (200, 1)), np.pad(angles, 60))
        return arm.sense(turning, np.zeros((200, 3)), 62) + arm.tremor(rng, 200, 62)

    for take in range(5):
        recording_of(twist()).save(folder / "twist" / f"{take}.csv")
    words = [samples_of(simulate(word, fluent=True, rate=62).recording) for word in ("WE", "MEET")]
    return enroll(folder, axes="x,y,z"), recording_of(np.vstack([words[0], twist(), words[1]]))


@pytest.mark.parametrize("commands", [True, False])
def test_an_enrolled_gesture_with_a_commands_name_is_that_command_if_asked(
    with_a_gesture, commands
):
    profile, recording = with_a_gesture
    named = {part: {"Enter": getattr(profile, part)["twist"]} for part in ("takes", "sweeps")}
    result = Recognizer(profile=replace(profile, **named), commands=commands).recognize(recording)
    assert [one.command for one in result.commands or ()] == ["enter"] * commands
    assert ("Enter" in result.text) != commands


@settings(max_examples=6)
@given(st.integers(1, 900))
def test_a_profiles_gesture_is_found_amid_fluent_writing_in_any_chunks(with_a_gesture, size):
    profile, recording = with_a_gesture
    recognizer = Recognizer(profile=profile, revisions=True)
    whole = recognizer.recognize(recording)
    assert whole.text == "WE twist MEET"
    recognizer.reset()
    pushed = []
    for rows in np.array_split(np.arange(len(recording)), len(recording) // size + 1):
        pushed += recognizer.push(recording.time[rows], recording.acc[rows], recording.gyro[rows])
    assert Result.of(pushed + recognizer.flush(), whole.mounting, (), False) == whole


def test_push_keeps_no_hold_on_the_callers_buffers():
    recognizer, buffer, letters = Recognizer(), np.empty(6), []
    for time, sample in zip(FLUENT.time, samples_of(FLUENT), strict=True):
        buffer[:] = sample
        letters += recognizer.push(time, buffer[:3], buffer[3:])
    fresh = Recognizer()
    expected = fresh.push(FLUENT.time, FLUENT.acc, FLUENT.gyro) + fresh.flush()
    assert letters + recognizer.flush() == expected


def test_two_recognisers_that_take_turns_share_nothing():
    other = simulate("GOOD MORNING TO YOU", fluent=True, rate=62).recording.remounted("-x,-y,z")
    pairs = [(Recognizer(words=True), FLUENT), (Recognizer("small", words=True), other)]
    for start in range(0, max(len(FLUENT), len(other)), 7):
        for recognizer, own in pairs:
            recognizer.push(*(rows[start : start + 7] for rows in (own.time, own.acc, own.gyro)))
    for recognizer, own in pairs:
        recognizer.flush()
        in_turns = recognizer.words()
        recognizer.reset()
        recognizer.push(own.time, own.acc, own.gyro)
        recognizer.flush()
        assert len(in_turns) == 4 and in_turns == recognizer.words()


def test_a_word_is_final_soon_after_the_next_begins():
    written, recognizer, delays = simulate(SENTENCE, fluent=True), Recognizer(words=True), []
    own, starts = written.recording, [written.spans[at][1] for at in (2, 6, 8)]
    for sample in zip(own.time, own.acc, own.gyro, strict=True):
        recognizer.push(*sample)
        delays += [
            sample[0] - starts[len(delays)]
            for word in recognizer.words()
            if word.final and len(delays) < 3
        ]
    assert len(delays) == 3 and np.median(delays) < 2


def test_a_model_of_the_wrong_kind_is_refused_by_name():
    with pytest.raises(SclairError, match=r"stream\.tflite: reads streams"):
        Model(shipped("stream.tflite"))
    with pytest.raises(SclairError, match=r"letters\.tflite: reads cut letters"):
        Recognizer(stream=shipped())

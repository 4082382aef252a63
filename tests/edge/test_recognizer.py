import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sclair_edge import Mounting, Recognizer, Recording, SclairError
from sclair_edge.models.model import shipped
from sclair_edge.motion.axes import MOUNTINGS, parse_axes
from sclair_tf.simulation import arm
from sclair_tf.simulation.writer import simulate

TEXT = "MAZES"
WRITTEN = simulate(TEXT, seed=1)


@pytest.fixture(scope="module", params=["stream.tflite", "letters.tflite"])
def recognizer(request):
    """With the stream model, and with the letter model's spotter."""
    return Recognizer(shipped(request.param))


def streamed(recognizer, recording, cuts):
    """Each letter with the time of the sample that brought it."""
    recognizer.reset()
    found = []
    for rows in np.split(np.arange(len(recording)), cuts):
        letters = recognizer.push(recording.time[rows], recording.acc[rows], recording.gyro[rows])
        found += [(letter, recording.time[rows[-1]]) for letter in letters]
    return found + [(letter, recording.time[-1]) for letter in recognizer.flush()]


def test_letters_are_found_where_they_were_written_and_returns_are_not(recognizer):
    result = recognizer.recognize(WRITTEN.recording)
    assert result.text == TEXT
    spans = [(letter.start, letter.end) for letter in result.letters]
    off = np.abs(np.subtract(spans, [span[1:] for span in WRITTEN.spans]))
    assert np.median(off) < 0.12
    assert off.max() < 0.3


@pytest.mark.parametrize(
    "style",
    [
        {"rate": 25},
        {"rate": 400},
        {"pace": 0.7},
        {"pace": 1.4},
        {"elevation": 0},
        {"height": 0.25},
        {"roll": 133},
    ],
    ids=str,
)
def test_other_sensors_and_styles_read_the_same(recognizer, style):
    assert recognizer.recognize(simulate(TEXT, **style).recording).text == TEXT


def test_a_model_of_real_letters_reads_most_of_the_simulated_alphabet(recognizer):
    alphabet = simulate("".join(recognizer.labels))
    right = [
        recognizer.recognize(alphabet.recording.between(start, end), single=True).text == letter
        for letter, start, end in alphabet.spans
    ]
    assert sum(right) >= 23


@pytest.mark.parametrize("axes", MOUNTINGS)
def test_each_mounting_is_found(recognizer, axes):
    ours, turn = WRITTEN.recording, parse_axes(axes)
    result = recognizer.recognize(replace(ours, acc=ours.acc @ turn, gyro=ours.gyro @ turn))
    assert (result.text, result.mounting) == (TEXT, Mounting(axes, "found"))


@pytest.mark.parametrize("axes", ["x,y,z", "-y,x,z", "z,x,y"])
def test_raising_and_lowering_the_arm_is_no_letter_and_shows_no_mounting(recognizer, axes):
    rng = np.random.default_rng(7)
    down, up = (arm.orientation_of(np.array([1, 0, rise])) for rise in (-4, 0.7))
    moves = [arm.reach(rng, *route, 90, 100) for route in [(down, up), (up, down)] * 30]
    samples = np.vstack([np.pad(move, ((60, 60), (0, 0)), "edge") for move in moves])
    samples += arm.tremor(rng, len(samples), 100)
    recording = Recording(np.arange(len(samples)) / 100, samples[:, :3], samples[:, 3:])
    result = recognizer.recognize(recording.remounted(axes))
    assert (result.text, result.mounting.how) == ("", "unsure")


@settings(max_examples=12)
@given(st.lists(st.integers(0, len(WRITTEN.recording)), max_size=40))
def test_chunks_of_any_size_give_the_same_letters(recognizer, cuts):
    pushed = [
        letter.to_json() for letter, _ in streamed(recognizer, WRITTEN.recording, sorted(cuts))
    ]
    assert pushed == [letter.to_json() for letter, _ in streamed(recognizer, WRITTEN.recording, [])]
    assert "".join(one["letter"] for one in pushed) == recognizer.recognize(WRITTEN.recording).text


def test_sample_by_sample_each_letter_comes_within_0_8_s_of_its_true_end(recognizer):
    found = streamed(recognizer, WRITTEN.recording, range(1, len(WRITTEN.recording)))
    assert [letter.letter for letter, _ in found] == list(TEXT)
    for (_, arrived), (_, _, end) in zip(found, WRITTEN.spans, strict=True):
        assert 0 < arrived - end <= 0.8


def test_a_letter_at_the_very_end_is_flushed(recognizer):
    cut = WRITTEN.recording.between(0, WRITTEN.spans[1][2])
    assert recognizer.recognize(cut).text == TEXT[:2]


def test_a_long_gap_keeps_the_clock(recognizer):
    time = WRITTEN.recording.time
    late = replace(WRITTEN.recording, time=1.7e9 + time + 3600 * (time > WRITTEN.spans[2][1] - 0.3))
    result = recognizer.recognize(late)
    assert result.text == TEXT
    assert result.letters[2].start == pytest.approx(3600 + WRITTEN.spans[2][1], abs=0.2)


def test_a_live_feeds_junk_is_skipped(recognizer):
    recognizer.reset()
    clean, text = WRITTEN.recording, ""
    for rows in np.array_split(np.arange(len(clean)), 50):
        for _ in range(2):
            text += "".join(
                one.letter
                for one in recognizer.push(clean.time[rows], clean.acc[rows], clean.gyro[rows])
            )
        assert recognizer.push(clean.time[rows[-1]] + 1e-3, [np.nan, 0, 0], [0, 0, 1e300]) == []
        assert recognizer.push(np.inf, [0, 0, 9.8], [0, 0, 0]) == []
    assert text + "".join(letter.letter for letter in recognizer.flush()) == TEXT
    with pytest.raises(SclairError, match="shapes differ"):
        recognizer.push([1, 2], [0, 0, 9.8], [0, 0, 0])


def test_endless_movement_takes_no_more_memory():
    recognizer, rng, held = Recognizer(axes="x,y,z"), np.random.default_rng(0), []
    tracemalloc.start()
    for minute in range(4):
        time = minute * 60 + np.arange(3000) / 50
        gyro = np.outer(np.sin(5 * time), [0, 2, 1]) + rng.normal(0, 0.1, (3000, 3))
        recognizer.push(time, gyro + np.array([0, 0, 9.8]), gyro)
        held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert held[-1] - held[1] < 50_000  # a minute of samples is 180,000 bytes

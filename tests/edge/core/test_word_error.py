"""A fixed set of simulated sentences, on which a change must not raise the word error."""

import pytest

from experiments.shipped.sentences import SENTENCES
from experiments.shipped.stream_scores import edit_distance
from sclair_edge import Recognizer
from sclair_tf.simulation.writer import simulate


@pytest.fixture(scope="module")
def written():
    """Twice as quick as usual or more, and with seeds that the weights' fit did not use."""
    return [
        (text, simulate(text, fluent=True, pace=2 + at % 4 / 5, seed=1000 + at, rate=62))
        for at, text in enumerate(SENTENCES["validation"])
    ]


@pytest.mark.parametrize(
    ("options", "most"),
    [({"words": True}, 2), ({"model": "small", "firmware": True, "words": "english-small"}, 3)],
    ids=["laptop", "board"],
)
def test_word_errors_do_not_rise(written, options, most):
    recognizer, errors = Recognizer(**options), 0
    for text, simulation in written:
        recognizer.reset()
        recording = simulation.recording
        recognizer.push(recording.time, recording.acc, recording.gyro)
        recognizer.flush()
        words = [word.word.replace("'", "") for word in recognizer.words()]
        errors += edit_distance(text.split(), words)
    assert errors <= most

"""The shipped model on real recordings that it never learnt from, and on TFLite Micro."""

import numpy as np
import pytest

from experiments.shipped import recordings, stream_scores
from sclair_edge import Recognizer, Result
from sclair_edge.features.arm import arm_features, pad
from sclair_edge.models.model import Model, shipped
from sclair_edge.motion.resample import resample
from sclair_tf.evaluation import open_model
from sclair_tf.simulation.writer import simulate


@pytest.fixture(scope="module")
def features():
    return arm_features(*pad([resample(simulate(letter).recording) for letter in "ABEKLMSWZ"]))


def test_it_is_small_int8_and_the_same_network_as_the_keras_file(features):
    lite, (predict, info) = Model(), open_model(shipped("letters.keras"))
    assert len(lite.content) <= 150_000
    assert {tensor["dtype"] for tensor in (lite.input, *lite.outputs.values())} == {np.int8}
    assert lite.info == info
    for name, tolerance in (("probabilities", 0.1), ("embedding", 0.4), ("letter_logit", 0.5)):
        np.testing.assert_allclose(
            lite.predict(features)[name], predict(features)[name], atol=tolerance
        )


def test_tflite_micro_runs_it_in_a_32_kb_arena(features):
    runtime = pytest.importorskip("tflite_micro.python.tflite_micro.runtime")
    lite = Model()
    micro = runtime.Interpreter.from_bytes(lite.content, arena_size=32_000)
    for letter, expected in zip(
        lite.quantise(features), lite.predict(features)["probabilities"], strict=True
    ):
        micro.set_input(letter[None], 0)
        micro.invoke()
        np.testing.assert_allclose((micro.get_output(0)[0] + 128.0) / 256, expected, atol=0.06)


def test_wrist_streams_without_flags(real_data):
    scores = stream_scores.score_wrist_streams(Recognizer())
    assert scores["found_and_right"] >= 0.9
    assert scores["others_of_marked"] <= 0.1
    assert scores["longest_delay_after_reported_end"] <= 1.8  # a doubtful letter is read again


def test_a_real_stream_gives_its_mounting_and_the_same_letters_live(real_data):
    recognizer, (_, recording, _) = Recognizer(revisions=True), recordings.wrist_streams()[0]
    whole = recognizer.recognize(recording)
    assert whole.mounting.axes == recordings.STREAM_AXES
    live = [letter for letter, _ in stream_scores.arrivals(recognizer, recording)]
    assert Result.of(live, whole.mounting, (), commands=False).letters == whole.letters


def test_daily_motion_of_unseen_people_is_ignored(real_data):
    assert stream_scores.score_daily(Recognizer(), "unseen")["letters_a_minute"] <= 0.3


@pytest.mark.parametrize(
    ("a", "b", "edits"), [("KITTEN", "SITTING", 3), ("", "AB", 2), ("AB", "", 2)]
)
def test_edit_distance(a, b, edits):
    assert stream_scores.edit_distance(a, b) == edits

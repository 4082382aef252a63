from string import ascii_uppercase

import numpy as np
import pytest

from sclair_edge.models.model import Model, shipped
from sclair_edge.motion.recording import GRAVITY
from sclair_tf.simulation import styles
from sclair_tf.simulation.crowd import crowd, scribble


@pytest.mark.parametrize("letter", ascii_uppercase)
def test_a_drawing_is_one_unbroken_line_about_one_high(letter):
    rng = np.random.default_rng(ord(letter))
    for _ in range(20):
        pieces = styles.drawing(rng, letter)
        starts, ends = (np.array([piece[at] for piece in pieces]) for at in (0, -1))
        np.testing.assert_allclose(starts[1:], ends[:-1], atol=1e-9)
        assert 0.7 < np.ptp(np.vstack(pieces)[:, 1]) < 1.35


def test_an_x_comes_in_all_eight_orders_and_a_lone_stroke_never_backwards():
    rng = np.random.default_rng(0)

    def corners(letter):
        return tuple(tuple(piece[0] > 0.45) for piece in styles.drawing(rng, letter))

    assert len({corners("X") for _ in range(400)}) == 8
    assert {corners("L")[0] for _ in range(100)} == {(False, True)}


def test_a_crowd_repeats_for_a_seed_and_senses_one_g():
    signals, places = crowd(260, 1)
    assert np.bincount(places).tolist() == [10] * 26
    np.testing.assert_array_equal(signals[0], scribble(np.random.default_rng(1), "A"))
    strengths = [np.linalg.norm(signal[:, :3].mean(axis=0)) / GRAVITY for signal in signals]
    assert np.isfinite(np.vstack(signals)).all()
    assert np.median(strengths) == pytest.approx(1, abs=0.02)


def test_a_model_that_learnt_from_real_letters_alone_reads_most_of_a_crowd():
    (model,) = [
        model
        for model in map(Model, shipped("earlier").glob("*.tflite"))
        if "simulated" not in model.info.recipe and not model.info.recipe["shape"]
    ]
    signals, places = crowd(520, 0)
    assert np.mean(model.read(signals)["probabilities"].argmax(axis=1) == places) > 0.6

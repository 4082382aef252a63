import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation
from scipy.stats import zscore

from sclair_edge.features import arm
from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE, resample
from sclair_tf.simulation.writer import simulate


def written(letter, **style):
    simulation = simulate(letter, noise=0, **style)
    return resample(simulation.recording.between(*simulation.spans[0][1:]))


def features_of(*signals):
    return arm.arm_features(*arm.pad(signals))


@given(st.integers(0, 2**32 - 1), st.integers(1, 70))
def test_gyro_integration_matches_scipy(seed, steps):
    turns = np.random.default_rng(seed).normal(0, 0.2, (steps, 3))
    expected = [Rotation.identity()]
    for step in (turns[1:] + turns[:-1]) / 2:
        expected.append(expected[-1] * Rotation.from_rotvec(step))
    matrices = Rotation.concatenate(expected).as_matrix()
    np.testing.assert_allclose(geometry.integrate_gyro(turns), matrices, atol=1e-6)


@pytest.mark.parametrize("length", [40, 155, 200])
def test_paper_features_pad_first_and_z_score_second(length):
    letter = np.random.default_rng(0).normal(3, 2, (length, 6))
    expected = zscore(np.vstack([letter, np.zeros((155, 6))])[:155])
    np.testing.assert_allclose(arm.paper_features(*arm.pad([letter]))[0], expected, atol=1e-5)


@pytest.mark.parametrize("elevation", [0, 35, 60])
def test_velocity_follows_the_true_path_in_the_writers_basis(elevation):
    simulation = simulate("Z", rate=RATE, noise=0, elevation=elevation, roll=70)
    steps = resample(simulation.recording)[None]
    velocity = arm.arm_vectors(steps, np.full(steps.shape[:2], 1 / RATE))[0, :, 2]
    travelled = np.cumsum(velocity, axis=0) / RATE
    assert np.ptp(simulation.path[:, 1:], axis=0).min() > 0.08
    assert np.abs(travelled - simulation.path).max() < 0.02


@given(st.floats(-np.pi, np.pi))
def test_rolling_the_band_changes_nothing(angle):
    letter = written("R")
    rolled = Rotation.from_rotvec([angle, 0, 0]).apply(letter.reshape(-1, 3)).reshape(-1, 6)
    np.testing.assert_allclose(features_of(rolled), features_of(letter), atol=2e-3)


def test_rest_around_a_letter_hardly_counts():
    loose = resample(simulate("S", noise=0).recording)
    looser = np.pad(loose, ((300, 200), (0, 0)), "edge")
    assert np.sqrt(np.mean((features_of(looser) - features_of(loose)) ** 2)) < 0.1


def test_a_letter_is_the_same_alone_and_in_a_batch():
    short, long = written("L"), written("B", pace=0.5)
    np.testing.assert_allclose(features_of(short, long)[0], features_of(short)[0], atol=1e-5)


@given(
    st.integers(0, 2**32 - 1),
    st.integers(1, 400),
    st.sampled_from([0, 1e-9, 1, 300]),
    st.booleans(),
)
def test_any_signal_gives_finite_bounded_features(seed, length, size, straight_up):
    signal = np.random.default_rng(seed).normal(0, size, (length, 6))
    signal[:, 0] -= 9.8 * straight_up
    out = features_of(signal)
    assert out.shape == (1, 64, 12)
    assert np.abs(out).max() <= arm.ARM_LIMIT

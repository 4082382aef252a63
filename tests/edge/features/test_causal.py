import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from sclair_edge.features import causal
from sclair_edge.motion.axes import MOUNTINGS, parse_axes, turned
from sclair_edge.motion.resample import resample
from sclair_tf.simulation.writer import simulate

WRITTEN = causal.paired(resample(simulate("SB").recording))[:160]


def features(samples):
    return causal.frames(causal.track(samples[None]))[0]


def test_a_sensor_that_only_turns_has_no_linear_acceleration():
    time, axis = np.arange(200) / causal.CAUSAL_RATE, np.array([0.6, 0, 0.8])
    turning = Rotation.from_rotvec(np.outer(1 - np.cos(2 * time), axis))
    samples = np.hstack([turning.inv().apply([0, 3, 9]), np.outer(2 * np.sin(2 * time), axis)])
    tracked = causal.track(samples[None])[0]
    assert np.abs(tracked[:, causal.ACCELERATION]).max() < 0.02


def test_a_push_to_the_right_of_a_raised_forearm_shows_as_that():
    samples = np.tile([-4.9, 0, 8.49, 0, 0, 0], (100, 1))
    samples[-1, 1] = 1.5
    last = features(samples)[-1, -13:]
    np.testing.assert_allclose(last[3:6], [0, np.arcsinh(1), 0], atol=0.02)
    assert last[12] == pytest.approx(np.sin(np.radians(30)), abs=0.01)


@given(st.floats(-np.pi, np.pi))
def test_a_roll_around_the_forearm_changes_nothing(angle):
    roll = Rotation.from_rotvec([angle, 0, 0]).as_matrix()
    np.testing.assert_allclose(features(turned(WRITTEN, roll)), features(WRITTEN), atol=1e-3)


@given(st.integers(1, len(WRITTEN) - 1))
def test_tracking_goes_on_where_it_stopped(cut):
    first = causal.track(WRITTEN[None, :cut])
    second = causal.track(WRITTEN[None, cut:], first[:, -1], cut)
    np.testing.assert_array_equal(np.hstack([first, second]), causal.track(WRITTEN[None]))


@given(st.integers(0, 2**32 - 1))
def test_tracking_follows_its_formulas(seed):
    samples, step = np.random.default_rng(seed).normal(0, [5] * 3 + [1] * 3, (60, 6)), 1 / 31
    kept, (before, velocity, angle, gravity) = np.exp(-step / 0.6), np.zeros((4, 3))
    for count, (sample, tracked) in enumerate(
        zip(samples, causal.track(samples[None])[0], strict=True), 1
    ):
        acc, rate = sample[:3], sample[3:]
        gravity, velocity = Rotation.from_rotvec(-step * (before + rate) / 2).apply(
            [gravity, velocity]
        )
        gravity += max(1 / count, step / 1.5) * (acc - gravity)
        velocity, angle = kept * velocity + step * (acc - gravity), kept * angle + step * rate
        np.testing.assert_allclose(
            tracked, [rate, acc - gravity, velocity, angle, gravity], atol=2e-3
        )
        before = rate


@pytest.mark.parametrize("axes", MOUNTINGS[::4])
def test_the_lever_points_to_the_elbow(axes):
    turn = parse_axes(axes)
    toward = causal.lever(causal.track(turned(WRITTEN, turn.T)[None])[0]).sum(axis=0)
    assert turn[0] @ toward > 0.9 * np.linalg.norm(toward)

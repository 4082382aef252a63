"""The core's arm features against the same formulas in NumPy. test_arm.py checks the physics."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from sclair_edge.features import arm
from sclair_edge.motion import geometry

seeds = st.integers(0, 2**32 - 1)
batches = st.lists(st.integers(1, 300), min_size=1, max_size=4)
sizes = st.sampled_from([0, 1e-3, 1, 10])


def step_edges(samples, lengths, shares):
    power = np.square(samples[..., 3:]).sum(axis=2)
    moving = power >= 0.15**2 * power.max(axis=1, keepdims=True)
    start = np.maximum(moving.argmax(axis=1) - 6, 0)
    end = np.minimum(samples.shape[1] - moving[:, ::-1].argmax(axis=1) + 6, lengths)
    return start[:, None] + shares * (end - start)[:, None]


def arm_vectors(steps, seconds):
    seconds = seconds[..., None]
    orientation = geometry.integrate_gyro(steps[..., 3:] * seconds)
    vectors = np.empty((*steps.shape[:2], 4, 3), steps.dtype)
    vectors[:, :, :2] = steps.reshape(*steps.shape[:2], 2, 3) @ orientation.swapaxes(-1, -2)
    gravity = (vectors[:, :, 0] * seconds).sum(axis=1) / seconds.sum(axis=1)
    vectors[:, :, 0] -= gravity[:, None]
    vectors[:, :, 2] = np.cumsum(vectors[:, :, 0] * seconds, axis=1)
    vectors[:, :, 3] = -orientation[..., 0]
    basis = geometry.writer_basis(vectors[:, :, 3].sum(axis=1), gravity)
    return (vectors.reshape(len(steps), -1, 3) @ basis.swapaxes(-1, -2)).reshape(vectors.shape)


def standardise(vectors):
    padded = np.pad(vectors, [(0, 0), (1, 1), (0, 0), (0, 0)], mode="edge")
    smooth = padded[:, :-2] + 2 * vectors + padded[:, 2:]
    smooth -= smooth.mean(axis=1, keepdims=True)
    smooth /= np.sqrt(np.square(smooth).mean(axis=(1, 3), keepdims=True) + 1e-6)
    return smooth.clip(-4, 4).reshape(*smooth.shape[:2], 12)


def arm_features(samples, lengths):
    edges = step_edges(samples, lengths, np.arange(65) / 64)
    widths = np.diff(edges)
    return standardise(arm_vectors(arm.step_sums(samples, edges) / widths[..., None], widths / 62))


def letters(seed, lengths, size=1):
    """Movement of `size` that swells and fades, on a tilted wrist."""
    rng = np.random.default_rng(seed)
    moves = [rng.normal(0, size, (n, 6)) * np.hanning(n + 2)[1:-1, None] ** 4 for n in lengths]
    return arm.pad([move + np.array([-3, 2, 9, 0, 0, 0]) for move in moves])


@given(seeds, batches, sizes)
@example(0, [1], 1)
@example(0, [1, 200, 2], 1)
@example(0, [80, 1], 0)
def test_arm_features(seed, lengths, size):
    given = letters(seed, lengths, size)
    # The core works in single precision, whose rounding shows where nearly nothing moves.
    tolerance = 1e-3 if size >= 1 and min(lengths) > 2 else 0.05
    np.testing.assert_allclose(arm.arm_features(*given), arm_features(*given), atol=tolerance)


@given(seeds, batches, sizes, st.integers(2, 70))
def test_uneven_edges(seed, lengths, size, count):
    shares = np.random.default_rng(seed).uniform(-0.1, 1.1, (len(lengths), count)).clip(0, 1)
    given = *letters(seed, lengths, size), shares
    np.testing.assert_array_equal(arm.step_edges(*given), step_edges(*given))


@given(seeds, st.integers(1, 100), sizes)
@example(0, 1, 1)
def test_vectors_of_uneven_steps(seed, count, size):
    steps, _ = letters(seed, [count] * 3, size)
    seconds = np.random.default_rng(seed).uniform(0.005, 0.05, (3, count)).astype(np.float32)
    for own in (seconds, seconds[:1]):
        np.testing.assert_allclose(arm.arm_vectors(steps, own), arm_vectors(steps, own), atol=2e-3)


@given(seeds, st.integers(1, 100), sizes)
@example(0, 1, 1)
def test_standardise(seed, count, size):
    vectors = size * np.random.default_rng(seed).standard_t(2, (3, count, 4, 3))
    np.testing.assert_allclose(arm.standardise(vectors), standardise(vectors), atol=1e-4)


def test_any_layout_and_an_empty_batch():
    samples, lengths = letters(1, [40, 60, 50])
    samples.flags.writeable = False
    wanted = arm.arm_features(samples, lengths)
    strided = arm.arm_features(samples[::2], lengths[::2].astype(np.int16))
    np.testing.assert_array_equal(strided, wanted[::2])
    np.testing.assert_array_equal(arm.arm_features(np.asfortranarray(samples), lengths), wanted)
    assert arm.arm_features(samples[:0], lengths[:0]).shape == (0, 64, 12)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("at", [0, 20, 39, slice(None)])
def test_a_sample_that_is_no_number_spoils_no_other_letter(bad, at):
    samples, lengths = letters(2, [40, 60])
    clean = arm.arm_features(samples, lengths)
    samples[0, at] = bad
    np.testing.assert_array_equal(arm.arm_features(samples, lengths)[1], clean[1])


@pytest.mark.parametrize("length", [-1, 11, 2**32 + 5])
def test_impossible_lengths_are_refused(length):
    samples, lengths = np.ones((1, 10, 6), np.float32), np.array([length])
    with pytest.raises(ValueError, match="do not fit"):
        arm.arm_features(samples, lengths)
    with pytest.raises(ValueError, match="do not fit"):
        arm.step_edges(samples, lengths, np.array([0, 1]))

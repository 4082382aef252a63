"""The C extension against the NumPy code, which test_arm.py checks in its turn."""

import os
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from sclair_edge.features import arm, compiled

pytestmark = pytest.mark.skipif(
    not compiled.in_use() and not os.environ.get("CI"), reason="the C extension was not built"
)

seeds = st.integers(0, 2**32 - 1)
batches = st.lists(st.integers(1, 300), min_size=1, max_size=4)
sizes = st.sampled_from([0, 1e-3, 1, 10])


def in_numpy(function, *arguments):
    with patch.object(compiled, "_extension", None):
        return function(*arguments)


def assert_same(function, *arguments, atol):
    ours, reference = function(*arguments), in_numpy(function, *arguments)
    assert (ours.dtype, ours.shape) == (reference.dtype, reference.shape)
    np.testing.assert_allclose(ours, reference, rtol=0, atol=atol)


def letters(seed, lengths, size=1):
    """Movement of `size` that swells and fades, on a tilted wrist."""
    rng = np.random.default_rng(seed)
    moves = [rng.normal(0, size, (n, 6)) * np.hanning(n + 2)[1:-1, None] ** 4 for n in lengths]
    return arm.pad([move + np.array([-3, 2, 9, 0, 0, 0]) for move in moves])


def test_the_extension_is_built_and_numpy_stands_in_without_it():
    samples, _ = letters(0, [5])
    assert compiled.in_use()
    assert compiled.takes(samples)
    assert not in_numpy(compiled.takes, samples)


@given(seeds, batches, sizes)
@example(0, [1], 1)
@example(0, [1, 200, 2], 1)
@example(0, [80, 1], 0)
def test_arm_features(seed, lengths, size):
    assert_same(arm.arm_features, *letters(seed, lengths, size), atol=1e-5)


@given(seeds, batches, sizes, st.integers(2, 70), st.booleans())
@example(0, [1, 90], 0, 65, True)
def test_uneven_edges_and_their_sums(seed, lengths, size, count, in_order):
    samples, lengths = letters(seed, lengths, size)
    shares = np.random.default_rng(seed).uniform(-0.1, 1.1, (len(lengths), count)).clip(0, 1)
    shares = np.sort(shares) if in_order else shares
    assert_same(arm.step_edges, samples, lengths, shares, atol=0)
    assert_same(arm.step_sums, samples, arm.step_edges(samples, lengths, shares), atol=1e-9)


@given(seeds, st.integers(1, 100), sizes)
@example(0, 1, 1)
def test_vectors_of_uneven_steps(seed, count, size):
    steps, _ = letters(seed, [count] * 3, size)
    seconds = np.random.default_rng(seed).uniform(0.005, 0.05, (3, count)).astype(np.float32)
    assert_same(arm.arm_vectors, steps, seconds, atol=1e-3)
    assert_same(arm.arm_vectors, steps, seconds[:1], atol=1e-3)


@given(seeds, st.integers(1, 100), sizes)
@example(0, 1, 1)
def test_standardise(seed, count, size):
    vectors = size * np.random.default_rng(seed).standard_t(2, (3, count, 4, 3))
    assert_same(arm.standardise, vectors.astype(np.float32), atol=1e-4)


def test_any_layout_and_an_empty_batch():
    samples, lengths = letters(1, [40, 60, 50])
    samples.flags.writeable = False
    assert_same(arm.arm_features, samples[::2], lengths[::2].astype(np.int16), atol=1e-5)
    assert_same(arm.arm_features, np.asfortranarray(samples), lengths, atol=1e-5)
    assert arm.arm_features(samples[:0], lengths[:0]).shape == (0, 64, 12)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize("at", [0, 20, 39, slice(None)])
def test_a_sample_that_is_no_number_spoils_only_its_own_letter(bad, at):
    samples, lengths = letters(2, [40, 60])
    clean = arm.arm_features(samples, lengths)
    samples[0, at] = bad
    spoilt = arm.arm_features(samples, lengths)
    assert np.isnan(spoilt[0]).all()
    np.testing.assert_array_equal(spoilt[1], clean[1])


@pytest.mark.parametrize("edge", [np.nan, np.inf, -np.inf, 1e30, -1e30, -5, 11])
def test_edges_beyond_a_letter_extend_its_own_samples(edge):
    samples = np.ones((3, 10, 6), np.float32) * np.float32([7, 1, 7])[:, None, None]
    sums = arm.step_sums(samples, np.array([[0, edge]]))
    np.testing.assert_array_equal(sums[1], np.full((1, 6), edge))


@pytest.mark.parametrize("length", [-1, 11, 2**32 + 5])
def test_impossible_lengths_are_refused(length):
    samples, lengths = np.ones((1, 10, 6), np.float32), np.array([length])
    with pytest.raises(ValueError, match="do not fit"):
        arm.arm_features(samples, lengths)
    with pytest.raises(ValueError, match="do not fit"):
        arm.step_edges(samples, lengths, np.array([0, 1]))


@pytest.mark.parametrize(
    ("name", "arrays"),
    [
        ("spans", [((2, 9, 6), "f4"), ((2,), "i8"), ((2, 2), "i4")]),
        ("step_sums", [((2, 9, 6), "f4"), ((2, 5), "f8"), ((2, 4, 6), "f8")]),
        ("arm_vectors", [((2, 9, 6), "f4"), ((2, 9), "f8"), ((2, 9, 4, 3), "f4")]),
        ("standardise", [((2, 9, 4, 3), "f4"), ((2, 9, 12), "f4")]),
        ("arm_features", [((2, 9, 6), "f4"), ((2,), "i8"), ((2, 64, 12), "f4")]),
    ],
)
def test_every_array_is_checked(name, arrays):
    function = getattr(compiled._extension, name)
    good = [np.ones(shape, kind) for shape, kind in arrays]
    function(*good)
    for at, array in enumerate(good):
        empty = array[:, :0] if array.ndim > 1 else array[:0]
        for wrong in (array[1:], array[..., 1:], array[None], array.astype("i1"), empty):
            with pytest.raises(ValueError, match=r"wrong type or shape|do not fit"):
                function(*good[:at], wrong.copy(), *good[at + 1 :])
    good[-1].flags.writeable = False
    with pytest.raises(ValueError, match="read-only"):
        function(*good)

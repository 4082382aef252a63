import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge.core import lib
from sclair_edge.spotting.strokes import endings, motion_of


def strokes(*spans, length=400):
    """A still wrist but for a bell of rotation over each (start, end, peak)."""
    samples = np.tile([0.0, 0, 9.8, 0, 0, 0], (length, 1))
    for start, end, peak in spans:
        samples[start:end, 4] += peak * np.hanning(end - start)
    return samples


def test_each_stroke_ends_once_and_knows_the_starts_before_it():
    found = endings(strokes((50, 80, 2), (80, 110, 1), (200, 240, 3), (300, 340, 0.2)))
    np.testing.assert_allclose([end for _, end in found], [80, 110, 240], atol=6)
    np.testing.assert_allclose(found[-1][0], [50, 80, 200], atol=6)


def test_the_motion_is_the_rate_of_turning_smoothed_and_in_step_with_the_samples():
    samples = strokes((50, 111, 2))
    wanted = np.convolve(samples[:, 4], np.ones(7) / 7, "same")
    np.testing.assert_allclose(motion_of(samples), wanted, atol=1e-4)


@given(st.integers(0, 2**32 - 1))
def test_any_movement_gives_bounded_endings_in_order(seed):
    rng = np.random.default_rng(seed)
    spans = [
        (at, at + rng.integers(3, 99), rng.uniform(0, 5))
        for at in rng.integers(0, 800, rng.integers(1, 40))
    ]
    samples = strokes(*spans, length=900) + rng.normal(0, rng.choice([0, 0.05, 1]), (900, 6))
    found = endings(samples[rng.integers(60) :])
    assert [end for _, end in found] == sorted({end for _, end in found})
    for starts, end in found:
        assert starts == sorted(starts) and 0 <= starts[0] <= starts[-1] < end
        assert end - starts[0] <= lib.SEGMENTER_LONGEST

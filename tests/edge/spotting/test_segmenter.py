import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge.spotting import judge
from sclair_edge.spotting.segmenter import CONTEXT, LONGEST, Segmenter


def strokes(*spans, length=400):
    """A still wrist but for a bell of rotation over each (start, end, peak)."""
    samples = np.tile([0.0, 0, 9.8, 0, 0, 0], (length, 1))
    for start, end, peak in spans:
        samples[start:end, 4] += peak * np.hanning(end - start)
    return samples


def endings(samples, cuts=()):
    segmenter = Segmenter()
    found = [ending for part in np.split(samples, cuts) for ending in segmenter.push(part)]
    return found + segmenter.finish()


def test_each_stroke_ends_once_and_knows_the_starts_before_it():
    found = endings(strokes((50, 80, 2), (80, 110, 1), (200, 240, 3), (300, 340, 0.2)))
    np.testing.assert_allclose([ending.end for ending in found], [80, 110, 240], atol=6)
    np.testing.assert_allclose(found[-1].starts, [50, 80, 200], atol=6)


def test_the_judge_sees_rest_only_after_the_last_stroke():
    found = endings(strokes((50, 80, 2), (80, 110, 2)))
    rests = [
        judge.ends_in_rest(judge.motion_clues(one, np.array(one.starts[:1])))[0] for one in found
    ]
    assert rests == [False, True]


@given(st.integers(0, 2**32 - 1), st.lists(st.integers(0, 900), max_size=30))
def test_any_movement_gives_whole_bounded_endings_whatever_the_chunks(seed, cuts):
    rng = np.random.default_rng(seed)
    spans = [
        (at, at + rng.integers(3, 99), rng.uniform(0, 5))
        for at in rng.integers(0, 800, rng.integers(1, 40))
    ]
    samples = strokes(*spans, length=900) + rng.normal(0, rng.choice([0, 0.05, 1]), (900, 6))
    samples = samples[rng.integers(60) :]
    whole, chunked = endings(samples), endings(samples, sorted(cuts))
    assert [(one.starts, one.end) for one in whole] == [(one.starts, one.end) for one in chunked]
    for one, other in zip(whole, chunked, strict=True):
        length = one.end - one.starts[0]
        assert len(one.samples) == length <= LONGEST
        assert len(one.motion) == length + 2 * CONTEXT
        np.testing.assert_array_equal(one.motion, other.motion)
        np.testing.assert_array_equal(
            one.samples[: len(samples) - one.starts[0]], samples[one.starts[0] : one.end]
        )

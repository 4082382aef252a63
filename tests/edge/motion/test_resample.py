import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge import Recording
from sclair_edge.motion.resample import RATE, Resampler, resample


def tone(hertz, rate, seconds=4):
    time = np.arange(int(seconds * rate)) / rate
    wave = np.tile(np.sin(2 * np.pi * hertz * time)[:, None], 3)
    return Recording(time, wave, wave)


@pytest.mark.parametrize("rate", [25, 50, 62, 100, 102.4, 400, 1000])
def test_writing_frequencies_pass_at_any_rate(rate):
    out = resample(tone(2, rate))[1:-1, 0]
    expected = np.sin(2 * np.pi * 2 * np.arange(1, len(out) + 1) / RATE)
    assert np.abs(out - expected).max() < 0.04


@pytest.mark.parametrize("hertz", [57, 60, 65, 120, 190])
def test_vibration_that_would_alias_into_writing_is_filtered_out(hertz):
    assert np.abs(resample(tone(hertz, 1000))[1:-1]).max() < 0.1


@given(st.integers(0, 2**32 - 1), st.lists(st.integers(1, 199), max_size=12))
def test_chunks_give_the_same_as_the_whole(seed, cuts):
    rng = np.random.default_rng(seed)
    time = 1e4 + np.cumsum(rng.uniform(1e-4, 0.05, 200))
    samples = rng.normal(size=(200, 6))
    resampler = Resampler(time[0], samples[0])
    parts = [
        resampler.push(time[rows], samples[rows])
        for rows in np.split(np.arange(1, 200), sorted(cuts))
    ]
    whole = resample(Recording(time, samples[:, :3], samples[:, 3:]))
    np.testing.assert_allclose(np.vstack([*parts, resampler.finish()]), whole, atol=1e-9)


@given(st.integers(0, 2**32 - 1))
def test_the_angle_turned_is_kept_on_an_uneven_clock(seed):
    rng = np.random.default_rng(seed)
    time = np.cumsum(rng.uniform(1e-3, 0.03, 100))
    gyro = rng.normal(size=(100, 3))
    gyro[[0, -1]] = 0
    area = (np.diff(time)[:, None] * (gyro[1:] + gyro[:-1]) / 2).sum(axis=0)
    np.testing.assert_allclose(
        resample(Recording(time, gyro, gyro))[:, 3:].sum(axis=0) / RATE, area, atol=1e-9
    )

"""From any sample rate to the 62 Hz that features are computed at, causally.

Each output is the mean of the straight-line signal over its own 1/62 s. That filters before it
downsamples, keeps the angle that a gyroscope integrates to, and needs no regular input.
"""

import numpy as np

from sclair_edge.motion.recording import Recording

RATE = 62.0


class Resampler:
    """Takes increasing times in chunks of any size; output k is centred on `origin + k / RATE`."""

    def __init__(self, time: float, sample: np.ndarray) -> None:
        self.origin = time
        # The first sample is held backward, to fill the first half of output 0.
        self._time = np.array([-1.0, 0.0])
        self._samples = np.array([sample, sample], dtype=np.float64)
        self._produced = 0

    def push(self, time: np.ndarray, samples: np.ndarray) -> np.ndarray:
        """Return the outputs that these samples complete, (m, channels)."""
        ticks = np.concatenate([self._time, (time - self.origin) * RATE])
        values = np.concatenate([self._samples, samples])
        edges = np.arange(self._produced, np.floor(ticks[-1] + 0.5) + 1) - 0.5
        left = np.minimum(np.searchsorted(ticks, edges, "right") - 1, len(ticks) - 2)
        widths = np.diff(ticks)[:, None]
        areas = np.zeros_like(values)
        np.cumsum(widths * (values[1:] + values[:-1]) / 2, axis=0, out=areas[1:])
        into = (edges - ticks[left])[:, None]
        slopes = (values[left + 1] - values[left]) / widths[left]
        means = np.diff(areas[left] + into * (values[left] + slopes * into / 2), axis=0)
        self._produced += len(means)
        self._time, self._samples = ticks[left[-1] :], values[left[-1] :]
        return means

    def finish(self) -> np.ndarray:
        """Hold the last sample for long enough to complete the output nearest to it."""
        return self.push(self.origin + (self._time[-1:] + 1) / RATE, self._samples[-1:])


def resample(recording: Recording) -> np.ndarray:
    """A whole recording at `RATE`: (n, 6), accelerometer then gyroscope."""
    samples = np.hstack([recording.acc, recording.gyro])
    if np.abs((recording.time - recording.time[0]) * RATE - np.arange(len(samples))).max() < 0.05:
        return samples
    resampler = Resampler(recording.time[0], samples[0])
    return np.vstack([resampler.push(recording.time[1:], samples[1:]), resampler.finish()])

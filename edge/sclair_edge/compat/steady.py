"""From raw samples as they arrive to stretches of steady 62 Hz samples."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sclair_edge.motion.resample import Resampler

LONGEST_GAP = 0.5  # seconds; nothing is interpolated across a longer one
WILDEST = 1e4  # m/s² or rad/s; no sensor measures this


class Stretch(NamedTuple):
    """The next (n, 6) samples of an unbroken run, which they end if they are the `last`.

    origin: the time of the run's first sample, in seconds from the feed's.
    """

    origin: float
    samples: np.ndarray
    last: bool


class SteadyFeed:
    """Samples that are not finite, or no later than one before them, are skipped.

    first: the first sample's time on the device's clock.
    """

    def __init__(self) -> None:
        self.first: float | None = None
        self._latest = -np.inf
        self._resampler: Resampler | None = None

    def push(self, time: np.ndarray, samples: np.ndarray) -> list[Stretch]:
        if self._resampler and self.first is not None and len(time):
            own = time - self.first
            waits = own - np.concatenate([[self._latest], own[:-1]])
            if waits.min() > 0 and waits.max() <= LONGEST_GAP and np.abs(samples).max() < WILDEST:
                self._latest = own[-1]
                return [Stretch(self._resampler.origin, self._resampler.push(own, samples), False)]
        return self._mended(time, samples)

    def _mended(self, time: np.ndarray, samples: np.ndarray) -> list[Stretch]:
        sound = np.isfinite(time) & (np.abs(samples) < WILDEST).all(axis=1)
        time, samples = time[sound], samples[sound]
        if not len(time):
            return []
        if self.first is None:
            self.first = float(time[0])
        time = time - self.first
        latest = np.maximum.accumulate(np.concatenate([[self._latest], time]))
        waits = time - latest[:-1]
        self._latest = latest[-1]
        time, samples, waits = time[waits > 0], samples[waits > 0], waits[waits > 0]
        cuts = sorted({0, *np.flatnonzero(waits > LONGEST_GAP).tolist(), len(time)})
        stretches = []
        for start, end in pairwise(cuts):
            if waits[start] > LONGEST_GAP or self._resampler is None:
                stretches += self.finish()
                self._resampler = Resampler(float(time[start]), samples[start])
                start += 1
            steady = self._resampler.push(time[start:end], samples[start:end])
            stretches.append(Stretch(self._resampler.origin, steady, False))
        return stretches

    def finish(self) -> list[Stretch]:
        """End the run in progress; the feed may go on afterwards."""
        resampler, self._resampler = self._resampler, None
        return [Stretch(resampler.origin, resampler.finish(), True)] if resampler else []

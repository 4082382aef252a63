"""From raw samples as they arrive to the places where a letter may end."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from sclair_edge.motion.resample import Resampler
from sclair_edge.spotting.segmenter import Ending, Segmenter

LONGEST_GAP = 0.5  # seconds; nothing is interpolated across a longer one
WILDEST = 1e4  # m/s² or rad/s; no sensor measures this


class Feed:
    """Yields each ending with the time of its index 0, in seconds from the first sample.

    Samples that are not finite, or no later than one before them, are skipped.
    """

    def __init__(self) -> None:
        self._first: float | None = None
        self._latest = -np.inf
        self._resampler: Resampler | None = None
        self._segmenter = Segmenter()

    def push(self, time: np.ndarray, samples: np.ndarray) -> Iterator[tuple[float, Ending]]:
        sound = np.isfinite(time) & (np.abs(samples) < WILDEST).all(axis=1)
        time, samples = time[sound], samples[sound]
        if not len(time):
            return
        if self._first is None:
            self._first = float(time[0])
        time = time - self._first
        latest = np.maximum.accumulate(np.concatenate([[self._latest], time]))
        waits = time - latest[:-1]
        self._latest = latest[-1]
        time, samples, waits = time[waits > 0], samples[waits > 0], waits[waits > 0]
        cuts = sorted({0, *np.flatnonzero(waits > LONGEST_GAP).tolist(), len(time)})
        for start, end in pairwise(cuts):
            if waits[start] > LONGEST_GAP or self._resampler is None:
                yield from self.finish()
                self._resampler = Resampler(time[start], samples[start])
                start += 1
            regular = self._resampler.push(time[start:end], samples[start:end])
            yield from _timed(self._resampler, self._segmenter.push(regular))

    def finish(self) -> Iterator[tuple[float, Ending]]:
        """End the movement in progress; the feed may go on afterwards."""
        resampler, segmenter = self._resampler, self._segmenter
        self._resampler, self._segmenter = None, Segmenter()
        if resampler is not None:
            yield from _timed(resampler, segmenter.push(resampler.finish()) + segmenter.finish())


def _timed(resampler: Resampler, endings: list[Ending]) -> list[tuple[float, Ending]]:
    return [(float(resampler.origin), ending) for ending in endings]

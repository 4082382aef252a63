"""How a source's samples arrive, which says how long to wait for more."""

import math

SILENCE = 4.0  # seconds without a message after which a steady source has stopped
_PATIENCE = 1.5  # in bursts
_MOST_BUFFERED, _LONGEST_WAIT, _HALF_LIFE = 6.0, 30.0, 120.0  # seconds
_LEAST_DELAY = 1.0  # seconds by which batching may keep the samples behind the wrist
_UNBROKEN = 0.5  # seconds between two samples


class Arrivals:
    """A burst's length shows at once in the samples that it holds, and later in the waits."""

    def __init__(self) -> None:
        self.heard = self._sampled = self._latest = -math.inf
        self._buffered = self._wait = 0.0

    def note(self, now: float, first: float, last: float) -> None:
        """Samples from `first` to `last` on the timeline arrived at `now` on the clock."""
        waited = now - self._sampled
        unplayed = max(self._buffered - waited, 0.0)
        self._buffered = min(unplayed + last - first, _MOST_BUFFERED)
        self._wait *= 0.5 ** (waited / _HALF_LIFE)
        if first - self._latest < _UNBROKEN:
            self._wait = max(self._wait, min(waited, _LONGEST_WAIT))
        self._sampled, self._latest = now, last

    def has_stopped(self, now: float) -> bool:
        return now - self.heard > max(SILENCE, _PATIENCE * self._burst)

    def delay(self, now: float) -> float:
        """The seconds by which the wrist is ahead of the latest sample."""
        return min(now - self._sampled, max(_LEAST_DELAY, self._burst))

    @property
    def _burst(self) -> float:
        return max(self._buffered, self._wait)

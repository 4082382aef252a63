"""From raw samples as they arrive to the places where a letter may end."""

from collections.abc import Iterable, Iterator

import numpy as np

from sclair_edge.compat.segmenter import Ending, Segmenter
from sclair_edge.compat.steady import LONGEST_GAP, WILDEST, SteadyFeed, Stretch

__all__ = ["LONGEST_GAP", "WILDEST", "Feed"]


class Feed:
    """Yields each ending with the time of its index 0, in seconds from the first sample.

    Samples that are not finite, or no later than one before them, are skipped.
    """

    def __init__(self) -> None:
        self._steady, self._segmenter = SteadyFeed(), Segmenter()

    def push(self, time: np.ndarray, samples: np.ndarray) -> Iterator[tuple[float, Ending]]:
        return self.endings(self._steady.push(time, samples))

    def finish(self) -> Iterator[tuple[float, Ending]]:
        """End the movement in progress; the feed may go on afterwards."""
        return self.endings(self._steady.finish())

    def endings(self, stretches: Iterable[Stretch]) -> Iterator[tuple[float, Ending]]:
        """For samples that are steady already."""
        for origin, samples, last in stretches:
            endings = self._segmenter.push(samples)
            if last:
                endings += self._segmenter.finish()
                self._segmenter = Segmenter()
            yield from ((origin, ending) for ending in endings)

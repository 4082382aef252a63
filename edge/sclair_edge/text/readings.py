"""What the beam search steps over, and what it keeps."""

import heapq
import math
from operator import itemgetter
from typing import NamedTuple

from sclair_edge.text.pauses import Span
from sclair_edge.text.tree import Prefix

WIDTH, REACH = 120, 11.5  # readings that are kept, and how far behind the best they may be


class Sign(NamedTuple):
    """A place where a letter may be. fits: each label with its score, from 0 downward.

    presence: as in `Letter`. extra: the odds that it is one letter too many, however present.
    sure: the logarithm of the chance that it is right as read. shown: it is not a faint one.
    mark: an enrolled digit or mark, which was meant and which a lexicon would only drop.
    """

    fits: list[tuple[int, float]]
    presence: float
    extra: float
    sure: float
    span: Span
    shown: bool
    mark: bool

    @property
    def there(self) -> float:
        return math.log(self.presence)


class Spelt(NamedTuple):
    """A word, and the numbers of its first and last signs."""

    word: str
    first: int
    last: int


class Draft(NamedTuple):
    """An unfinished word. prefix: None if it is unlisted, and then `labels` spell it.

    cost: of its corrections. shown: how many of its letters were.
    shortest: the letters that it must have in the end, for those that were added to it.
    """

    prefix: Prefix | None
    labels: tuple[int, ...]
    first: int
    last: int
    cost: float = 0.0
    shown: int = 0
    shortest: int = 0


class Reading(NamedTuple):
    """before: the language's context. latest: its last letter. pausing: see `Gap.space`."""

    score: float
    words: tuple[Spelt, ...]
    draft: Draft | None
    before: tuple[str, ...]
    latest: Span
    pausing: float


class Best:
    """The best `WIDTH` readings offered. least: the score that another needs to be among them."""

    def __init__(self) -> None:
        self._readings: dict[object, Reading] = {}
        self._scores: list[float] = []
        self.least = -math.inf

    def offer(self, one: Reading) -> None:
        """Of readings that little to come can tell apart, only the best is kept."""
        if one.score <= self.least:
            return
        key = one.draft and one.draft[:2], one.before
        twin = self._readings.get(key)
        if twin is None:
            heapq.heappush(self._scores, one.score)
            if len(self._scores) > WIDTH:
                self.least = max(self.least, heapq.heappop(self._scores))
        if twin is None or twin.score < one.score:
            self._readings[key] = one
            self.least = max(self.least, one.score - REACH)

    def in_order(self) -> list[Reading]:
        kept = (one for one in self._readings.values() if one.score >= self.least)
        return sorted(kept, key=itemgetter(0), reverse=True)[:WIDTH]

"""A lexicon as a tree of its words' beginnings, grown only where a search goes."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property

import numpy as np


class Prefix:
    """The words that begin alike. mass: the logarithm of their share of the language."""

    def __init__(self, tree: Tree, first: int, stop: int, length: int) -> None:
        self._tree, self._first, self._stop, self.length = tree, first, stop, length
        self.mass = math.log(tree.shares[first:stop].sum())

    @cached_property
    def words(self) -> list[tuple[str, float]]:
        """Those that end here, with their shares. ITS and IT'S are spelt alike."""
        tree, at = self._tree, self._first
        while at < self._stop and len(tree.spellings[at]) == self.length:
            at += 1
        return [(tree.words[row], float(tree.shares[row])) for row in range(self._first, at)]

    @cached_property
    def words_but_one(self) -> list[tuple[str, float]]:
        """Those that end a letter later."""
        return [word for (longer,) in self.next.values() for word in longer.words]

    @cached_property
    def next_but_one(self) -> dict[int, list[Prefix]]:
        """Two letters longer, by the index of the second one's label; the commonest first."""
        found: dict[int, list[Prefix]] = {}
        for (longer,) in self.next.values():
            for label, own in longer.next.items():
                found.setdefault(label, []).extend(own)
        return {label: sorted(own, key=lambda one: -one.mass) for label, own in found.items()}

    @cached_property
    def next(self) -> dict[int, list[Prefix]]:
        """A letter longer, by the index of its label."""
        spellings, at, longer = self._tree.spellings, self._first + len(self.words), {}
        while at < self._stop:
            label = ord(spellings[at][self.length])
            stop = bisect_left(
                spellings, spellings[at][: self.length] + chr(label + 1), at, self._stop
            )
            longer[label], at = [Prefix(self._tree, at, stop, self.length + 1)], stop
        return longer


class Tree:
    """entries: a spelling, whose characters' codes index the labels, its word and its share."""

    def __init__(self, entries: Iterable[tuple[str, str, float]]) -> None:
        self.spellings, self.words, shares = zip(*sorted(entries), strict=True)
        self.shares = np.array(shares)
        self.root = Prefix(self, 0, len(shares), 0)

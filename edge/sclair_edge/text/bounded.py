"""The word decoder of the firmware, which sclair_words.c and sclair_beam.c mirror.

Costs are whole eighths of a nat, so that both break ties alike.
"""

import math
import os
from bisect import insort
from collections.abc import Iterator, Sequence
from functools import cache
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from sclair_edge.result import Letter
from sclair_edge.text.word_table import WordTable
from sclair_edge.text.words import SPACE_SECONDS

WIDTH, MOST_OPEN = 16, 3  # readings that are kept, and finished words that each may hold back
UNIT = 8.0  # costs in a nat
# Chosen on band:validation, with a list of 2,000 words and with some of the written ones cut.
REACH, MISSED, UNLISTED, UNLISTED_LETTER = 112, 36, 32, 23
FLOOR, EXTRA, UNSURE = 0.002, 0.0002, 0.02  # as in `words` and `slips`
# A gap is log(seconds + OFFSET), less the writer's usual. By that, the cost of a space and of none.
OFFSET, FIRST_USUAL = 0.35, -0.1
LONGER, SPACE_COSTS, WITHIN_COSTS = (0.1, 0.45, 0.9), (36.0, 10.0, 0.0), (0.0, 10.0, 36.0)
LEARNING, MOST_DOWN, MOST_UP = 0.3, 0.6, 0.3  # how the usual gap follows a new one
UNLISTED_TEXT = "?"
_NONE = -1


class _Reading(NamedTuple):
    """Its last word has `depth` letters, and is among the rows from `first` to `stop`, if any.

    words: the rows of those before it. latest: when its last letter ended.
    """

    cost: int
    first: int
    stop: int
    depth: int
    words: tuple[int, ...]
    latest: float


def _cost(chance: float) -> int:
    return round(-UNIT * math.log(chance))


def _longer(seconds: float, usual: float) -> float:
    return math.log(max(seconds, 0) + OFFSET) - usual


class BoundedDecoder:
    """Gives the words that `sclair export --firmware --lexicon` does, for the same letters.

    What is near no listed word is "?". Digits, gestures and commands end a word, and are none.

    >>> BoundedDecoder("words.txt").decode(Recognizer(firmware=True).recognize("a.csv").letters)
    ['LIGHTS ON', '?']
    """

    def __init__(self, lexicon: str | os.PathLike[str]) -> None:
        self._table = WordTable.load(lexicon)
        self._rarity = cache(self._rarity_of)
        self._root = _Reading(0, 0, len(self._table.words), 0, (), 0.0)

    def decode(self, letters: Sequence[Letter]) -> list[str]:
        rows: list[int] = []
        beam, usual, last = [self._root], FIRST_USUAL, -math.inf
        for letter in letters:
            if letter.start - last >= SPACE_SECONDS or not _spells(letter):
                rows += self._ended(beam)
                beam = [self._root]
            else:
                usual += LEARNING * min(
                    max(_longer(letter.start - last, usual), -MOST_DOWN), MOST_UP
                )
            if _spells(letter):
                for sign in filter(_spells, (*letter.faint, letter)):
                    beam = self._stepped(beam, sign, usual)
                    while _is_agreed(beam):
                        word = beam[0].words[0]
                        rows.append(word)
                        beam = [
                            r._replace(words=r.words[1:]) for r in beam if r.words[:1] == (word,)
                        ]
            last = letter.end if _spells(letter) else -math.inf
        rows += self._ended(beam)
        return [UNLISTED_TEXT if row == _NONE else self._table.words[row] for row in rows]

    def _rarity_of(self, first: int, stop: int) -> int:
        totals = self._table.totals
        return _cost((totals[stop] - totals[first]) / totals[-1])

    def _closed(self, one: _Reading) -> tuple[int, int]:
        """The cost and the row of its last word, if that ends here or lacks one letter."""
        if one.first == one.stop:
            return one.cost, _NONE
        table, base = self._table, one.cost - self._rarity(one.first, one.stop)
        options = [(one.first, 0, one.depth)]
        if one.depth > 1:
            options += [(at, MISSED, one.depth + 1) for _, at, _ in table.branches(*one[1:4])]
        found = [
            (base + self._rarity(at, at + 1) + more, at)
            for at, more, length in options
            if len(table.spellings[at]) == length
        ]
        return min([(base + UNLISTED + UNLISTED_LETTER * one.depth, _NONE), *found])

    def _ended(self, beam: list[_Reading]) -> tuple[int, ...]:
        endings = [self._closed(one) if one.depth else (one.cost, _NONE) for one in beam]
        best = min(range(len(beam)), key=lambda at: endings[at][0])
        return beam[best].words + (endings[best][1],) * bool(beam[best].depth)

    def _longer_by(self, one: _Reading) -> Iterator[tuple[int, _Reading]]:
        base = one.cost - self._rarity(one.first, one.stop)
        for letter, first, stop in self._table.branches(*one[1:4]):
            yield (
                letter,
                _Reading(base + self._rarity(first, stop), first, stop, one.depth + 1, *one[4:]),
            )

    def _stepped(self, beam: list[_Reading], sign: Letter, usual: float) -> list[_Reading]:
        chances = np.asarray(sign.probabilities[: len(ascii_uppercase)], np.float64)
        misfits = [_cost(fit) for fit in (chances + FLOOR) / (chances.max() + FLOOR)]
        there, absent = _cost(sign.presence), _cost(EXTRA + UNSURE * (1 - sign.presence))
        kept: list[_Reading] = []

        def offer(one: _Reading, more: int) -> None:
            one = one._replace(cost=one.cost + more)
            twin = next((own for own in kept if own[1:4] == one[1:4]), None)
            rival = twin or (kept[-1] if len(kept) == WIDTH else None)
            if rival and rival.cost <= one.cost:
                return
            if rival:
                kept.remove(rival)
            insort(kept, one, key=lambda own: own.cost)

        def write(one: _Reading, plain: int, after_a_loss: int) -> None:
            if one.first == one.stop or not one.depth:
                opening = 0 if one.depth else UNLISTED
                offer(one._replace(first=0, stop=0, depth=1), plain + opening + UNLISTED_LETTER)
            for letter, longer in self._longer_by(one) if one.first < one.stop else ():
                offer(longer, plain + misfits[letter])
                if len(kept) < WIDTH or longer.cost + after_a_loss < kept[-1].cost:
                    for second, longest in self._longer_by(longer):
                        offer(longest, after_a_loss + misfits[second])

        for one in beam:
            offer(one, absent)
            taken = one._replace(cost=one.cost + there, latest=sign.end)
            if not one.depth:
                write(taken, 0, MISSED)
                continue
            longer = _longer(sign.start - one.latest, usual)
            space, within = (
                round(np.interp(longer, LONGER, y)) for y in (SPACE_COSTS, WITHIN_COSTS)
            )
            write(taken, within, space + MISSED)  # a lost letter leaves a gap as a space does
            if len(one.words) < MOST_OPEN:
                cost, row = self._closed(taken)
                opened = self._root._replace(cost=cost, words=(*one.words, row), latest=sign.end)
                write(opened, space, space + MISSED)
        least = kept[0].cost
        return [one._replace(cost=one.cost - least) for one in kept if one.cost - least <= REACH]


def _spells(letter: Letter) -> bool:
    return len(letter.letter) == 1 and letter.letter in ascii_uppercase


def _is_agreed(beam: list[_Reading]) -> bool:
    words = beam[0].words
    return len(words) == MOST_OPEN or (bool(words) and all(r.words[:1] == words[:1] for r in beam))

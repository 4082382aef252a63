"""Splits words by pauses alone: for numbers, and for letters when there is no decoder."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from sclair_edge.core import ffi, lib
from sclair_edge.result import Letter, Word
from sclair_edge.text.lexicon import LONGEST_WORD
from sclair_edge.text.tokens import token_of, weights_of

_MOST_OPEN, _ALTERNATIVES = 2, 3


class Spacer:
    """Has the interface of a `Transcript`. pause: the seconds of rest that always make a space."""

    def __init__(self, pause: float) -> None:
        self._pause, self._pace = pause, ffi.new("sclair_pace *")
        self._letters: list[Letter] = []
        self._latest: Letter | None = None

    def continues(self, letter: Letter) -> bool:
        """Learn the writer's pace from the next letter, and say if it goes on with a word."""
        before, self._latest = self._latest, letter
        if before and 0 <= letter.start - before.end < self._pause:
            lib.sclair_pace_add(self._pace, _gap(before, letter))
        return before is not None and not self._parted(before, letter)

    def add(self, letter: Letter) -> list[Word]:
        if len(letter.letter) > 1:  # a gesture
            return [*self.finish(), _word([letter])]
        last = self._letters[-1] if self._letters else None
        if last and last.start != letter.start < (last.start + last.end) / 2:
            self._letters.pop()  # it was only this one's beginning
        rested = last and letter.start - last.end >= self._pause
        final = self.finish() if rested or len(self._letters) >= LONGEST_WORD else []
        self.continues(letter)
        self._letters.append(letter)
        # The latest gaps are judged again as the pace becomes known.
        final += (settled := self.pending()[:-_MOST_OPEN])
        del self._letters[: sum(len(word.letters) for word in settled)]
        return final

    def pending(self, writing: bool = False) -> list[Word]:
        letters = self._letters
        cuts = [at for at in range(1, len(letters)) if self._parted(letters[at - 1], letters[at])]
        spans = pairwise([0, *cuts, len(letters)]) if letters else ()
        return [_word(letters[first:end]) for first, end in spans]

    def finish(self) -> list[Word]:
        words, self._letters = self.pending(), []
        return words

    def follow(self, words: Sequence[str]) -> None:
        """Pauses need no context."""

    def _parted(self, one: Letter, other: Letter) -> bool:
        if other.start <= one.end:
            return False
        classes, weights = ffi.new("float[]", lib.SCLAIR_GAP_CLASSES), weights_of(other)
        lib.sclair_gap_classify(
            self._pace, _gap(one, other), weights.pointer[0].decoder.gap, classes
        )
        space = math.exp(classes[lib.GAP_SPACE]) + math.exp(classes[lib.GAP_SPACE_LOST])
        return other.start - one.end >= self._pause or space > 0.5


def _gap(*letters: Letter) -> Any:
    spans = (lib.sclair_span_of(token_of(letter)[0]) for letter in letters)
    return lib.sclair_gap_between(*(ffi.new("sclair_span *", span) for span in spans))


def _word(letters: Sequence[Letter]) -> Word:
    """Its alternatives differ from it in one letter."""
    labels = [letter.letter for letter in letters]
    confidence = math.prod(letter.confidence for letter in letters)
    others = [
        ("".join([*labels[:at], label, *labels[at + 1 :]]), confidence * chance / letter.confidence)
        for at, letter in enumerate(letters)
        for label, chance in letter.alternatives
        if len(label) == 1
    ]
    best = tuple(sorted(others, key=lambda other: -other[1])[:_ALTERNATIVES])
    text, span = "".join(labels), (letters[0].start, letters[-1].end)
    return Word(text, text, *span, confidence, best, letters=tuple(letters))

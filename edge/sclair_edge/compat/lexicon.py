"""A lexicon as arrays of words of each length."""

import math
import os
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sclair_edge.errors import SclairError
from sclair_edge.text.lexicon import LONGEST_WORD, open_lexicon
from sclair_edge.text.word_lists import read_counts

__all__ = ["LONGEST_WORD", "Lexicon", "Shelf", "english", "read_counts"]

_UNWRITTEN = re.compile(r"['’.\s\u0300-\u036f-]")
_ANY_LETTERS = 0.3  # the share of unlisted words that are codes, not names
_ONE_LENGTH = 0.12  # the share of codes that have any one length


class Shelf(NamedTuple):
    """Words of one length. letters: (length, words) indices into the labels."""

    words: list[str]
    letters: np.ndarray
    log_shares: np.ndarray


class Lexicon:
    """The words that `labels` can spell. shelves: by their number of letters."""

    def __init__(self, labels: Sequence[str], path: str | os.PathLike[str] | None = None) -> None:
        counts = english() if path is None else read_counts(Path(path))
        self.shelves = _shelve(counts, labels)
        if not self.shelves:
            raise SclairError(
                f"{path or 'the English word list'}: has no word that the model's labels spell "
                f"({' '.join(labels[:6])} ...); give a --lexicon with a word of those on each line"
            )
        self._edge = len(labels)
        self._any_letter = -math.log(sum(len(label) == 1 for label in labels))
        self._follows = self._letter_pairs()

    def log_chance_unlisted(self, letters: np.ndarray) -> float:
        """That a word outside the list is spelt so: like the listed ones, or with any letters."""
        path = np.concatenate([[self._edge], letters, [self._edge]])
        name = self._follows[path[:-1], path[1:]].sum() + math.log(1 - _ANY_LETTERS)
        code = len(letters) * self._any_letter + math.log(_ANY_LETTERS * _ONE_LENGTH)
        return float(np.logaddexp(name, code))

    def _letter_pairs(self) -> np.ndarray:
        size = self._edge + 1
        pairs = np.ones(size * size)
        for shelf in self.shelves.values():
            paths = np.pad(shelf.letters, ((1, 1), (0, 0)), constant_values=self._edge)
            pairs += np.bincount((paths[:-1] * size + paths[1:]).ravel(), minlength=size * size)
        table = pairs.reshape(size, size)
        return np.asarray(np.log(table / table.sum(axis=1, keepdims=True)))


def english() -> dict[str, float]:
    """Counts by word, in capitals."""
    return {word: 1e12 * share for word, share in open_lexicon("A").shares().items()}


def _shelve(counts: dict[str, float], labels: Sequence[str]) -> dict[int, Shelf]:
    index = {label.upper(): at for at, label in enumerate(labels) if len(label.upper()) == 1}
    alphabet = set(index)
    groups: dict[int, tuple[list[str], list[str]]] = {}
    for word in counts:
        spelling = word
        if not alphabet.issuperset(word):
            # Nobody draws an accent or an apostrophe in the air.
            spelling = _UNWRITTEN.sub("", unicodedata.normalize("NFKD", word))
            if not alphabet.issuperset(spelling):
                continue
        if 0 < len(spelling) <= LONGEST_WORD:
            words, spellings = groups.setdefault(len(spelling), ([], []))
            words.append(word)
            spellings.append(spelling)
    table, total = str.maketrans(index), sum(counts.values())
    shelves = {}
    for length, (words, spellings) in groups.items():
        letters = np.frombuffer("".join(spellings).translate(table).encode("utf-32-le"), "<u4")
        shares = np.log([counts[word] for word in words]) - math.log(total)
        shelves[length] = Shelf(words, letters.reshape(-1, length).T.astype(np.intp, "C"), shares)
    return shelves

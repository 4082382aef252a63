"""From letters to words: the likeliest entry of a lexicon, unless the letters as read are likelier.

Scores are logarithms of the chance that a word was meant and gave these letters.
"""

import math
import os
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sclair_edge.errors import SclairError
from sclair_edge.result import Letter, Word
from sclair_edge.text.lexicon import Lexicon, Shelf

SPACE_SECONDS = 3.0
# Chosen on band:validation.
CAUTION = 0.45  # for each letter, in favour of leaving it: a spoilt name is worse than a typo
MISSED, EXTRA = 0.08, 0.0005  # the odds of losing a letter, and of gaining one particular letter
DOUBT = 10.0  # how many times likelier a letter of no confidence is to be extra
BOLDEST = 14.0  # a correction's greatest cost: less than overruling two confident letters
FLOOR = 0.001  # an int8 model rounds smaller probabilities to zero
TRUST = 1.25  # label smoothing leaves the model less sure than it could be
# One writer's take of either is often another's of the other, however sure the model is.
LOOKALIKES = {"DP": 0.1, "XY": 0.06} | dict.fromkeys(["CO", "FI", "GO", "NW", "UV", "UW"], 0.03)
# A lost letter leaves a pause as long as a space, but not this many times longer.
_LONGEST_LOSS = 2.5
_LOSS_IN_PAUSE = 0.15


class _Guess(NamedTuple):
    score: float
    word: str


class WordDecoder:
    """Corrects letters against a lexicon.

    labels: `Recognizer.labels`. lexicon: a file with a word a line; English by default.
    pause: the seconds between two letters that make a space.

    >>> letters = recognizer.recognize("export.zip").letters
    >>> [word.word for word in WordDecoder(recognizer.labels).decode(letters)]
    ['HELLO', 'WORLD']
    """

    def __init__(
        self,
        labels: Sequence[str],
        lexicon: str | os.PathLike[str] | None = None,
        *,
        pause: float = SPACE_SECONDS,
    ) -> None:
        if not pause > 0:
            raise SclairError(f"--pause={pause:g} is no length of time; give seconds, as in 2.5")
        self._lexicon, self._pause = Lexicon(labels, lexicon), pause
        self._mistaken = np.eye(len(labels))
        for pair, chance in LOOKALIKES.items():
            if all(letter in labels for letter in pair):
                one, other = map(labels.index, pair)
                self._mistaken[one, other] = self._mistaken[other, one] = chance

    def decode(self, letters: Sequence[Letter]) -> tuple[Word, ...]:
        """Split at pauses and correct each word. A gesture such as "tick" is a word of its own."""
        if any(len(letter.probabilities) != len(self._mistaken) for letter in letters):
            raise SclairError("decode: these letters have other labels; pass Recognizer.labels")
        done: list[tuple[list[Letter], _Guess]] = []
        for run in self._runs(letters):
            guess = self._guess(run)
            if done:
                before, earlier = done[-1]
                joined = self._joined(before, run)
                if joined.score > earlier.score + guess.score:
                    done[-1] = before + run, joined
                    continue
            done.append((run, guess))
        return tuple(Word(guess.word, _raw(run), run[0].start, run[-1].end) for run, guess in done)

    def _runs(self, letters: Sequence[Letter]) -> list[list[Letter]]:
        runs: list[list[Letter]] = []
        for letter in letters:
            last = runs[-1][-1] if runs else None
            if not last or letter.start - last.end >= self._pause or _gestures([last, letter]):
                runs.append([])
            runs[-1].append(letter)
        return runs

    def _evidence(self, run: Sequence[Letter]) -> np.ndarray:
        """How much less each label fits than the best one, (letters, labels)."""
        read = np.array([letter.probabilities for letter in run], np.float64)
        meant = (read @ self._mistaken + FLOOR) / (read.max(axis=1, keepdims=True) + FLOOR)
        return np.asarray(TRUST * np.log(np.minimum(meant, 1)))

    def _guess(self, run: Sequence[Letter]) -> _Guess:
        evidence, shelves = self._evidence(run), self._lexicon.shelves
        read = np.array([letter.probabilities.argmax() for letter in run])
        unlisted = CAUTION * len(run) + self._lexicon.log_chance_unlisted(read)
        guesses = [_Guess(unlisted, _raw(run))]
        # An enrolled digit or mark was meant, and a lexicon would only drop it.
        if _gestures(run) or not _raw(run).isalpha():
            return guesses[0]
        if shelf := shelves.get(len(run)):
            guesses.append(_best(shelf, _fits(evidence, shelf.letters).sum(axis=0)))
        if shelf := shelves.get(len(run) + 1):
            scores = _around(
                _fits(evidence, shelf.letters[:-1]), _fits(evidence, shelf.letters[1:])
            )
            guesses.append(_best(shelf, scores.max(axis=0) + math.log(MISSED)))
        if shelf := shelves.get(len(run) - 1):
            scores = _around(
                _fits(evidence[:-1], shelf.letters), _fits(evidence[1:], shelf.letters)
            )
            extra = np.log([EXTRA * (1 + DOUBT * (1 - letter.confidence)) for letter in run])
            guesses.append(_best(shelf, (scores + extra[:, None]).max(axis=0)))
        return max(guesses, key=lambda guess: guess.score)

    def _joined(self, before: list[Letter], after: list[Letter]) -> _Guess:
        """The two as one word, with a letter lost in the pause between them."""
        run, gap = before + after, after[0].start - before[-1].end
        shelf = self._lexicon.shelves.get(len(run) + 1)
        if not shelf or gap > _LONGEST_LOSS * self._pause or _gestures(run):
            return _Guess(-math.inf, "")
        fits = _fits(self._evidence(run), np.delete(shelf.letters, len(before), axis=0))
        return _best(shelf, fits.sum(axis=0) + math.log(_LOSS_IN_PAUSE))


def _raw(run: Sequence[Letter]) -> str:
    return "".join(letter.letter for letter in run)


def _gestures(run: Sequence[Letter]) -> bool:
    return any(len(letter.letter) > 1 for letter in run)


def _fits(evidence: np.ndarray, letters: np.ndarray) -> np.ndarray:
    """How well each place of each word fits the letter read there, (places, words)."""
    return np.array([row[place] for row, place in zip(evidence, letters, strict=True)])


def _around(before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """For each place of a slip, the sum of `before` up to it and of `after` from it on."""
    gained = np.vstack([np.zeros(before.shape[1]), np.cumsum(before - after, axis=0)])
    return np.asarray(gained + after.sum(axis=0))


def _best(shelf: Shelf, scores: np.ndarray) -> _Guess:
    scores = np.where(scores > -BOLDEST, scores + shelf.log_shares, -np.inf)
    return _Guess(float(scores.max()), shelf.words[int(scores.argmax())])

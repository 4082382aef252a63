"""What recognition returns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from heapq import merge
from typing import Any, TypeVar

import numpy as np

from sclair_edge.motion.mounting import Mounting

_ALTERNATIVES = 3
_Read = TypeVar("_Read", bound="Letter")


def text_of(labels: Iterable[str]) -> str:
    """Letters run together; labels such as "circle" and "tick" stand apart."""
    return " ".join("".join(one if len(one) == 1 else f" {one} " for one in labels).split())


@dataclass(frozen=True)
class Letter:
    """One letter, digit or gesture that was read. confidence: its probability among the labels.

    start, end: seconds from the first sample. alternatives: the runners-up, best first.
    probabilities: one for each of `Recognizer.labels`. embedding: the model's, not normalised.
    presence: the probability that any letter was written there.
    faint: the candidates since the previous letter that were too unlikely to show. The word decoder
    still considers them.
    turning: the wrist's cumulative rotation in radians at the start and the end, if known. Much
    rotation between two letters indicates a missed letter rather than a pause.
    impersonal: the probabilities followed by the presence, before a profile changed them.
    provisional: it is a first reading, and a `Revision` of it will follow.
    """

    letter: str
    confidence: float
    start: float
    end: float
    alternatives: tuple[tuple[str, float], ...]
    probabilities: np.ndarray = field(repr=False, compare=False)
    embedding: np.ndarray = field(repr=False, compare=False)
    presence: float = field(default=1.0, repr=False, compare=False)
    faint: tuple[Letter, ...] = field(default=(), repr=False, compare=False)
    turning: tuple[float, float] | None = field(default=None, repr=False, compare=False)
    impersonal: np.ndarray | None = field(default=None, repr=False, compare=False)
    provisional: bool = field(default=False, repr=False, compare=False)
    # With these, a decoder of stored letters decides just as the core did while they were written.
    _since_rest_us: int = field(default=0, repr=False, compare=False)
    _until_shown_us: int = field(default=0, repr=False, compare=False)
    _weights: str | None = field(default=None, repr=False, compare=False)

    @classmethod
    def of(
        cls: type[_Read],
        labels: Sequence[str],
        probabilities: np.ndarray,
        embedding: np.ndarray,
        start: float,
        end: float,
        presence: float = 1.0,
        turning: tuple[float, float] | None = None,
    ) -> _Read:
        order = np.argsort(-probabilities, kind="stable")[: 1 + _ALTERNATIVES]
        best, *others = [(labels[at], float(probabilities[at])) for at in order]
        return cls(
            *best, start, end, tuple(others), probabilities, embedding, presence, (), turning
        )

    def shifted(self, seconds: float) -> Letter:
        """A copy with `seconds` added to its times."""
        faint = tuple(one.shifted(seconds) for one in self.faint)
        return replace(self, start=self.start + seconds, end=self.end + seconds, faint=faint)

    def _settled(self) -> Letter:
        """As a plain letter that awaits no revision."""
        own: dict[str, Any] = {name.name: vars(self)[name.name] for name in fields(Letter)}
        return replace(Letter(**own), provisional=False)

    def to_json(self) -> dict[str, Any]:
        return {
            "letter": self.letter,
            "confidence": round(self.confidence, 4),
            "start": round(self.start, 3),
            "end": round(self.end, 3),
            "alternatives": [
                {"letter": letter, "confidence": round(confidence, 4)}
                for letter, confidence in self.alternatives
            ],
        }


@dataclass(frozen=True)
class Command(Letter):
    """A gesture that edits the text or changes the mode: delete, enter, digits or pause."""

    @property
    def command(self) -> str:
        return self.letter

    def covers(self, letter: Letter) -> bool:
        """Whether an earlier letter was only this gesture's beginning, and is to be taken back."""
        return (letter.start + letter.end) / 2 > self.start

    def to_json(self) -> dict[str, Any]:
        own = super().to_json()
        return {"command": self.letter} | {key: own[key] for key in ("confidence", "start", "end")}


@dataclass(frozen=True)
class Revision(Letter):
    """A letter as the stream model reads it about a second later, when it knows what followed.

    replaces: its first reading, or None if that was missed. `letter` is "" if there was no letter.
    """

    replaces: Letter | None = field(default=None, repr=False, compare=False)
    _belated: bool = field(default=False, repr=False, compare=False)


@dataclass(frozen=True)
class Word:
    """One word from a `WordDecoder`.

    word: after correction. raw: the letters as they were read. start, end: as in `Letter`.
    confidence: its posterior in the beam. alternatives: other words in its place, best first.
    final: no later letter will change it. letters: the `Letter`s of `raw`.
    joins: the alternatives that also replace the previous word.
    completions: up to three, while the word is being written.
    enter_completes: an enter swipe would accept the first completion.
    completed: it is an accepted completion. cased: its case comes from the user's vocabulary.
    """

    word: str
    raw: str
    start: float
    end: float
    confidence: float = field(default=1.0, compare=False)
    alternatives: tuple[tuple[str, float], ...] = field(default=(), compare=False)
    final: bool = field(default=True, compare=False)
    letters: tuple[Letter, ...] = field(default=(), repr=False, compare=False)
    joins: tuple[str, ...] = field(default=(), repr=False, compare=False)
    completions: tuple[str, ...] = field(default=(), repr=False, compare=False)
    enter_completes: bool = field(default=False, repr=False, compare=False)
    completed: bool = field(default=False, repr=False, compare=False)
    cased: bool = field(default=False, repr=False, compare=False)

    def to_json(self) -> dict[str, Any]:
        return {
            "word": self.word,
            "raw": self.raw,
            "start": round(self.start, 3),
            "end": round(self.end, 3),
            "confidence": round(self.confidence, 4),
            "alternatives": [
                {"word": word, "confidence": round(confidence, 4)}
                | ({"joins": True} if word in self.joins else {})
                for word, confidence in self.alternatives
            ],
        }


@dataclass(frozen=True)
class Result:
    """What was read in one recording.

    text: with any commands applied. letters: all that were written, deleted ones too.
    """

    text: str
    letters: tuple[Letter, ...]
    mounting: Mounting
    warnings: tuple[str, ...] = ()
    commands: tuple[Command, ...] | None = None  # if they were listened for

    @classmethod
    def of(
        cls, read: Iterable[Letter], mounting: Mounting, warnings: tuple[str, ...], commands: bool
    ) -> Result:
        letters: list[Letter] = []
        given = []
        for one in read:
            if isinstance(one, Command):
                given.append(one)
                while letters and one.covers(letters[-1]):
                    letters.pop()
            elif one.letter and not one.provisional:
                letters.append(one._settled())
        text = text_of(letter.letter for letter in letters)
        return cls(text, tuple(letters), mounting, warnings, tuple(given) if commands else None)

    @property
    def written(self) -> list[Letter]:
        """The letters and commands in their order, for an `Editor`."""
        return list(merge(self.letters, self.commands or (), key=lambda one: one.start + one.end))

    def to_json(self) -> dict[str, Any]:
        commands = self.commands
        return {
            "text": self.text,
            "letters": [letter.to_json() for letter in self.letters],
            **({} if commands is None else {"commands": [one.to_json() for one in commands]}),
            "axes": self.mounting.axes,
            "mounting": self.mounting.how,
            "warnings": list(self.warnings),
        }

"""What recognition returns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sclair_edge.motion.mounting import Mounting

_ALTERNATIVES = 3


def text_of(labels: Iterable[str]) -> str:
    """Letters run together; labels such as "circle" and "tick" stand apart."""
    return " ".join("".join(one if len(one) == 1 else f" {one} " for one in labels).split())


@dataclass(frozen=True)
class Letter:
    """start, end: seconds from the first sample. alternatives: the runners-up, best first.

    probabilities: one for each of `Recognizer.labels`. embedding: the model's, not normalised.
    """

    letter: str
    confidence: float
    start: float
    end: float
    alternatives: tuple[tuple[str, float], ...]
    probabilities: np.ndarray = field(repr=False, compare=False)
    embedding: np.ndarray = field(repr=False, compare=False)

    @classmethod
    def of(
        cls,
        labels: Sequence[str],
        probabilities: np.ndarray,
        embedding: np.ndarray,
        start: float,
        end: float,
    ) -> Letter:
        order = np.argsort(-probabilities, kind="stable")[: 1 + _ALTERNATIVES]
        best, *others = [(labels[at], float(probabilities[at])) for at in order]
        return cls(*best, start, end, tuple(others), probabilities, embedding)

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
class Word:
    """word: after correction. raw: the letters as they were read. start, end: as in `Letter`."""

    word: str
    raw: str
    start: float
    end: float

    def to_json(self) -> dict[str, Any]:
        times = {"start": round(self.start, 3), "end": round(self.end, 3)}
        return {"word": self.word, "raw": self.raw, **times}


@dataclass(frozen=True)
class Result:
    text: str
    letters: tuple[Letter, ...]
    mounting: Mounting
    warnings: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {
            "text": self.text,
            "letters": [letter.to_json() for letter in self.letters],
            "axes": self.mounting.axes,
            "mounting": self.mounting.how,
            "warnings": list(self.warnings),
        }

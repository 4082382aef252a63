"""Letters drawn back, for the strip under the text."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sclair_edge import Letter, Recording
from sclair_edge.contour import trace
from sclair_edge.text.entries import Entry

_SHOWN, _KEPT, _POINTS = 12, 300, 64


def stroke_of(motion: Recording, axes: str) -> np.ndarray:
    points = trace(motion.remounted(axes))
    return points[np.linspace(0, len(points) - 1, min(len(points), _POINTS)).astype(int)].round(3)


class Strokes:
    """More are kept than shown, since deleting and undoing bring earlier letters back."""

    def __init__(self) -> None:
        self._by_start: dict[float, np.ndarray] = {}

    def add(self, letter: Letter, stroke: np.ndarray) -> None:
        self._by_start[letter.start] = stroke
        if len(self._by_start) > _KEPT:
            del self._by_start[next(iter(self._by_start))]

    def to_json(self, entries: Sequence[Entry]) -> list[dict[str, Any]]:
        """Of the last letters that are in the text."""
        letters = [letter for entry in entries[-_SHOWN:] for letter in entry.word.letters]
        return [
            {**letter.to_json(), "stroke": self._by_start[letter.start].tolist()}
            for letter in letters[-_SHOWN:]
            if letter.start in self._by_start
        ]

"""From the stream model's frames to the places where it sees a letter, surely or faintly."""

from typing import NamedTuple

import numpy as np

from sclair_edge.stream.network import LOGIT_STEP, Opinion, StreamModel

FAINTEST = 0.01  # the chance of a letter below which a frame is blank
FALLEN = 0.3  # a peak is over at this share of its height,
WIDEST = 4  # after so many frames,
SURE = 0.9  # or at once at this height, which no further frame would change much
SURELY_BLANK = 7.0  # in logits, ahead of every letter


class Peak(NamedTuple):
    """presence: the chance of any letter. probabilities: of each, if so. start, end: seconds."""

    presence: float
    probabilities: np.ndarray
    start: float
    end: float


class PeakFinder:
    """CTC may spread one letter, or its rivals, over neighbouring frames; these make one peak."""

    def __init__(self, model: StreamModel, head: str) -> None:
        self._model, self._head = model, model.heads.index(head)
        self._chances: list[np.ndarray] = []
        self._bounds: list[np.ndarray] = []
        self._height = 0.0

    def add(self, opinion: Opinion, time: float) -> Peak | None:
        logits = opinion.heads[self._head]
        *letters, blank = logits.tolist()
        if (blank - max(letters)) * LOGIT_STEP > SURELY_BLANK:
            return self._close()
        odds = np.exp(self._model.logits(logits).astype(np.float64))
        chances = odds[:-1] / odds.sum()
        presence = float(chances.sum())
        if presence < FAINTEST:
            return self._close()
        self._chances.append(chances)
        self._bounds.append(time - self._model.bounds(opinion.bounds).astype(np.float64))
        self._height = max(self._height, presence)
        over = not FALLEN * self._height <= presence < SURE or len(self._chances) == WIDEST
        return self._close() if over else None

    def _close(self) -> Peak | None:
        if not self._chances:
            return None
        chances, bounds = np.array(self._chances), np.array(self._bounds)
        self._chances, self._bounds, self._height = [], [], 0.0
        weights = chances.sum(axis=1)
        start, end = (weights @ bounds / weights.sum()).tolist()
        presence = float(1 - np.prod(1 - weights))
        return Peak(presence, chances.sum(axis=0) / weights.sum(), start, end)

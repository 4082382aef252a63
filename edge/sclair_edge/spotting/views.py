"""What a letter model makes of cut movements, for enrolment."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sclair_edge.models.model import Model

# Stands in for the opinion of a model that never learnt to reject.
NO_OPINION = 2.0
_MOST_TAKES, _PIECES = 5, 8  # pieces of equal turning, of which a letter takes at least two
_STRETCHES = [(a, b) for a in range(_PIECES) for b in range(a + 2, _PIECES + 1)]
_READ = 0.15  # a belief; lower than what shows a letter, since other takes will differ


class Views(NamedTuple):
    """A row for each movement."""

    probabilities: np.ndarray
    embedding: np.ndarray
    letter_logit: np.ndarray

    @property
    def belief(self) -> np.ndarray:
        """The chance that it is a letter, and the most probable one at that."""
        return (1 + np.tanh(self.letter_logit / 2)) / 2 * self.probabilities.max(axis=1)


def views_of(model: Model, signals: Sequence[np.ndarray]) -> Views:
    outputs = model.read(signals)
    probabilities = outputs["probabilities"]
    logit = outputs["letter_logit"][:, 0] if model.rejects else np.full(len(signals), NO_OPINION)
    return Views(probabilities, outputs.get("embedding", probabilities), logit)


def letters_inside(model: Model, takes: Sequence[np.ndarray]) -> list[str]:
    """The labels that the model reads in some stretch of a gesture's takes."""
    parts = []
    for take in takes[-_MOST_TAKES:]:
        turned = np.linalg.norm(take[:, 3:], axis=1).cumsum()
        edges = np.searchsorted(turned, np.linspace(0, turned[-1], _PIECES + 1))
        parts += [take[edges[a] : edges[b] + 1] for a, b in _STRETCHES]
    views = views_of(model, parts)
    read = views.probabilities.argmax(axis=1)[views.belief >= _READ]
    return [model.info.labels[at] for at in np.unique(read)]


def finder_for(model: Model) -> Model:
    """A model from the papers has the shipped one's letters and axes but cannot find either."""
    return Model() if not model.rejects and model.info.learnt_from_public_sets else model

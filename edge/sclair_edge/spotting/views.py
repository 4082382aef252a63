"""What a letter model makes of cut movements, for enrolment."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sclair_edge.models.model import Model

# Stands in for the opinion of a model that never learnt to reject.
NO_OPINION = 2.0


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


def finder_for(model: Model) -> Model:
    """A model from the papers has the shipped one's letters and axes but cannot find either."""
    return Model() if not model.rejects and model.info.learnt_from_public_sets else model

"""A profile as Python applied it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sclair_edge.compat.judge import LOGIT_LIMIT
from sclair_edge.compat.wrist import Views, Wrist
from sclair_edge.features.sweep import SWEEP_LENGTH, sweep_of
from sclair_edge.models.model import Model
from sclair_edge.motion.geometry import unit
from sclair_edge.profiles.classifier import classifier_fields
from sclair_edge.profiles.profile import Profile

# Chosen on band:validation. The first two are divided by the takes a label has on average.
RIDGE = 0.9  # in units of the profile's scale
MODEL_SAY = 0.6
SHARPNESS = 9.0
REACH = 1.25  # in units of the profile's scale
NEAREST = 1e-3
FLOOR = 1 / 1024  # an int8 model rounds smaller probabilities to zero


@dataclass(frozen=True, eq=False)
class Personal:
    """labels: the model's, then the user's own gestures. say: the weight of the model's opinion.

    The others have a row for each enrolled label. columns: its index in `labels`.
    weights, bias: its score. centres: the direction of its takes. reaches: how far they attract.
    sweeps: its `sweep_of`, which counts by `sweep_says`: the profile's scale, or 0 if it has none.
    """

    labels: tuple[str, ...]
    say: float
    columns: np.ndarray
    weights: np.ndarray
    bias: np.ndarray
    centres: np.ndarray
    reaches: np.ndarray
    sweeps: np.ndarray
    sweep_says: np.ndarray

    @classmethod
    def fit(cls, model_labels: Sequence[str], profile: Profile) -> Personal:
        fields = classifier_fields(model_labels, profile)
        columns, bias, reaches, sweep_says = (
            np.array([one[name] for one in fields["enrolled"]])
            for name in ("label", "bias", "reach", "sweep_weight")
        )
        sweeps = np.array([one.get("sweep", [0] * SWEEP_LENGTH) for one in fields["enrolled"]])
        head = fields["labels"], fields["model_weight"], columns, fields["weights"], bias
        return cls(*head, fields["centres"], reaches, sweeps, sweep_says)

    def misfits(self, movements: Sequence[np.ndarray]) -> np.ndarray:
        """For (n, 6) movements in our axes, what their sweeps add to each label's distance."""
        if not self.sweep_says.any():
            return np.zeros((len(movements), len(self.columns)))
        sweeps = np.array([sweep_of(samples) for samples in movements])
        return np.asarray(np.square(sweeps[:, None] - self.sweeps).sum(axis=2) * self.sweep_says)

    def pull(self, embeddings: np.ndarray, misfits: np.ndarray | float = 0.0) -> np.ndarray:
        """For each movement, above 1 if it is within the reach of some label."""
        distances = np.maximum(1 - unit(embeddings) @ self.centres.T + misfits, NEAREST)
        return np.asarray((self.reaches / distances).max(axis=1) ** 4)

    def weigh(
        self,
        probabilities: np.ndarray,
        embeddings: np.ndarray,
        misfits: np.ndarray | float = 0.0,
        pull: np.ndarray | None = None,
    ) -> np.ndarray:
        """The model's outputs, a row for each movement, to probabilities of `labels`.

        pull: theirs, if it is known already.
        """
        odds = _widened(probabilities, len(self.labels))
        enrolled = odds[:, self.columns]
        scores = unit(embeddings) @ self.weights.T + self.bias + self.say * enrolled - misfits
        best = enrolled.max(axis=1) + (self.pull(embeddings, misfits) if pull is None else pull)
        behind = scores - scores.max(axis=1, keepdims=True)
        odds = np.maximum(odds, FLOOR)
        odds[:, self.columns] = np.maximum(best, FLOOR)[:, None] * np.exp(SHARPNESS * behind)
        return np.asarray(odds / odds.sum(axis=1, keepdims=True))


class PersonalWrist(Wrist):
    """Believes in movements near the user's takes, though the model may call them no letter.

    Their chance is one more column of the probabilities. The sharper ones of `Personal.weigh`
    would make fragments of letters look whole.
    """

    def __init__(self, model: Model, axes: str | None, personal: Personal | None) -> None:
        super().__init__(model, axes)
        self.personal = personal

    @property
    def expects_gestures(self) -> bool:
        return super().expects_gestures or bool(self.personal and self.personal.sweep_says.any())

    def look(self, movements: Sequence[np.ndarray]) -> Views:
        views = super().look(movements)
        if self.personal is None:
            return views
        pull = self.personal.pull(views.embedding, self.personal.misfits(self.ours(movements)))
        chance = pull / (1 + pull)
        return Views(
            np.column_stack([views.probabilities, chance]),
            views.embedding,
            np.maximum(views.letter_logit, LOGIT_LIMIT * (2 * chance - 1)),
        )

    def pulls(self, views: Views) -> np.ndarray:
        if self.personal is None:
            return super().pulls(views)
        chance = views.probabilities[:, -1]
        return np.asarray(chance / (1 - chance))


def _widened(probabilities: np.ndarray, width: int) -> np.ndarray:
    wide = np.zeros((len(probabilities), width))
    wide[:, : probabilities.shape[1]] = probabilities
    return wide

"""A profile's last word on fluent letters: which letter a movement is, and whether it is one.

Both are logistic regressions on the embedding that start from what the models read. So they learn
only where the models go wrong for this writer.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sclair_edge.motion.geometry import unit
from sclair_edge.profiles.profile import NO_LETTER, Profile

# Chosen on band:validation, and on everyday's validation people.
LEAST_SAY = 0.55  # the power of the models' probabilities once every letter has takes
LETTER_RIDGE, PRESENCE_RIDGE = 0.03, 1.4
NEAR, NEARNESS = 0.7, 3.0  # in units of the profile's scale; logits for each unit nearer than that
UNTAUGHT = -4.0  # logits; takes of some letters are no evidence against those that have none
FLOOR = 0.001
_STEPS = 100


@dataclass(frozen=True, eq=False)
class Hand:
    """say: the power of the models' probabilities. scale: the profile's.

    weights, centres: a row for each of the model's labels; a label without takes has centre 0.
    presence_weights: one more row, for the logit of the presence.
    """

    say: float
    scale: float
    weights: np.ndarray
    centres: np.ndarray
    presence_weights: np.ndarray

    @classmethod
    def fit(cls, labels: Sequence[str], profile: Profile) -> Hand | None:
        """None for a profile of gestures alone."""
        takes = {label: own for label, own in profile.all_takes.items() if label in labels}
        if not takes:
            return None
        counts = np.array([len(own.embeddings) for own in takes.values()])
        directions = np.vstack([own.directions for own in takes.values()])
        readings = np.vstack([own.readings for own in takes.values()])
        truth = np.eye(len(labels))[np.repeat([*map(labels.index, takes)], counts)]
        say = 1 - (1 - LEAST_SAY) * (len(takes) / len(labels)) ** 2
        shares = np.repeat(counts**-0.5, counts)
        offsets = say * np.log(readings + FLOOR) + UNTAUGHT * ~truth.any(axis=0)
        weights = _regression(directions, offsets, truth, shares / shares.mean(), LETTER_RIDGE)
        presence = _presence_weights(profile) if profile.learnt else np.zeros(weights.shape[1])
        return cls(say, profile.scale, weights, unit(truth.T @ directions), presence)

    def weigh(self, probabilities: np.ndarray, embedding: np.ndarray) -> tuple[np.ndarray, float]:
        """One movement's probabilities anew, and what to add to the logit of its presence.

        Gestures, which follow the model's labels, keep their share.
        """
        direction, count = unit(embedding), len(self.weights)
        share, gestures = probabilities[:count].sum(), probabilities[count:]
        read = probabilities[:count] / max(share, FLOOR)
        letters = _softmax(self.say * np.log(read + FLOOR) + self.weights @ direction)
        distance = (1 - self.centres[letters.argmax()] @ direction) / self.scale
        lift = self.presence_weights @ direction + NEARNESS * max(NEAR - distance, 0)
        return np.concatenate([share * letters, gestures]), float(lift)


def _presence_weights(profile: Profile) -> np.ndarray:
    learnt = profile.learnt
    counts = [len(own.embeddings) for own in learnt.values()]
    there = np.repeat([label != NO_LETTER for label in learnt], counts)
    presence = np.concatenate([own.readings[:, -1] for own in learnt.values()])
    no, yes = _regression(
        np.vstack([own.directions for own in learnt.values()]),
        np.log(np.column_stack([1 - presence, presence]) + FLOOR),
        np.column_stack([~there, there]),
        np.ones(len(there)),
        PRESENCE_RIDGE,
    )
    return np.asarray(yes - no)


def _regression(
    x: np.ndarray, offsets: np.ndarray, truth: np.ndarray, shares: np.ndarray, ridge: float
) -> np.ndarray:
    """The weights (classes, inputs) with which softmax(offsets + x @ weights.T) best gives `truth`.

    Nesterov's steps, scaled by Böhning's (1992) bound on the curvature.
    """
    weighed = x * shares[:, None]
    step = np.linalg.inv(weighed.T @ x / 2 + ridge * np.eye(x.shape[1]))
    weights = ahead = np.zeros((truth.shape[1], x.shape[1]))
    for done in range(_STEPS):
        slope = (_softmax(offsets + x @ ahead.T) - truth).T @ weighed + ridge * ahead
        before, weights = weights, ahead - slope @ step
        ahead = weights + done / (done + 3) * (weights - before)
    return weights


def _softmax(logits: np.ndarray) -> np.ndarray:
    odds = np.exp(logits - logits.max(axis=-1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=-1, keepdims=True))

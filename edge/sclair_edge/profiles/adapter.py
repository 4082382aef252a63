"""Corrects letter probabilities with a regression on the user's embeddings; this fits it.

One logistic regression says which letter a fluent movement is, and one whether it is any. Both
start from what the models read, so they learn only where the models go wrong for this writer.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sclair_edge.motion.geometry import unit
from sclair_edge.profiles.profile import NO_LETTER, Profile

# Chosen on band:validation, and on everyday's validation people.
_PRESENCE_RIDGE = 1.4  # in takes: how firmly the weights are held near 0
_UNTAUGHT = -4.0  # logits; takes of some letters are no evidence against those that have none
_FLOOR = 0.001  # as in sclair_classifier.c
_STEPS = 100


def adapter_fields(
    labels: Sequence[str], profile: Profile, least_power: float, ridge: float
) -> dict[str, Any]:
    """Of a `sclair_profile`; none for a profile of gestures alone.

    least_power: of the models' probabilities, once every letter has takes. ridge: in takes.
    """
    takes = {label: own for label, own in profile.all_takes.items() if label in labels}
    if not takes:
        return {}
    counts = np.array([len(own.embeddings) for own in takes.values()])
    directions = np.vstack([own.directions for own in takes.values()])
    readings = np.vstack([own.readings for own in takes.values()])
    truth = np.eye(len(labels))[np.repeat([*map(labels.index, takes)], counts)]
    power = 1 - (1 - least_power) * (len(takes) / len(labels)) ** 2
    shares = np.repeat(counts**-0.5, counts)
    offsets = power * np.log(readings + _FLOOR) + _UNTAUGHT * ~truth.any(axis=0)
    weights = _regression(directions, offsets, truth, shares / shares.mean(), ridge)
    presence = _presence_weights(profile) if profile.learnt else np.zeros(weights.shape[1])
    rows = {"adapter_weights": weights, "adapter_centres": unit(truth.T @ directions)}
    return {**rows, "presence_weights": presence, "adapter_power": power, "scale": profile.scale}


def _presence_weights(profile: Profile) -> np.ndarray:
    learnt = profile.learnt
    counts = [len(own.embeddings) for own in learnt.values()]
    there = np.repeat([label != NO_LETTER for label in learnt], counts)
    presence = np.concatenate([own.readings[:, -1] for own in learnt.values()])
    no, yes = _regression(
        np.vstack([own.directions for own in learnt.values()]),
        np.log(np.column_stack([1 - presence, presence]) + _FLOOR),
        np.column_stack([~there, there]),
        np.ones(len(there)),
        _PRESENCE_RIDGE,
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

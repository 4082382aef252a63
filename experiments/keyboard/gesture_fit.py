"""Fits how a profile's gestures are weighed, on validation people. Run it after retraining."""

from collections.abc import Callable
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np

from experiments.keyboard.gestures import SETS, Enrolled
from experiments.shipped.profile_search import fit_weights
from sclair_edge.models.model import Model
from sclair_tf import simulate

# In missed gestures. Daily life is seldom listened to, and a gesture is meant to have some rest.
_FIRED_BY_LETTER, _FIRED_BY_DAILY_LIFE, _MISSED_WITHOUT_PAUSES = 0.75, 0.25, 0.25
# The shapes are simulated, so real letters alone would be too easy to tell from them.
_SIMULATED = [simulate("ALL QUICK BROWN FOXES JUMP OVER A LAZY DAY", fluent=True).recording]


def _cost(sets: list[Enrolled]) -> float:
    missed = fired = daily = 0.0
    for people in sets:
        counts, more = people.read()
        daily += more
        fired += people.fired_by(_SIMULATED)
        for own in counts:
            for (manner, name), written in own["written"].items():
                hit = own["hit"][manner, name]
                if name in people.gestures:
                    missed += (written - hit) * (
                        _MISSED_WITHOUT_PAUSES if manner == "no pauses" else 1
                    )
                else:
                    fired += hit
    print(f"{missed} missed, {fired} fired by letters and {daily} by daily life")
    return missed + _FIRED_BY_LETTER * fired + _FIRED_BY_DAILY_LIFE * daily


def _remembering(predict: Callable[..., Any]) -> Callable[..., Any]:
    """Most stretches are read again with every choice of weights."""
    known: dict[int, Any] = {}

    def remembered(model: Model, features: np.ndarray) -> Any:
        if (key := hash(features.tobytes())) not in known:
            known[key] = predict(model, features)
        return known[key]

    return remembered


if __name__ == "__main__":
    cost = partial(_cost, [Enrolled(name, "validation") for name in SETS])
    with patch.object(Model, "predict", _remembering(Model.predict)):
        fit_weights(cost, gesture_reach=1.12, letter_weight=1.25, sure_prior=3)

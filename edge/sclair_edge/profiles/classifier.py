"""Fitting what the core needs of a profile. sclair_classifier.c applies it.

Two questions are kept apart. Which enrolled label is it? A ridge regression on the user's takes
says. Is it an enrolled label at all? That stays the model's answer, unless the movement lies close
to takes that the model could not read. So enrolling a few letters leaves the rest alone.
"""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from sclair_edge.features.sweep import turning_of
from sclair_edge.motion.geometry import unit
from sclair_edge.profiles.adapter import adapter_fields
from sclair_edge.profiles.profile import Profile
from sclair_edge.profiles.takes import Takes
from sclair_edge.spotting.views import NO_OPINION

_REACH = 1.25  # in units of the profile's scale; chosen on band:validation
_USUAL_SPREAD = 0.2  # the same, of a gesture's takes; chosen on forearm-gestures
_LARGEST = 1.4  # times a gesture's usual turning
_ANY_TURNING = 100.0  # radians
_FITTED: WeakKeyDictionary[Profile, dict[str, Any]] = WeakKeyDictionary()


class Weights(NamedTuple):
    """`experiments.shipped.enrolment --fit` fits the first three,
    `experiments.keyboard.gesture_fit` the next three, and `experiments.keyboard.learning --fit`
    the adapter's.

    ridge, model_weight: are divided by the takes that a label has on average.
    sparse_power: the ridge grows so with fewer labels, whose takes show less of what varies.
    ridge, gesture_reach: in units of the profile's scale. sclair_core.h explains the rest.
    """

    ridge: float
    model_weight: float
    sparse_power: float
    gesture_reach: float
    sure_prior: float
    letter_weight: float
    adapter_power: float
    adapter_ridge: float


WEIGHTS_FILE = Path(__file__).with_name("weights.json")
WEIGHTS = Weights(**json.loads(WEIGHTS_FILE.read_bytes()))


def profile_fields(model_labels: Sequence[str], profile: Profile) -> dict[str, Any]:
    """Of a `sclair_profile`. They are kept, so that another thread can fit them beforehand."""
    if profile not in _FITTED:
        adapter = adapter_fields(
            model_labels, profile, WEIGHTS.adapter_power, WEIGHTS.adapter_ridge
        )
        _FITTED[profile] = classifier_fields(model_labels, profile) | adapter
    return _FITTED[profile]


def classifier_fields(model_labels: Sequence[str], profile: Profile) -> dict[str, Any]:
    takes, scale = profile.all_takes, profile.scale
    labels = (*model_labels, *(label for label in takes if label not in model_labels))
    columns = [labels.index(label) for label in takes]
    counts = np.array([len(own.embeddings) for own in takes.values()])
    directions = np.vstack([own.directions for own in takes.values()])
    read = np.vstack([own.readings for own in takes.values()])
    read = np.pad(read, ((0, 0), (0, len(labels) - read.shape[1])))
    truth = np.repeat(np.eye(len(takes)), counts, axis=0)
    averaging = truth.T / counts[:, None]

    # Each label weighs the same, however many takes it has.
    usual, shares = counts.mean(), averaging.mean(axis=0)
    wanted = truth - WEIGHTS.model_weight / usual * read[:, columns]
    middle = shares @ directions
    weighed = (directions - middle).T * shares * len(directions)
    ridge = WEIGHTS.ridge * max(len(model_labels) / len(takes), 1) ** WEIGHTS.sparse_power
    spread = weighed @ (directions - middle) + ridge * scale / usual * np.eye(len(middle))
    weights = np.linalg.solve(spread, weighed @ wanted).T
    biases = shares @ wanted - weights @ middle

    enrolled = []
    for label, column, bias, own in zip(takes, columns, biases, averaging @ read, strict=True):
        # Takes that are read rightly need no reach, and takes that are read as some other letter
        # with certainty would rob that letter. A learnt take may be a slip.
        reach = _REACH * scale * (1 - own[column]) ** 4 * np.sqrt(1 - min(own.max(), 0.98))
        fields = {"label": column, "bias": bias, "reach": reach * (label in profile.takes)}
        if sweep := profile.sweeps.get(label):
            fields |= {"reach": _gesture_reach(takes[label], scale), "sweep": sweep}
        if label not in model_labels:
            # A profile of an earlier release does not say, so it may hold any letter.
            held, fields["letter_logit"] = profile.likeness.get(label, (model_labels, NO_OPINION))
            fields["holds"] = sum({1 << at % 32 for at, one in enumerate(labels) if one in held})
            fields["most_turning"] = _LARGEST * turning_of(sweep) if sweep else _ANY_TURNING
        enrolled.append(fields | {"sweep_weight": scale * bool(sweep)})
    sizes = {"label_count": len(labels), "enrolled_count": len(enrolled)}
    rows = {"enrolled": enrolled, "weights": weights, "centres": unit(averaging @ directions)}
    if profile.sweeps:
        rows |= {"sure_prior": WEIGHTS.sure_prior}
        rows |= {"letter_weight": WEIGHTS.letter_weight}
    return {"labels": labels, **sizes, **rows, "model_weight": WEIGHTS.model_weight / usual}


def _gesture_reach(takes: Takes, scale: float) -> float:
    """Wider for a gesture whose takes differ more. One take shows no spread, and has the usual."""
    distances = np.minimum((1 - takes.directions @ takes.centre) / scale, 1)  # a stray adds little
    spread = (_USUAL_SPREAD + distances.sum()) / len(distances)
    return float(scale * (WEIGHTS.gesture_reach + spread))

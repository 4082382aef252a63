"""Fitting what the core needs of a profile. sclair_classifier.c applies it.

Two questions are kept apart. Which enrolled label is it? A ridge regression on the user's takes
says. Is it an enrolled label at all? That stays the model's answer, unless the movement lies close
to takes that the model could not read. So enrolling a few letters leaves the rest alone.
"""

from collections.abc import Sequence
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from sclair_edge.motion.geometry import unit
from sclair_edge.profiles.adapter import adapter_fields
from sclair_edge.profiles.profile import Profile
from sclair_edge.profiles.takes import Takes

# Chosen on band:validation. The first two are divided by the takes a label has on average.
_RIDGE = 0.9  # in units of the profile's scale
_MODEL_WEIGHT = 0.6
_REACH = 1.25  # in units of the profile's scale
_GESTURE_REACH, _USUAL_SPREAD = 0.75, 0.2  # the same, with a sweep; chosen on forearm-gestures
_FITTED: WeakKeyDictionary[Profile, dict[str, Any]] = WeakKeyDictionary()


def profile_fields(model_labels: Sequence[str], profile: Profile) -> dict[str, Any]:
    """Of a `sclair_profile`. They are kept, so that another thread can fit them beforehand."""
    if profile not in _FITTED:
        fields = classifier_fields(model_labels, profile) | adapter_fields(model_labels, profile)
        _FITTED[profile] = fields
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
    wanted = truth - _MODEL_WEIGHT / usual * read[:, columns]
    middle = shares @ directions
    weighed = (directions - middle).T * shares * len(directions)
    spread = weighed @ (directions - middle) + _RIDGE * scale / usual * np.eye(len(middle))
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
        enrolled.append(fields | {"sweep_weight": scale * bool(sweep)})
    sizes = {"label_count": len(labels), "enrolled_count": len(enrolled)}
    rows = {"enrolled": enrolled, "weights": weights, "centres": unit(averaging @ directions)}
    return {"labels": labels, **sizes, **rows, "model_weight": _MODEL_WEIGHT / usual}


def _gesture_reach(takes: Takes, scale: float) -> float:
    """Wider for a gesture whose takes differ more. One take shows no spread, and has the usual."""
    distances = np.minimum((1 - takes.directions @ takes.centre) / scale, 1)  # a stray adds little
    return float(scale * (_GESTURE_REACH + (_USUAL_SPREAD + distances.sum()) / len(distances)))

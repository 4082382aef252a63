"""Pointing out takes that look mislabelled."""

from collections.abc import Sequence

import numpy as np

from sclair_edge.profiles.profile import Profile, Takes

# Chosen on band:validation. Distances are in units of the profile's scale.
APART = 1.8  # from a label's other takes
CERTAIN = 0.85  # that a take with no others beside it, or a whole label, is another letter
LIKELY, RESEMBLING = 0.5, 0.7
ALIKE = 0.2  # between a gesture and another label's takes


def stray_takes(
    model_labels: Sequence[str], label: str, takes: Takes, scale: float
) -> dict[int, str]:
    """What is odd, by the index of the take. A habit shared by a label's takes is not odd."""
    distances = np.sort(1 - takes.directions @ takes.directions.T, axis=1)
    # Column 0 is the take itself; this one is the lower median of the others.
    apart = distances[:, len(distances) // 2] > APART * scale
    strays = {}
    for at, reading in enumerate(takes.readings):
        read_as = model_labels[int(reading.argmax())]
        if read_as == label:
            continue
        if apart[at] and reading.max() < LIKELY:
            strays[at] = f"looks unlike the other takes of {label}"
        elif apart[at] or (len(distances) == 1 and reading.max() >= CERTAIN):
            strays[at] = f"looks like {read_as}, not {label}"
    return strays


def lookalike(model_labels: Sequence[str], label: str, profile: Profile) -> str | None:
    """Another label that all of this one's takes resemble."""
    takes, own = profile.takes, profile.takes[label]
    reading = own.readings.mean(axis=0)
    read_as = model_labels[int(reading.argmax())]
    if read_as == label:
        return None
    # A gesture needs less of a likeness, but none counts if the model calls it no letter at all.
    _, logit = profile.likeness.get(label, ((), None))
    if reading.max() >= CERTAIN if logit is None else reading.max() >= RESEMBLING and logit > 0:
        return read_as
    if label in model_labels:
        return None
    near = ALIKE * profile.scale
    twins = (other for other in takes if 1 - takes[other].centre @ own.centre < near)
    return next((other for other in twins if other != label), None)

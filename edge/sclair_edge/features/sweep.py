"""How the wrist turns in all. It tells a gesture from its half, which an embedding cannot."""

from collections.abc import Sequence

import numpy as np

from sclair_edge.motion.geometry import TINY, norm
from sclair_edge.motion.resample import RATE

# Chosen on the people of forearm-gestures whose number does not divide by 4.
SIZE, NET, TWIST = 1.7, 2.5, 2.6
FITTING, MISFITTING = 1.0, 6.0  # logits: for the usual sweep, and less for each unit from it
SWEEP_LENGTH = 5


def sweep_of(samples: np.ndarray) -> np.ndarray:
    """Of (n, 6) samples in our axes: the logarithm of the radians that the wrist turns through,
    the share of them that is left at the end about each axis, and the share that is twisting.

    They are weighed so that a squared difference counts in units of a profile's scale.
    """
    rates = samples[:, 3:]
    turning = norm(rates).sum() + TINY
    net, twist = rates.sum(axis=0) / turning, np.abs(rates[:, 0]).sum() / turning
    return np.array([SIZE * np.log(turning / RATE), *NET * net, TWIST * twist])


def usual_sweep(takes: Sequence[np.ndarray]) -> list[float]:
    return [round(float(value), 3) for value in np.median([*map(sweep_of, takes)], axis=0)]


def say(samples: np.ndarray, usual: Sequence[Sequence[float]]) -> float:
    """What to add to the logit that a movement is a gesture which people make with these sweeps."""
    return FITTING - MISFITTING * float(np.square(sweep_of(samples) - usual).sum(axis=1).min())

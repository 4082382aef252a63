"""The vote on the mounting, with the parts of it that are now in the core."""

import numpy as np

from sclair_edge.motion.geometry import norm
from sclair_edge.motion.mounting import TURNS, Mounting, MountingVote
from sclair_edge.motion.resample import RATE

__all__ = ["TURNS", "Mounting", "MountingVote"]

OUR_HEAD_START, MEMORY, SURE_LEAD = 0.25, 0.9, 0.6


def posture_weights(up: np.ndarray) -> np.ndarray:
    """For each of `TURNS`, how usual a writing posture `up` (a device direction) would mean."""
    elevations = np.degrees(np.arcsin(np.clip(-TURNS[:, 0] @ up, -1, 1)))
    return np.interp(elevations, (-85, -50, 0, 65, 85), (0.3, 0.8, 1, 1, 0.3))


def lifts_the_arm(samples: np.ndarray) -> bool:
    """Or lowers it. With a wrong axis as the forearm that looks like a U, so it must not vote."""
    return bool(norm(np.ptp(np.cumsum(samples[:, 3:], axis=0) / RATE, axis=0)) > 1.7)

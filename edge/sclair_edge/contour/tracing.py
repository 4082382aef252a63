"""One letter's contour, by any of the methods."""

import numpy as np

from sclair_edge.contour import integration, plane
from sclair_edge.contour.activity import activity
from sclair_edge.contour.frames import Motion, body_motion
from sclair_edge.errors import SclairError
from sclair_edge.motion import geometry
from sclair_edge.motion.recording import Recording
from sclair_edge.motion.resample import resample

METHODS = ("blend", "forearm", "paper")
_PAPER_WEIGHT = 0.7  # beside the forearm's 1; chosen on band's training writers
# A path much smaller than these is the sensor's noise, which a blend must not enlarge.
_LEAST_SWING = 0.01  # rad
_LEAST_TRAVEL = 0.001  # m


def trace(recording: Recording, method: str = METHODS[0]) -> np.ndarray:
    """The contour of one letter in our axes: (n, 2), x to the writer's right and y up.

    It is centred, with its farthest point at distance 1. No motion gives zeros, never NaN.
    method: "paper" integrates the acceleration as AirContour does, "forearm" follows where the
    forearm points, and "blend" averages the two, whose faults differ.
    """
    if len(recording) < 2:
        return np.zeros((1, 2))
    return contour_of(resample(recording), method)


def contour_of(
    signal: np.ndarray, method: str = METHODS[0], forward: np.ndarray | None = None
) -> np.ndarray:
    """`trace` for (n, 6) samples at 62 Hz. `forward` is as for `body_motion`."""
    if method not in METHODS:
        raise SclairError(f"{method}: is no way to trace a letter; use {', '.join(METHODS)}")
    whole = body_motion(signal, forward)
    span = activity(whole)
    motion = Motion(*(values[span] for values in whole))
    if method != "blend":
        return plane.normalised(_swing(motion) if method == "forearm" else _travel(motion))
    swing, travel = _swing(motion), _travel(motion)
    return plane.normalised(
        plane.normalised(swing, _LEAST_SWING)
        + plane.normalised(travel, _LEAST_TRAVEL) * _PAPER_WEIGHT
    )


def _swing(motion: Motion) -> np.ndarray:
    """Where the forearm points, in radians on the plane that it faces."""
    pointing = geometry.unit(motion.forearm.mean(axis=0))
    return motion.forearm @ plane.page_axes(pointing, pointing).T


def _travel(motion: Motion) -> np.ndarray:
    """Where the wrist goes, in metres on its principal plane."""
    pointing = geometry.unit(motion.forearm.mean(axis=0))
    path = integration.segmented_path(motion.linear, integration.pauses(motion.turning))
    return path @ plane.page_axes(plane.principal_normal(path, pointing), pointing).T

"""The part of a recording in which the hand writes: AirContour, section 5.2.1."""

import numpy as np

from sclair_edge.contour.frames import Motion
from sclair_edge.motion import geometry

ACTIVE_ACCELERATION = 0.8  # m/s²
ACTIVE_TURNING = 0.2  # rad/s; the paper gives no figure
WINDOW = 15
SHARE = 0.85


def active_span(active: np.ndarray) -> tuple[int, int]:
    """From the rest before the first active window to the rest after the last; else everything.

    The paper starts at the end of the first active window, which drops most of a first stroke.
    """
    if len(active) < WINDOW:
        return 0, len(active)
    shares = np.convolve(active, np.ones(WINDOW), "valid") / WINDOW
    # A pause at a corner also fills a window. A rest lasts for two, or reaches an end.
    still = np.pad(1 - shares > SHARE, WINDOW, constant_values=True)
    lasting = np.convolve(np.convolve(still, np.ones(WINDOW), "valid") == WINDOW, np.ones(WINDOW))
    busy, resting = np.flatnonzero(shares > SHARE), np.flatnonzero(lasting[WINDOW:-WINDOW])
    if not len(busy):
        return 0, len(active)
    before, after = resting[resting < busy[0]], resting[resting > busy[-1]]
    # A window at rest may hold this many active samples, which belong to the stroke.
    slack = int(WINDOW * (1 - SHARE)) + 1
    start = before[-1] + WINDOW - slack if len(before) else 0
    return int(start), int(after[0] + slack) if len(after) else len(active)


def activity(motion: Motion) -> slice:
    """Where both sensors are active; where they never are together, where either is."""
    starts, ends = zip(
        active_span(geometry.norm(motion.linear) > ACTIVE_ACCELERATION),
        active_span(motion.turning > ACTIVE_TURNING),
        strict=True,
    )
    if min(ends) - max(starts) >= WINDOW:
        return slice(max(starts), min(ends))
    return slice(min(starts), max(ends))

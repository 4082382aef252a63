"""From acceleration to a path in metres: AirContour, section 5.2.2."""

import numpy as np

from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE

PAUSE_TURNING = 0.2  # rad/s; the paper says only "close to zero"
_SLOW_SHARE = 0.35  # of the peak speed; chosen on band's training writers


def integral(values: np.ndarray) -> np.ndarray:
    """The running integral of samples at 62 Hz, from zero, by trapezoids."""
    return (np.cumsum(values, axis=0) - (values + values[0]) / 2) / RATE


def pauses(turning: np.ndarray, below: float = PAUSE_TURNING) -> np.ndarray:
    """Both ends, and the slowest sample of each stretch between that turns less than `below`."""
    edges = np.flatnonzero(np.diff(np.r_[0, turning < below, 0])).reshape(-1, 2)
    inner = edges[(edges[:, 0] > 0) & (edges[:, 1] < len(turning))]
    slowest = [start + turning[start:end].argmin() for start, end in inner]
    return np.unique([0, *slowest, len(turning) - 1])


def segmented_path(linear: np.ndarray, stops: np.ndarray) -> np.ndarray:
    """Integrate twice, taking the velocity as zero at `stops` and its drift as steady between.

    A wrist can glide without turning, so a stop at which it is plainly fast is passed over.
    """
    velocity = integral(linear)
    steps = np.arange(len(velocity))
    speed = geometry.norm(velocity - np.linspace(0, velocity[-1], len(velocity)))
    stops = stops[speed[stops] <= _SLOW_SHARE * speed.max()]
    drift = np.column_stack([np.interp(steps, stops, axis[stops]) for axis in velocity.T])
    return integral(velocity - drift)

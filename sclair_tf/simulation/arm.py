"""A rigid forearm with a sensor on the wrist. The room's axes are forward, left and up."""

import numpy as np

from sclair_edge.motion import geometry
from sclair_edge.motion.recording import GRAVITY

UP = np.array([0.0, 0.0, 1.0])
FOREARM = 0.26  # metres from the elbow to the sensor
_RAMP_SHARE = 0.25


def minimum_jerk(count: int) -> np.ndarray:
    """How far a reaching movement has come, 0 to 1, at each of `count` even times."""
    t = np.linspace(0, 1, count)
    return t**3 * (10 - 15 * t + 6 * t**2)


def _steadily(count: int) -> np.ndarray:
    """A line is one reach, but most of a curve is drawn at a steady speed."""
    t = np.linspace(0, 1, count)
    done = np.cumsum(np.sin(np.pi / 2 * np.minimum(np.minimum(t, 1 - t) / _RAMP_SHARE, 1)) ** 2)
    return done / done[-1]


def traced(stroke: np.ndarray, count: int) -> np.ndarray:
    """Where a hand that draws through the points of `stroke` is at each of `count` even times."""
    distance = np.cumsum([0, *geometry.norm(stroke[1:] - stroke[:-1])])
    done = (minimum_jerk(count) if len(stroke) == 2 else _steadily(count)) * distance[-1]
    return np.column_stack([np.interp(done, distance, axis) for axis in stroke.T])


def orientation_of(direction: np.ndarray, roll: np.ndarray | float = 0.0) -> np.ndarray:
    """Sensor-to-room rotations for a forearm pointing along `direction`, rolled from palm down."""
    level = geometry.writer_basis(direction, np.broadcast_to(UP, direction.shape))
    rolled = geometry.rotation_matrices(np.multiply.outer(roll, [1.0, 0, 0]))
    return level.swapaxes(-1, -2) * [-1, 1, 1] @ rolled


def rotation_vectors(rotations: np.ndarray) -> np.ndarray:
    """The inverse of `geometry.rotation_matrices`, for angles under half a turn."""
    skew = (rotations - rotations.swapaxes(-1, -2))[..., [2, 0, 1], [1, 2, 0]] / 2
    cosine = (np.trace(rotations, axis1=-2, axis2=-1) - 1) / 2
    return geometry.unit(skew) * np.arctan2(geometry.norm(skew), cosine)[..., None]


def sense(orientation: np.ndarray, position: np.ndarray, rate: float) -> np.ndarray:
    """What a perfect sensor reads along a path that starts and ends at rest: (n, 6)."""
    turns = np.concatenate([orientation[:1], orientation, orientation[-1:]])
    gyro = rotation_vectors(turns[:-2].swapaxes(-1, -2) @ turns[2:]) * rate / 2
    path = np.concatenate([position[:1], position, position[-1:]])
    force = np.diff(path, 2, axis=0) * rate**2 + GRAVITY * UP
    return np.hstack([geometry.rotate(orientation.swapaxes(-1, -2), force), gyro])


def tremor(rng: np.random.Generator, count: int, rate: float, size: float = 1.0) -> np.ndarray:
    """A held-up arm's small shaking and a sensor's noise, to add to (count, 6) samples."""
    window = np.hanning(max(round(0.1 * rate), 1) + 2)[1:-1]
    white = rng.standard_normal((count + len(window) - 1, 6))
    slow = np.lib.stride_tricks.sliding_window_view(white, len(window), axis=0) @ window
    shaking = slow / np.linalg.norm(window) + 0.3 * white[:count]
    return shaking * size * np.array([0.05, 0.08, 0.08, 0.03, 0.015, 0.015])


def reach(
    rng: np.random.Generator, start: np.ndarray, end: np.ndarray, count: int, rate: float
) -> np.ndarray:
    """One slightly curved movement from an orientation to another, as (count, 6) samples."""
    turn = rotation_vectors(start.T @ end)
    size = np.linalg.norm(turn)
    done = minimum_jerk(count) ** rng.uniform(0.75, 1.3)
    bulge = np.sin(np.pi * done)[:, None]
    swerve = bulge * rng.normal(0, [0.15, 0.08, 0.08]) * rng.uniform(0.5, 2) * size
    orientation = start @ geometry.rotation_matrices(done[:, None] * turn + swerve)
    # The elbow moves too: partly with the hand, partly on its own.
    wrist = -orientation[..., 0] * FOREARM * rng.uniform(0.9, 2)
    elbow = (done[:, None] * rng.normal(0, 0.08, 3) + bulge * rng.normal(0, 0.02, 3)) * size
    return sense(orientation, wrist + elbow, rate)

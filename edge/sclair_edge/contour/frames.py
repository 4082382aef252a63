"""From the device's axes to the writer's: forward, right and up."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE

_SMOOTHING = np.array([1, 2, 3, 2, 1]) / 9
_STILL_SAMPLES = 20
_STILL_SPREAD = 0.04  # rad/s; the tremor of an arm that is held up
_LARGEST_OFFSET = 0.15  # rad/s; anything faster is a slow turn
_VERTICAL = 0.1  # the sine of the angle from upright within which a forearm points nowhere


class Motion(NamedTuple):
    """A row for each sample at 62 Hz, forward, right and up.

    linear: m/s² without gravity. forearm: unit vectors toward the hand. turning: (n,) rad/s.
    """

    linear: np.ndarray
    forearm: np.ndarray
    turning: np.ndarray


def without_offset(signal: np.ndarray) -> np.ndarray:
    """Subtract what the gyroscope reads at rest, if the signal (n, 6) ever rests."""
    if len(signal) < _STILL_SAMPLES:
        return signal
    windows = sliding_window_view(signal[:, 3:], _STILL_SAMPLES, axis=0)
    means = windows.mean(axis=2)
    steady = geometry.norm(windows.std(axis=2)) < _STILL_SPREAD
    still = steady & (geometry.norm(means) < _LARGEST_OFFSET)
    return signal - np.r_[0, 0, 0, np.median(means[still], axis=0)] if still.any() else signal


def smoothed(signal: np.ndarray) -> np.ndarray:
    padded = np.pad(signal, ((len(_SMOOTHING) // 2,) * 2, (0, 0)), "edge")
    return sliding_window_view(padded, len(_SMOOTHING), axis=0) @ _SMOOTHING


def body_motion(signal: np.ndarray, forward: np.ndarray | None = None) -> Motion:
    """One letter, (n, 6) at 62 Hz in our axes, as its writer would describe it.

    forward: where the writer faces, in the device's axes at the first sample; by default, where
    the forearm points on average.
    """
    signal = smoothed(without_offset(np.asarray(signal, np.float64)))
    orientation = geometry.integrate_gyro(signal[:, 3:] / RATE)
    force = geometry.rotate(orientation, signal[:, :3])
    # The wrist ends as slow as it starts, so the mean is gravity plus the sensor's offset.
    gravity = force.mean(axis=0)
    forearm = -orientation[..., 0]
    basis = _level_basis(
        forearm.mean(axis=0) if forward is None else forward,
        gravity,
        orientation[..., 2].mean(axis=0),
    )
    return Motion((force - gravity) @ basis.T, forearm @ basis.T, geometry.norm(signal[:, 3:]))


def _level_basis(pointing: np.ndarray, gravity: np.ndarray, wrist_back: np.ndarray) -> np.ndarray:
    up = geometry.unit(gravity if gravity.any() else wrist_back)
    rise = geometry.unit(pointing) @ up
    if 1 - rise**2 < _VERTICAL**2:
        # Raise a level arm, palm down, and the back of the wrist ends up facing you.
        pointing = -np.sign(rise) * wrist_back
    return geometry.writer_basis(pointing - (pointing @ up) * up, up)

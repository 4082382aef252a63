"""Where the writer faces, from the paper's initial gestures or from a magnetometer.

Signals are (n, 6) at 62 Hz in our axes, and `field` is the magnetometer at the same times.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sclair_edge.contour.frames import without_offset
from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE

_HOLD = 20  # samples for which a pose is held
_HELD_TURNING = 0.3  # rad/s
_LEVEL, _HANGING = 0.4, -0.85  # sines of the forearm's elevation
_LONGEST_DROP = 3 * RATE
_FOREARM = np.array([-1.0, 0, 0])


class Gestures(NamedTuple):
    """extended: a sample with the arm held out in front. over: one with it raised again."""

    extended: int
    over: int


def initial_gestures(signal: np.ndarray, before: int) -> Gestures | None:
    """The arm held out level and then left hanging, ahead of sample `before`."""
    if before < _HOLD:
        return None
    turning = sliding_window_view(geometry.norm(signal[:before, 3:]), _HOLD).max(axis=1)
    held = np.flatnonzero(turning < _HELD_TURNING) + _HOLD // 2
    rise = geometry.unit(signal[held, :3]) @ _FOREARM
    for at in np.flatnonzero((np.abs(rise[:-1]) < _LEVEL) & (rise[1:] < _HANGING)):
        if held[at + 1] - held[at] < _LONGEST_DROP:
            raised = held[at + 1 :][rise[at + 1 :] >= _HANGING]
            return Gestures(int(held[at]), int(raised[0] if len(raised) else held[at + 1]))
    return None


def forward_directions(
    signal: np.ndarray, starts: list[int], gestures: Gestures | None, field: np.ndarray | None
) -> list[np.ndarray | None]:
    """The writer's forward in the device's axes at each of `starts`; None if nothing tells.

    The gestures name it. The compass carries it to each letter, or else the gyroscope does. With a
    compass alone, it is where the forearm points on average as the letters start.
    """
    if field is not None:
        known = [gestures.extended] if gestures else starts
        on_earth = np.sum([_earth_axes(signal, field, at) @ _FOREARM for at in known], axis=0)
        return [on_earth * [1, 1, 0] @ _earth_axes(signal, field, at) for at in starts]
    if gestures is None:
        return [None] * len(starts)
    turns = without_offset(signal[gestures.extended : max(starts) + 1])[:, 3:] / RATE
    since = geometry.integrate_gyro(turns)
    return [_FOREARM @ since[at - gestures.extended] for at in starts]


def _earth_axes(signal: np.ndarray, field: np.ndarray, at: int) -> np.ndarray:
    """Rows north, east and up in the device's axes."""
    near = slice(max(at - _HOLD // 2, 0), at + _HOLD // 2)
    turned = geometry.integrate_gyro(signal[near, 3:] / RATE)
    turned = turned[at - near.start].T @ turned
    up = geometry.unit(geometry.rotate(turned, signal[near, :3]).mean(axis=0))
    north = geometry.rotate(turned, field[near]).mean(axis=0)
    return geometry.writer_basis(north - (north @ up) * up, up)

"""Joining sensors that arrive in pieces, each on a clock of its own."""

from collections.abc import Sequence

import numpy as np

from sclair_tf.live.timeline import JUMP

_LONGEST_GAP = 0.5  # seconds; the recogniser interpolates across no longer one

_MOST_WAITING = 20_000  # samples of a sensor whose partners do not come


class Merger:
    """Rows are (time, x, y, z), in order."""

    def __init__(self) -> None:
        self.waiting: dict[str, np.ndarray] = {}

    def add(self, sensor: str, rows: np.ndarray) -> None:
        earlier = self.waiting.get(sensor, rows[:0])
        if len(earlier) and abs(rows[0, 0] - earlier[-1, 0]) < JUMP:
            rows = np.vstack([earlier, rows[rows[:, 0] > earlier[-1, 0]]])
        self.waiting[sensor] = rows[-_MOST_WAITING:]

    def merge(self, accelerations: Sequence[str], gyroscope: str) -> np.ndarray:
        """Rows of (time, summed accelerations, rotation) at the gyroscope's times, as far as every
        sensor has come."""
        parts, gyro = [self.waiting[name] for name in accelerations], self.waiting[gyroscope]
        ready = np.searchsorted(gyro[:, 0], min(part[-1, 0] for part in parts), "right")
        gyro, self.waiting[gyroscope] = gyro[:ready], gyro[ready:]
        time = gyro[:, 0]
        acc, covered = np.zeros((len(time), 3)), np.ones(len(time), bool)
        for name, part in zip(accelerations, parts, strict=True) if ready else ():
            before = np.searchsorted(part[:, 0], time, "right") - 1
            after = np.searchsorted(part[:, 0], time)
            covered &= (before >= 0) & (part[after, 0] - part[before, 0] <= _LONGEST_GAP)
            acc += np.column_stack([np.interp(time, part[:, 0], axis) for axis in part.T[1:]])
            self.waiting[name] = part[max(before[-1], 0) :]
        return np.column_stack([time, acc, gyro[:, 1:]])[covered]

"""One clock for samples from any device, and the last stretch of them."""

from dataclasses import dataclass

import numpy as np

from sclair_edge import Recording
from sclair_edge.readers.options import Unit

JUMP = 5.0  # seconds; a clock that moves further is believed only if it stays there
_KEPT_SECONDS, _KEPT_SAMPLES = 45.0, 100_000
_WILDEST = 1e4  # m/s² or rad/s
_RADIANS = Unit("rad/s", 1.0, "from the format")
_STILL = 0.3  # rad/s
_STRAY_GAP, _STRAY_RUN = 1.0, 3


@dataclass(frozen=True)
class Source:
    """key: differs whenever the clock or the device may. name, remark: for the page.

    device: a new source of the same device takes over at once; others wait for a silence.
    checked: its two sensors have been compared already, as a file's have.
    gyro_unit: what its gyroscope was taken to be in.
    teaches: it is the user's own wrist, and no recording or simulation. axes: if they are known.
    """

    key: str
    device: str
    name: str
    remark: str = ""
    checked: bool = False
    gyro_unit: Unit = _RADIANS
    teaches: bool = True
    axes: str | None = None


def sound_rows(rows: np.ndarray) -> np.ndarray:
    """Rows of a time and some values, in order, without repeats, wild values or stray stamps."""
    rows = rows[(np.abs(rows[:, 0]) < 1e12) & (np.abs(rows[:, 1:]) < _WILDEST).all(axis=1)]
    rows = rows[np.unique(rows[:, 0], return_index=True)[1]]
    runs = np.cumsum(np.diff(rows[:, 0], prepend=rows[:1, 0]) > _STRAY_GAP)
    sizes = np.bincount(runs)
    return rows[sizes[runs] >= min(_STRAY_RUN, sizes.max(initial=0))]


class Timeline:
    """Rows are (time, ax, ay, az, gx, gy, gz). Unlike a device's, our clock never goes back."""

    def __init__(self) -> None:
        self.rows = np.empty((0, 7))
        self._offset: float | None = None
        self._doubted: np.ndarray | None = None
        self._placed_until = -JUMP

    @property
    def latest(self) -> float:
        return float(self.rows[-1, 0]) if len(self.rows) else -JUMP

    def restart(self) -> None:
        """The next rows are on a new clock."""
        self._offset = self._doubted = None

    def place(self, rows: np.ndarray) -> np.ndarray:
        """Those of a device's rows that are new, on our clock."""
        rows = sound_rows(rows)
        if not len(rows):
            return rows
        doubted, self._doubted = self._doubted, None
        if self._offset is not None:
            first, last = rows[[0, -1], 0] + self._offset - self._placed_until
            if first > JUMP or last < -JUMP:
                if doubted is None or not 0 < rows[0, 0] - doubted[-1, 0] < JUMP:
                    self._doubted = rows
                    return rows[:0]
                rows, self._offset = np.vstack([doubted, rows]), None
        if self._offset is None:
            self._offset = self._placed_until + JUMP - rows[0, 0]
        rows[:, 0] += self._offset
        rows = rows[rows[:, 0] > self._placed_until]
        rows = rows[np.diff(rows[:, 0], prepend=-np.inf) > 0]  # the shift may round two together
        self._placed_until = rows[:, 0].max(initial=self._placed_until)
        return rows

    def place_doubted(self) -> np.ndarray:
        """After a silence: a last batch that had jumped ahead."""
        doubted, offset = self._doubted, self._offset
        if doubted is None or offset is None or doubted[0, 0] + offset < self._placed_until:
            return self.rows[:0]
        self.restart()
        return self.place(doubted)

    def keep(self, rows: np.ndarray) -> None:
        self.rows = np.vstack([self.since(rows[-1, 0] - _KEPT_SECONDS), rows])[-_KEPT_SAMPLES:]

    def since(self, time: float) -> np.ndarray:
        return self.rows[np.searchsorted(self.rows[:, 0], time, "right") :]

    def is_still(self, seconds: float) -> bool:
        """Whether the wrist has rested for the last so many seconds."""
        turning = np.linalg.norm(self.since(self.latest - seconds)[:, 4:], axis=1)
        return bool(turning.max(initial=0) < _STILL)

    def between(self, start: float, end: float) -> Recording:
        rows = self.rows
        return Recording(rows[:, 0], rows[:, 1:4], rows[:, 4:], "the take").between(start, end)

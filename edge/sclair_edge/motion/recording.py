"""A stretch of wrist motion in physical units."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, replace

import numpy as np

from sclair_edge.errors import SclairError
from sclair_edge.motion.axes import UNMIRROR, is_mirrored, parse_axes
from sclair_edge.system import atomic

GRAVITY = 9.80665


@dataclass(frozen=True, eq=False)
class Recording:
    """Accelerometer and gyroscope on one clock, at any rate, evenly spaced or not.

    time: (n,) seconds, strictly increasing; readers count from the first sample.
    acc: (n, 3) m/s² with gravity, which reads +1 g upward at rest.
    gyro: (n, 3) rad/s.
    source: what error messages call it.
    understood: what the reader made of the file, such as {"format": "phyphox"}.
    warnings: what the reader repaired or distrusts, a line each.
    unmirrored: the file's axes were left-handed, so the reader negated z on both sensors.
    """

    time: np.ndarray
    acc: np.ndarray
    gyro: np.ndarray
    source: str = "recording"
    understood: dict[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    unmirrored: bool = False

    def __post_init__(self) -> None:
        for name in ("time", "acc", "gyro"):
            object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=np.float64))
        if self.time.ndim != 1 or not self.acc.shape == self.gyro.shape == (len(self.time), 3):
            raise SclairError(
                f"{self.source}: time, acc and gyro have shapes {self.time.shape}, "
                f"{self.acc.shape} and {self.gyro.shape}; pass (n,), (n, 3) and (n, 3)"
            )
        if not all(np.isfinite(values).all() for values in (self.time, self.acc, self.gyro)):
            raise SclairError(f"{self.source}: holds NaN or infinity; drop those samples")
        if (np.diff(self.time) <= 0).any():
            raise SclairError(f"{self.source}: time does not always increase; sort the samples")

    def __len__(self) -> int:
        return len(self.time)

    @property
    def duration(self) -> float:
        return float(self.time[-1] - self.time[0]) if len(self) else 0.0

    @property
    def rate(self) -> float:
        """Mean samples a second."""
        return (len(self) - 1) / self.duration if len(self) > 1 else 0.0

    def as_named_by(self, axes: str | None) -> Recording:
        """In the axes that `axes` speak of: mirrored ones mean the file's own, z and all."""
        if not (self.unmirrored and is_mirrored(axes)):
            return self
        return replace(self, acc=self.acc * UNMIRROR, gyro=self.gyro * UNMIRROR, unmirrored=False)

    def remounted(self, axes: str) -> Recording:
        """The same motion in our axes; `axes` names the device axis that is our x, y and z."""
        turn, named = parse_axes(axes).T, self.as_named_by(axes)
        return replace(self, acc=named.acc @ turn, gyro=named.gyro @ turn, unmirrored=False)

    def between(self, start: float, end: float) -> Recording:
        """The samples from `start` to `end` seconds, on the same clock."""
        part = slice(np.searchsorted(self.time, start), np.searchsorted(self.time, end, "right"))
        return replace(self, time=self.time[part], acc=self.acc[part], gyro=self.gyro[part])

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the plain CSV, `time,ax,ay,az,gx,gy,gz`."""
        table = np.column_stack([self.time, self.acc, self.gyro])
        with atomic.replacing(path) as draft:
            np.savetxt(draft, table, "%.6f", ",", header="time,ax,ay,az,gx,gy,gz", comments="")

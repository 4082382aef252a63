"""Repairing wild values, and warning of what cannot be repaired."""

import numpy as np

from sclair_edge.motion.recording import GRAVITY
from sclair_edge.readers.clock import GAP, Series, median
from sclair_edge.readers.limits import Unreadable

LOWEST_RATE = 20.0
_NEIGHBOURS = np.array([*range(-8, 0), *range(1, 9)])
_WILD = 5  # times the largest values around it
# From one sample to the next, no arm keeps on changing its course by so many m/s², or rad/s.
_GARBLED = {"accelerometer": 8 * GRAVITY, "gyroscope": 35.0}
_SPAN = 11  # samples; a knock spoils fewer than half of them


def garbage(values: np.ndarray, sensor: str) -> np.ndarray:
    """Which rows lie in a burst that is loud, and either white noise or frozen."""

    def around(flags: np.ndarray) -> np.ndarray:
        return np.convolve(flags, np.ones(_SPAN, np.int8))[_SPAN // 2 : -(_SPAN // 2)]

    if np.abs(values).max() < (floor := _GARBLED.get(sensor, np.inf)) / 2:
        return np.zeros(len(values), bool)
    size = np.abs(values).max(axis=1)
    rough = np.pad(np.abs(np.diff(values, 2, axis=0)).max(axis=1), 1, "edge")
    noisy = around(rough > np.maximum(0.7 * size, floor)) > _SPAN / 2
    found = around(noisy | (around((rough == 0) & (size > floor)) >= _SPAN - 1)) > 0
    return found & (found.mean() < 0.5)  # most of a recording is no burst


def repair(
    series: Series, sensor: str, floor: float, ceiling: float, warnings: list[str]
) -> Series:
    """Drop garbage; interpolate over values above `ceiling`, and over lone spikes above `floor`.

    An arm cannot reach five times its recent peak and be back within one sample.
    """
    size = np.abs(series.values).max(axis=1)
    if size.max() <= floor:
        return series
    if (burst := garbage(series.values, sensor)).any():
        first = f"the first at {series.time[burst.argmax()]:.2f} s"
        warnings.append(f"dropped {burst.sum()} garbled {sensor} samples, {first}")
        series, size = series.take(~burst), size[~burst]
    padded = np.pad(size, 8, "reflect")
    suspects = np.flatnonzero(
        (size > floor) & (size > _WILD * np.maximum(padded[7:-9], padded[9:-7]))
    )
    # The third largest: another spike nearby, or this one mirrored at an end, must not hide it.
    around = np.sort(padded[suspects[:, None] + 8 + _NEIGHBOURS], axis=1)[:, -3]
    bounds = np.full(len(size), ceiling)
    bounds[suspects] = np.minimum(np.maximum(_WILD * around, floor), ceiling)
    wild = np.abs(series.values) > bounds[:, None]
    rows = np.flatnonzero(wild.any(axis=1))
    if not len(rows):
        return series
    if len(rows) > max(2, len(size) / 10):
        raise Unreadable(
            f"{len(rows)} of its {sensor} samples are beyond any arm's motion; "
            "check the columns, --acc-unit and --gyro-unit"
        )
    values = series.values.copy()
    for axis, bad in zip(values.T, wild.T, strict=True):
        axis[bad] = np.interp(series.time[bad], series.time[~bad], axis[~bad])
    warnings.append(
        f"replaced {len(rows)} wild {sensor} value(s), the first at {series.time[rows[0]]:.2f} s"
    )
    return Series(series.time, values)


def is_only_gravity(acc: np.ndarray) -> bool:
    """Whether it turns and yet keeps its size exactly, as no accelerometer on an arm does."""
    acc = acc[(np.abs(acc) < 1e30).all(axis=1) & acc.any(axis=1)]
    if len(acc) < 20 or acc.shape[1] != 3:
        return False
    sizes, turns = np.linalg.norm([acc, acc - acc[0]], axis=2)
    low, high = np.sort(sizes)[[len(acc) // 500, -1 - len(acc) // 500]]
    return bool(high - low < 0.002 * high and (turns > 0.05 * high).mean() > 0.1)


def clipping(values: np.ndarray, sensor: str, least_range: float, unit: str) -> list[str]:
    """A sensor at the end of its range stays at one large value for several samples."""
    clipped, limit = np.zeros(len(values), bool), 0.0
    for sign, extremes in ((1, values.max(axis=0)), (-1, values.min(axis=0))):
        for axis in np.flatnonzero(sign * extremes > least_range):
            at_end = values[:, axis] == extremes[axis]
            if (at_end[2:] & at_end[1:-1] & at_end[:-2]).any() and not at_end.all():
                clipped |= at_end
                limit = max(limit, abs(extremes[axis]))
    line = f"the {sensor} clips at {limit:.3g} {unit} in {clipped.sum()} samples; set a wider range"
    return [line] if clipped.any() else []


def doubts(
    time: np.ndarray, acc: np.ndarray, gyro: np.ndarray, rates: dict[str, float]
) -> list[str]:
    lines = [
        f"the {sensor} runs at {rate:.3g} Hz, too slow to trust; record at 50 Hz or more"
        for sensor, rate in rates.items()
        if rate < LOWEST_RATE * 0.99
    ]
    steps = np.diff(time)
    if gaps := int((steps > GAP).sum()):
        longest = int(steps.argmax())
        lines.append(
            f"has {gaps} gap(s) in time, the longest {steps[longest]:.1f} s from "
            f"{time[longest]:.1f} s; a letter there may be lost"
        )
    to_next, past_next = (median(np.abs(acc[n:5000] - acc[:5000][:-n]).sum(axis=1)) for n in (1, 2))
    if to_next > max(4 * past_next, 1):
        lines.append("its rows seem to be of two devices by turns; keep the rows of one")
    acc_range, gyro_range = np.ptp(acc, axis=0), np.ptp(gyro, axis=0)
    if acc_range.max() < 0.05 * GRAVITY and gyro_range.max() < 0.1:
        return [*lines, "the sensor never moves, so there is nothing to read"]
    if np.sort(gyro_range)[1] > 0.5 and is_only_gravity(acc[:20_000]):  # a twist alone may be
        lines.append("its acceleration is only gravity; record the accelerometer itself")
    for sensor, ranges in (("accelerometer", acc_range), ("gyroscope", gyro_range)):
        if not ranges.any():
            lines.append(f"the {sensor} never changes; check that it was switched on")
    return lines

"""From time stamps as loggers write them to one strictly increasing clock."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sclair_edge.readers.limits import MAX_SECONDS, MIN_SAMPLES, Unreadable

GAP = 0.5  # seconds without samples that nothing is interpolated across
BREAK = 1.0  # the gap put between pieces whose true distance is unknown
FASTEST_RATE = 900  # Hz; a wrist is seldom logged faster
_WINDOW = 0.3  # seconds over which a rate is measured
# Where counters of 16, 24 and 32 bits wrap, also when printed in a coarser unit; then the
# fractions of a second, the minute, the hour and the day.
_PERIODS = (
    *(2**bits / unit for bits in (16, 24, 31, 32) for unit in (1, 1e3, 1e6)),
    *(1e3, 1e6, 1e9, 60, 3600, 86400),
)
_RUN = 20  # samples that must follow a step back in time before it can be a restart


@dataclass(frozen=True)
class Series:
    """`time` (n,) and `values` (n, 3), or wider for sensors that share the time."""

    time: np.ndarray
    values: np.ndarray

    def __len__(self) -> int:
        return len(self.time)

    def take(self, which: np.ndarray | slice) -> Series:
        return Series(self.time[which], self.values[which])


def median(values: np.ndarray) -> float:
    """The upper median: np.median costs more than all the rest on a short file."""
    return float(np.partition(values, len(values) // 2)[len(values) // 2])


def typical_step(time: np.ndarray) -> float:
    """Time from one sample to the next, unmoved by bursts and gaps. `time` is sorted."""
    ends = np.flatnonzero(time[1:] > time[:-1])
    if len(ends) < 2:
        return float(time[-1] - time[0]) / max(len(time) - 1, 1)
    reach = max(1, min(len(ends) // 4, 512))
    return median((time[ends[reach:]] - time[ends[:-reach]]) / (ends[reach:] - ends[:-reach]))


def unwrap(time: np.ndarray) -> np.ndarray:
    """Carry a counter over its top, and a time of day over midnight. Any unit will do."""
    steps = np.diff(time)
    if not (steps < 0).any() or not (steps > 0).any():
        return time
    span = np.ptp(np.percentile(time, [1, 99]))
    for period in sorted(period for period in _PERIODS if period > span):
        slack = min(100 * median(steps[steps > 0]), period / 2)
        wraps = (np.abs(steps + period) < slack).astype(int) - (np.abs(steps - period) < slack)
        if (wraps > 0).any() and (steps + period * wraps < 0).mean() < 0.1:
            return time + period * np.append(0, np.cumsum(wraps))
    return time


def jumpiness(values: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """How far the signal jumps into each of `rows`, and how far it travels on both sides.

    Both are in its largest other step nearby, and hold on two axes at least.
    """
    near = np.nan_to_num(values[(rows[:, None] + np.arange(-25, 25)).clip(0, len(values) - 1)])
    steps = np.abs(np.diff(near[:, 20:30], axis=1))
    usual = np.delete(steps, 4, axis=1).max(axis=1) + 1e-9
    ranges = np.minimum(np.ptp(near[:, :25], axis=1), np.ptp(near[:, 25:], axis=1))
    jump, travel = np.sort([steps[:, 4] / usual, ranges / usual])[..., -2]
    return jump, travel


def in_order(series: Series, warnings: list[str], expect_copies: bool = False) -> Series:
    """Sort, drop copies and stray stamps, and spread out bursts. Clean input is left as it is."""
    steps = np.diff(series.time)
    if steps.min() > 1e-7 and steps.max() < min(4 * steps.min(), 10):
        return series
    if (steps < 0).sum() > 0.9 * (steps != 0).sum():
        series = series.take(slice(None, None, -1))
    if (np.diff(series.time) < 0).any():
        series = _continue_after_restarts(_without_garbled(series, warnings), warnings)
        if late := int((np.diff(series.time) < 0).sum()):
            warnings.append(f"time stamps are out of order in {late} place(s); sorted them")
            series = series.take(np.argsort(series.time, kind="stable"))
    if (np.diff(series.time) == 0).any():
        count, series = len(series), _without_copies(series)
        if len(series) < count and not expect_copies:
            warnings.append(f"dropped {count - len(series)} row(s) that repeat another exactly")
    series = _without_strays(series, warnings)
    if len(series) < MIN_SAMPLES or series.time[0] == series.time[-1]:
        raise Unreadable("has too few distinct samples; record for longer")
    series = Series(_spread(series.time, warnings), series.values)
    return Series(_without_leaps(series, warnings), series.values)


def _without_garbled(series: Series, warnings: list[str]) -> Series:
    """Stamps that leave the clock, which then goes on as if they had not, take their rows' turn."""
    time, step = series.time, typical_step(np.sort(series.time))
    jumps = np.flatnonzero(np.abs(np.diff(time)) > max(GAP / 2, 3 * step))
    garbled = np.zeros(len(time), bool)
    for at, last in enumerate(jumps if len(jumps) < 0.6 * len(time) else ()):
        for end in () if garbled[last] else jumps[at + 1 : at + 9] + 1:
            rows, elapsed = end - last, time[end] - time[last]
            if elapsed <= 0 or abs(elapsed - rows * step) > GAP + 0.1 * rows * step:
                continue
            run = time[last + 1 : end]
            away = np.maximum(time[last] - run, run - time[end]).min()
            # Rows that are only out of order lie near, and have no turn left open for them.
            if away > 10 or (away > 0 and abs(elapsed / step - rows) < 0.3 + 0.1 * rows):
                garbled[last + 1 : end] = True
                break
    if not garbled.any():
        return series
    warnings.append(f"{garbled.sum()} time stamp(s) are garbled; went by the rows around them")
    rows = np.arange(len(time))
    # One alone is not missed, and the rest of its row may be garbled too.
    alone = garbled & ~np.roll(garbled, 1) & ~np.roll(garbled, -1)
    return Series(np.interp(rows, rows[~garbled], time[~garbled]), series.values).take(~alone)


def _runs_on(series: Series, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Whether the signal goes on unbroken into each of `rows`, and whether it is moving there.

    A sensor by itself never does, since its partner might judge otherwise and they would part.
    """
    jump, travel = jumpiness(series.values, rows)
    return (jump < 1.5) & (series.values.shape[1] > 3), travel > 5


def _without_leaps(series: Series, warnings: list[str]) -> np.ndarray:
    """The times without the steps at which the clock was set forward. Pauses stay."""
    steps = np.diff(series.time, prepend=series.time[0])
    rows, step = np.flatnonzero(steps > GAP), typical_step(series.time)
    rows = rows[steps[rows] > 10 * step]
    unbroken, moving = _runs_on(series, rows)
    leaps = (unbroken & (moving | (steps[rows] > 600))) | (steps[rows] > MAX_SECONDS)
    if not leaps.any():
        return series.time
    warnings.append(f"the clock leaps ahead {leaps.sum()} time(s); closed up the samples")
    steps[rows[leaps]] = np.where(unbroken[leaps], step, BREAK)
    return series.time[0] + np.cumsum(steps)


def _continue_after_restarts(series: Series, warnings: list[str]) -> Series:
    """Sorting would shuffle two takes together, so the second is put after the first."""
    time, steps = series.time, np.diff(series.time)
    order = np.argsort(time, kind="stable")
    ordered, shifts = time[order], np.zeros(len(time))
    backward = np.flatnonzero(steps < -GAP / 2)
    room = np.diff(backward, append=len(steps))
    earliest = np.minimum.accumulate(time)
    lasts = backward[room >= _RUN]
    for last, unbroken, moving in zip(lasts, *_runs_on(series, lasts + 1), strict=True):
        start, end = np.sort(time[last + 1 : last + 1 + _RUN])[[0, -1]]
        alongside = order[np.searchsorted(ordered, start) : np.searchsorted(ordered, end, "right")]
        earlier = alongside[alongside <= last]
        seen = (series.values[earlier] == series.values[last + 1]).all(axis=1).any()
        resent = seen and time[last] - start < 2
        lone_stamp = last == 0 or abs(time[last + 1] - time[last - 1]) < GAP / 2
        overlaps = len(earlier) >= _RUN / 2 and end - start < 5 and not resent
        if (overlaps or end < earliest[last] - 2 or (unbroken and moving)) and not lone_stamp:
            pause = (end - start) / (_RUN - 1) if unbroken else BREAK
            shifts[last + 1] = time[last] - start + pause
    if shifts.any():
        warnings.append(
            f"the clock starts again {np.count_nonzero(shifts)} time(s); "
            "put the pieces one after another"
        )
    return Series(time + np.cumsum(shifts), series.values)


def _without_copies(series: Series) -> Series:
    order = np.lexsort((*series.values.T, series.time))
    ranked = series.take(order)
    same = (np.diff(ranked.time) == 0) & (np.diff(ranked.values, axis=0) == 0).all(axis=1)
    keep = np.ones(len(series), bool)
    keep[order[1:][same]] = False
    return series.take(keep)


def _without_strays(series: Series, warnings: list[str]) -> Series:
    """A corrupt stamp sorts to one end, far from everything else."""
    far = np.flatnonzero(np.diff(series.time) > 10) + 1
    few = min(_RUN, len(series) // 4)
    start = int(far[far <= few].max(initial=0))
    stop = int(far[far >= len(series) - few].min(initial=len(series)))
    if strays := len(series) - (stop - start):
        warnings.append(f"dropped {strays} sample(s) stamped far from all the others")
    return series.take(slice(start, stop))


def _spread(time: np.ndarray, warnings: list[str]) -> np.ndarray:
    """Stamps made on arrival come in bursts, though the sensor sampled evenly.

    A sample was taken no later than its stamp, and a step or more before the next sample.
    The latest times that satisfy both undo the bursts, and keep the holes of lost packets.
    """
    steps, step = np.diff(time), typical_step(time)
    crowded = steps < step / 4
    if crowded.any():  # close stamps that go on and on are a faster rate, not a burst
        runs = np.cumsum(~crowded)
        crowded &= np.bincount(runs, steps * crowded)[runs] < _WINDOW
    bursts = crowded.mean() >= 0.3
    if not bursts and steps.min() > 1e-7:
        return time
    burst_ends = np.flatnonzero(~crowded & (steps > 0))
    # A little under the true step, so that an error in it cannot pile up.
    even = np.cumsum(_local_steps(time, burst_ends, step) * (0.99 if bursts else 0.5))
    spread = even + np.minimum.accumulate((time - time[0] - even)[::-1])[::-1]
    if bursts:
        warnings.append("time stamps come in bursts; spread the samples evenly")
        last = burst_ends[-1]
        if steps[last] < 1.2 * median(steps[burst_ends]):  # a short last burst lost nothing
            spread[last:] = spread[last] + even[last:] - even[last]
    return spread + time[0]


def _local_steps(time: np.ndarray, burst_ends: np.ndarray, step: float) -> np.ndarray:
    """The step around each sample, since a phone may change its rate as it goes."""
    _, firsts = np.unique((time[burst_ends] - time[0]) // _WINDOW, return_index=True)
    marks = burst_ends[firsts]
    if len(marks) < 4:
        return np.full(len(time), max(step, 1e-6))
    steps = np.diff(time[marks]) / np.diff(marks)
    smooth = np.median(sliding_window_view(np.pad(steps, 10, "reflect"), 21), axis=1)
    window = (np.searchsorted(marks, np.arange(len(time))) - 1).clip(0, len(steps) - 1)
    return np.maximum(np.minimum(smooth, 1.3 * steps), 1e-6)[window]


def without_held(series: Series) -> Series:
    """Keep the rows in which a sensor reported, not those that repeat its last value."""
    reported = series.values.any(axis=1)
    if reported.any():  # zeros stand in until its first report
        series = series.take(slice(int(reported.argmax()), None))
    changed = np.append(True, np.diff(series.values, axis=0).any(axis=1))
    starts = np.flatnonzero(changed)
    lasting = np.abs(np.diff(series.time[starts], append=series.time[-1])) > GAP * 0.6
    # A value that lasts is a sensor at rest, and dropping it would leave a gap.
    return series.take(changed | lasting[np.cumsum(changed) - 1])


def align(sensors: list[Series], warnings: list[str]) -> tuple[np.ndarray, list[np.ndarray], int]:
    """The fastest sensor's times, every sensor's values at them, and which sensor that is."""
    if all(np.array_equal(one.time, sensors[0].time) for one in sensors[1:]):
        return sensors[0].time, [one.values for one in sensors], -1
    steps = [typical_step(one.time) for one in sensors]
    fastest = max(index for index, step in enumerate(steps) if step <= 1.02 * min(steps))
    time = sensors[fastest].time
    covered = np.ones(len(time), bool)
    for one, step in zip(sensors, steps, strict=True):
        after = np.searchsorted(one.time, time).clip(1, len(one) - 1)
        since, until = time - one.time[after - 1], one.time[after] - time
        between = (since >= 0) & (until >= 0) & (since + until <= max(GAP, 2 * step))
        covered &= between | (np.minimum(np.abs(since), np.abs(until)) <= step / 2)
    time = time[covered]
    if len(time) < MIN_SAMPLES:
        raise Unreadable(
            "its sensors were not recorded at the same time; pass files of one take, "
            "or --rate if their rows belong together"
        )
    alone = max(one.time[-1] - one.time[0] for one in sensors) - (time[-1] - time[0])
    if alone > 1:
        warnings.append(f"left out {alone:.1f} s at the ends that not every sensor covers")
    values = [
        np.column_stack([np.interp(time, one.time, axis) for axis in one.values.T])
        for one in sensors
    ]
    return time, values, fastest

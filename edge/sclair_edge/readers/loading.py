"""From a plan to each sensor's samples, in the file's units and in seconds."""

import numpy as np

from sclair_edge.readers import clock, clock_choice, limits, units
from sclair_edge.readers._title import stated_rate
from sclair_edge.readers.clock import Series
from sclair_edge.readers.columns import TIME_UNITS, Column
from sclair_edge.readers.limits import OverLimit, Unreadable
from sclair_edge.readers.options import Options, Unit
from sclair_edge.readers.plan import Plan, Sensor
from sclair_edge.readers.table import Rows, Table

_SPOILT_SHARE = 0.1


class Loader:
    """After `load`, `clocks` says for people where the times came from.

    `repaired` is whether the stamps needed mending.
    """

    def __init__(self, plan: Plan, options: Options, warnings: list[str]) -> None:
        self.plan, self.options, self.warnings = plan, options, warnings
        self.clocks: list[str] = []
        self.repaired = False
        self._first_stamps: list[float] = []

    def load(self) -> list[Series]:
        """A series for each of `plan.sensors`, counted from the earliest sample among them."""
        loaded: dict[Sensor, Series] = {}
        for table in dict.fromkeys(sensor.table for sensor in self.plan.sensors):
            loaded |= self._load_table(table, [s for s in self.plan.sensors if s.table is table])
        first = min(series.time[0] for series in loaded.values())
        # A first row that was dropped still starts the clock.
        start = min([first, *(stamp for stamp in self._first_stamps if stamp > first - 10)])
        limits.check_duration(max(series.time[-1] for series in loaded.values()) - start)
        return [Series(loaded[one].time - start, loaded[one].values) for one in self.plan.sensors]

    def _load_table(self, table: Table, sensors: list[Sensor]) -> dict[Sensor, Series]:
        chosen = {each: self._clock_column(table, each) for each in {one.clocks for one in sensors}}
        clocks = {sensor: chosen[sensor.clocks] for sensor in sensors}
        rate = None if clocks[sensors[0]] else self.options.rate or stated_rate(table.layout.title)
        if not clocks[sensors[0]] and not rate:
            raise Unreadable(
                "has no time column; pass --rate with the samples a second, or --time-column"
            )
        max_rows = min(limits.MAX_ROWS, int((rate or 1e6) * limits.MAX_SECONDS) + 1)
        self._refuse_early_if_long(table, clocks[sensors[0]], max_rows)
        wanted = [*filter(None, clocks.values()), *(c for one in sensors for c in one.columns)]
        indices = list(dict.fromkeys(column.index for column in wanted))
        places = {one: [indices.index(column.index) for column in one.columns] for one in sensors}
        rows = table.load(indices, max_rows)
        rows.values[np.abs(rows.values) > 1e30] = np.nan
        # Channels with clocks of their own end early beside a faster one, in blanks or in zeros.
        for own in (one for one in sensors if one.own_clock):
            cells = [indices.index(own.clocks[0].index), *places[own]]
            filled = np.append(np.nan_to_num(rows.values[::-1, cells]).any(axis=1), True)
            rows.values[len(rows.values) - filled.argmax() :, cells] = np.nan
        where = f" in {table.name}" if len(sensors) < len(self.plan.sensors) else ""
        if len(rows.values) < limits.MIN_SAMPLES:
            raise Unreadable(
                f"has too few samples{where} ({len(rows.values)}); record or export it again"
            )
        for one in (column for sensor in sensors for column in sensor.columns):
            if np.isnan(rows.values[:, indices.index(one.index)]).all():
                raise Unreadable(
                    f"its column {one.heading!r}{where} is empty, NaN or text; export it again"
                )
        if rows.cut_off:
            self.warnings.append(f"dropped the last line{where}, which is cut off")
        if rows.text_lines:
            self.warnings.append(f"skipped {rows.text_lines} line(s) of text{where}")
        timed = filter(None, dict.fromkeys(clocks.values()))
        times: dict[Column | None, np.ndarray] = {None: self._counted(rate, rows)} if rate else {}
        times |= {column: self._seconds(table, column, rows, indices) for column in timed}
        raw = [Series(times[clocks[one]], rows.values[:, places[one]]) for one in sensors]
        del rows
        for sensor, series in zip(sensors, raw, strict=True) if self.options.columns else ():
            series.values[:, [one.heading.startswith("-") for one in sensor.columns]] *= -1
        usable = self._usable_rows(raw, where, sensors[0].own_clock)
        raw = [one if keep.all() else one.take(keep) for one, keep in zip(raw, usable, strict=True)]
        if self.plan.format.held or any(not np.array_equal(raw[0].time, one.time) for one in raw):
            return {
                sensor: self._tidy(one, sensor) for sensor, one in zip(sensors, raw, strict=True)
            }
        joint = Series(raw[0].time, np.hstack([one.values for one in raw]))
        del raw
        joint = self._tidy(joint, sensors[0])
        each = np.hsplit(joint.values, len(sensors))
        return {one: Series(joint.time, values) for one, values in zip(sensors, each, strict=True)}

    def _clock_column(self, table: Table, candidates: tuple[Column, ...]) -> Column | None:
        if len(candidates) < 2:
            return next(iter(candidates), None)
        values, _ = table.first_rows([one.index for one in candidates])
        stamps = dict(zip(candidates, values.T, strict=True))
        return clock_choice.best(
            stamps, lambda one, values: self._time_unit(table, one, values, [])
        )

    def _time_unit(
        self, table: Table, column: Column, stamps: np.ndarray, notes: list[str]
    ) -> Unit:
        if clock_choice.evenness(stamps) is None:
            raise Unreadable(
                f"its column {column.heading!r} holds no advancing time; "
                "pass --rate with the samples a second, or --time-column"
            )
        if column.index in table.stamps:
            return Unit("text", 1.0, "a date or time of day")
        claims = units.stated(column.unit, (self.plan.format.time_unit,), TIME_UNITS)
        return self.options.time_unit or units.time_unit(stamps, claims, notes)

    def _refuse_early_if_long(self, table: Table, column: Column | None, max_rows: int) -> None:
        if not table.is_large:
            return
        values, count = table.first_rows([column.index if column else 0])
        if count > 1.05 * max_rows:
            raise OverLimit(f"has about {count:,.0f} rows, over the limit of {max_rows:,}")
        if column is None:
            return
        stamps = clock.unwrap(values[np.isfinite(values)])
        try:
            scale = self._time_unit(table, column, stamps, []).scale
        except Unreadable:
            return  # the whole column will tell
        # Its size gives its length roughly. Its ends give it exactly, unless the clock was set.
        seconds = count * clock.typical_step(np.sort(stamps)) * scale
        ends = table.ends(column.index)
        if ends and min(map(len, ends)) >= limits.MIN_SAMPLES:
            span = (clock.median(ends[1]) - clock.median(ends[0])) * scale
            limits.check_duration(span if 0.5 < span / seconds < 2 else 0)
        limits.check_duration(seconds if seconds > 1.25 * limits.MAX_SECONDS else 0)

    def _seconds(self, table: Table, column: Column, rows: Rows, indices: list[int]) -> np.ndarray:
        time = rows.values[:, indices.index(column.index)].copy()
        known = np.isfinite(time)
        time[known] = clock.unwrap(time[known])
        unit = self._time_unit(table, column, time[known], self.warnings)
        time *= unit.scale
        self.clocks.append(f"{column.heading} in {unit}")
        self._first_stamps.append(time[known.argmax()])
        return time

    def _counted(self, rate: float, rows: Rows) -> np.ndarray:
        self.clocks.append(f"{rate:g} Hz ({'--rate' if self.options.rate else 'from the title'})")
        self._first_stamps.append(0.0)
        breaks = np.zeros(len(rows.values))
        breaks[_separate_captures(rows)] = clock.BREAK
        return np.arange(len(breaks)) / rate + np.cumsum(breaks)

    def _usable_rows(self, sensors: list[Series], where: str, own_clocks: bool) -> list[np.ndarray]:
        whole = [np.isfinite(one.values).all(axis=1) & np.isfinite(one.time) for one in sensors]
        if all(keep.all() for keep in whole):
            return whole
        some_sensor = np.any(whole, axis=0)
        spoilt = np.zeros(len(some_sensor), bool)
        by_turns = False
        for one, keep in zip(sensors, whole, strict=True):
            # Some loggers give each sensor rows of its own and leave the other cells empty.
            absent = np.isnan(one.values).all(axis=1) & (
                some_sensor | own_clocks & np.isnan(one.time)
            )
            longest = np.diff(np.flatnonzero(keep), prepend=-1, append=len(keep)).max()
            takes_turns = own_clocks or (absent.mean() > 0.2 and longest < min(100, len(keep) / 5))
            spoilt |= ~keep & ~absent if takes_turns else ~keep
            by_turns |= takes_turns
        count, total = int(spoilt.sum()), len(spoilt)
        what = f"{count} of {total} rows{where} with a missing or unreadable value"
        if count > max(2, _SPOILT_SHARE * total) or total - count < limits.MIN_SAMPLES:
            raise Unreadable(
                f"has {what} (NaN, empty or text), from data row {spoilt.argmax() + 1} on; "
                "export it again, or delete those rows"
            )
        if count:
            self.warnings.append(f"dropped {what}, the first being data row {spoilt.argmax() + 1}")
        return whole if by_turns else [~spoilt] * len(sensors)

    def _tidy(self, series: Series, sensor: Sensor) -> Series:
        held = self.plan.format.held
        if held and len(series):
            series = clock.without_held(series)
        if len(series) < limits.MIN_SAMPLES:
            raise Unreadable(f"has too few {sensor.role} samples; record for longer")
        before = len(self.warnings)
        series = clock.in_order(series, self.warnings, held or sensor.own_clock)
        self.repaired |= len(self.warnings) > before
        return series


def _separate_captures(rows: Rows) -> np.ndarray:
    """The rows after empty lines, if the signal jumps there: then time passed unrecorded."""
    pauses = np.unique(np.array(rows.pauses, int))
    pauses = pauses[(pauses > 4) & (pauses < len(rows.values) - 4)]
    if not len(pauses):
        return pauses
    jumps, _ = clock.jumpiness(rows.values, pauses[:1000])
    return pauses if np.median(jumps) > (1.5 if len(pauses) > 2 else 3) else pauses[:0]

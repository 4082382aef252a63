"""Lines of text from a board, in the styles that a saved serial log may have."""

import math
import re

import numpy as np

from sclair_edge.readers import clock_choice, units
from sclair_edge.readers.cells import number
from sclair_edge.readers.clock import typical_step, unwrap
from sclair_edge.readers.columns import ACC_UNITS, GYRO_UNITS, TIME_UNITS, Column
from sclair_edge.readers.layout import split
from sclair_edge.readers.limits import Unreadable
from sclair_edge.readers.options import Options
from sclair_edge.readers.plan import Plan, make_plan
from sclair_edge.readers.sources import TextFile
from sclair_edge.readers.table import TextTable

FEWEST_LINES = 20


class LineFormat:
    """Learnt from a board's first lines. `pace` is how many of them came in a second."""

    def __init__(self, lines: list[str], pace: float, options: Options) -> None:
        device = re.escape(options.device or "")
        self._device = re.compile(rf"(?<![^\W_]){device}(?![^\W_])" if device else "", re.I)
        file = TextFile.holding("serial", "\n".join([*lines, ""]))
        plan = make_plan([file], [], options)
        table = plan.acc.table
        if table is not plan.gyro.table or not isinstance(table, TextTable):
            raise Unreadable(
                "sends its sensors apart or as JSON; print ax,ay,az,gx,gy,gz on a line"
            )
        self._layout = table.layout
        self._time = _clock(plan)
        self._stamps, self._wrapped = np.empty(0), 0.0
        self._gravity = plan.gravity is not None
        self._columns = [column.index for sensor in plan.sensors for column in sensor.columns]
        self._signs = [
            -1 if options.columns and one.heading[0] == "-" else 1
            for sensor in plan.sensors
            for one in sensor.columns
        ]
        if not (self._time or options.rate or 10 <= pace <= 2000):
            raise Unreadable("sends no times and keeps no steady pace; pass --rate")
        self._step, self._count = 1 / (options.rate or max(pace, 1)), 0
        time, acc, _ = self._parse(lines)
        if len(time) < FEWEST_LINES / 2:
            raise Unreadable("sends too few readable lines; print ax,ay,az,gx,gy,gz on each")

        self._tick = self._step
        if self._time:
            time = unwrap(time)
            claims = units.stated(self._time.unit, (), TIME_UNITS)
            self._tick = (options.time_unit or units.time_unit(time, claims, [])).scale
            self._step = typical_step(np.sort(time)) * self._tick
        claims = units.stated(plan.acc.columns[0].unit, (), ACC_UNITS)
        acc_unit = units.acc_unit(acc, self._step, options.acc_unit, claims, [])
        # A resting gyroscope cannot show its unit. Arduino's libraries give g with deg/s, and
        # Adafruit's m/s² with rad/s.
        usual = {"m/s2": "rad/s", "g": "deg/s"}.get(acc_unit.name)
        claims = units.stated(plan.gyro.columns[0].unit, (usual,), GYRO_UNITS)
        gyro_unit = options.gyro_unit or next(iter(claims), None)
        if gyro_unit is None:
            raise Unreadable("leaves its gyroscope's unit open; pass --gyro-unit")
        self._acc_scale = acc_unit.scale * (-1 if options.acc_sign == "apple" else 1)
        self.gyro_unit = gyro_unit
        self.remark = (
            f"Read as {acc_unit.name} and {gyro_unit.name} at {1 / self._step:.0f} Hz; "
            "--acc-unit, --gyro-unit and --rate overrule this."
        )

    def rows(self, lines: list[str], after: float = 0.0) -> np.ndarray:
        """Rows of (time, acc, gyro). `after` is a silence before them, which no count shows."""
        self._count += round(after / self._step)
        time, acc, gyro = self._parse(lines)
        time = self._unwrapped(time)
        return np.column_stack(
            [time * self._tick, acc * self._acc_scale, gyro * self.gyro_unit.scale]
        )

    def _unwrapped(self, time: np.ndarray) -> np.ndarray:
        stamps = np.append(self._stamps, time)
        added = self._wrapped + unwrap(stamps) - stamps
        self._stamps = stamps[-FEWEST_LINES:]
        self._wrapped = added[-len(self._stamps)] if len(stamps) else 0.0
        return (stamps + added)[len(stamps) - len(time) :]

    def _parse(self, lines: list[str]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        layout, rows = self._layout, []
        for line in filter(self._device.search, lines):
            cells = split(layout.tidy(line), layout.delimiter)
            if len(cells) == layout.width:
                values = [self._number(cells, at) for at in self._columns]
                time = self._number(cells, self._time.index) if self._time else self._count
                if all(map(math.isfinite, [time, *values])):
                    rows.append([time, *values])
                    self._count += 1
        table = np.array(rows, dtype=np.float64).reshape(-1, 1 + len(self._columns))
        table[:, 1:] *= self._signs
        return table[:, 0], table[:, 1:4] + self._gravity * table[:, 4:7], table[:, -3:]

    def _number(self, cells: list[str], index: int) -> float:
        decimal = "," if index in self._layout.decimal_commas else "."
        return number(cells[index], decimal) if index < len(cells) else math.nan


def _clock(plan: Plan) -> Column | None:
    """The first that behaves like one."""
    clocks = plan.acc.clocks
    values = plan.acc.table.first_rows([one.index for one in clocks])[0].T if clocks else ()
    for column, stamps in zip(clocks, values, strict=True):
        if clock_choice.evenness(unwrap(stamps[np.isfinite(stamps)])) is not None:
            return column
    return None

"""What the user may say when the file does not."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from sclair_edge.errors import SclairError
from sclair_edge.motion.agreement import Fault
from sclair_edge.readers.columns import ACC_UNITS, GYRO_UNITS, TIME_UNITS, parse_heading, unit_named

SIGNS = ("android", "apple")


@dataclass(frozen=True)
class Unit:
    """`scale` takes a value to SI, and `why` says how we know."""

    name: str
    scale: float
    why: str

    def __str__(self) -> str:
        return f"{self.name} ({self.why})"


@dataclass(frozen=True)
class Options:
    rate: float | None
    acc_unit: Unit | None
    gyro_unit: Unit | None
    time_unit: Unit | None
    acc_sign: str | None
    time_column: str | None = None
    columns: tuple[str, ...] = ()
    device: str | None = None
    fault: Fault = field(default_factory=Fault)
    as_logged: bool = False


def parse_options(
    rate: float | None = None,
    acc_unit: str | None = None,
    gyro_unit: str | None = None,
    time_unit: str | None = None,
    acc_sign: str | None = None,
    time_column: str | None = None,
    columns: str | Sequence[str] | None = None,
    device: str | None = None,
    mirrored: bool = False,
    gyro_lag: float | None = None,
    as_logged: bool = False,
) -> Options:
    if gyro_lag is not None and not abs(gyro_lag) <= 10:
        raise SclairError(f"--gyro-lag={gyro_lag:g} is no lag; give seconds, as in --gyro-lag=-0.2")
    if rate is not None and not 1 <= rate <= 100_000:
        raise SclairError(f"--rate={rate:g} is no sample rate; give it in Hz, as in --rate=119")
    if acc_sign is not None and acc_sign not in SIGNS:
        raise SclairError(f"--acc-sign={acc_sign} is unknown; choose android or apple")
    units = (
        _unit("--acc-unit", acc_unit, ACC_UNITS, "g/16384"),
        _unit("--gyro-unit", gyro_unit, GYRO_UNITS, "deg/s/16.4"),
        _unit("--time-unit", time_unit, TIME_UNITS, "s/32768"),
    )
    fault = Fault(mirrored, gyro_lag or 0.0)
    return Options(rate, *units, acc_sign, time_column, _columns(columns), device, fault, as_logged)


def _columns(given: str | Sequence[str] | None) -> tuple[str, ...]:
    if given is None:
        return ()
    names = tuple(name.strip() for name in (given.split(",") if isinstance(given, str) else given))
    if sum(parse_heading(0, name).is_motion for name in names) < 3:
        raise SclairError(
            f"--columns={','.join(names)} names no sensor; name the table's columns from the left, "
            "with _ for one to pass over, as in --columns=time,_,ax,ay,az,gx,gy,gz"
        )
    return names


def _unit(flag: str, text: str | None, known: dict[str, float], example: str) -> Unit | None:
    if text is None:
        return None
    counted = re.fullmatch(r"(.+)/(\d+\.?\d*)", text)
    name, counts = (counted[1], float(counted[2])) if counted else (text, 1.0)
    unit = unit_named(name)
    if unit is None or unit not in known or not 0 < counts < math.inf:
        raise SclairError(
            f"{flag}={text} is unknown; choose {', '.join(known)}, "
            f"or give the counts in one unit, as in {flag}={example}"
        )
    return Unit(text, known[unit] / counts, flag)

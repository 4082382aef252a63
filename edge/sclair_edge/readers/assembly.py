"""From each sensor's samples to a Recording: one clock, SI units, gravity and Android's sign."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sclair_edge.motion.agreement import Verdict, check
from sclair_edge.motion.recording import GRAVITY, Recording
from sclair_edge.readers import clock, findings, formats, quality, sensor_logger, units
from sclair_edge.readers.clock import Series
from sclair_edge.readers.columns import ACC_UNITS, GYRO_UNITS
from sclair_edge.readers.layout import MONITOR_TIME, UNNAMED
from sclair_edge.readers.limits import OverLimit, Unreadable
from sclair_edge.readers.loading import Loader
from sclair_edge.readers.options import Options, Unit
from sclair_edge.readers.plan import Plan, Sensor, make_plan
from sclair_edge.readers.sources import TextFile

_BETTER = 0.05  # how much more of the motion must be explained, to decide on a clock or --rate


class _Reading(NamedTuple):
    recording: Recording
    agreement: float
    sound_clock: bool


def assemble(files: list[TextFile], options: Options, source: str) -> Recording:
    """Where a clock and --rate differ, the motion decides, and else whether the clock is sound."""
    warnings: list[str] = []
    plan = make_plan(files, warnings, options)
    # A serial monitor stamps lines as they arrive, so a known rate is better.
    if options.rate and all(one.heading == MONITOR_TIME for one in plan.acc.clocks):
        plan = plan.without_clocks()
    if not options.rate or not plan.acc.clocks:
        return _read(plan, options, source, warnings).recording
    try:
        stamped = _read(plan, options, source, warnings.copy())
    except Unreadable:
        return _read(plan.without_clocks(), options, source, warnings).recording
    same_rate = abs(clock.typical_step(stamped.recording.time) * options.rate - 1) < 0.1
    if same_rate and stamped.sound_clock:
        return stamped.recording
    with suppress(Unreadable):
        warnings.append("went by --rate, not by the time column")
        counted = _read(plan.without_clocks(), options, source, warnings)
        if counted.agreement > stamped.agreement + (_BETTER if stamped.sound_clock else -_BETTER):
            return counted.recording
    ignored = "ignored --rate, which the time column contradicts; --time-column=none insists"
    return replace(
        stamped.recording, warnings=(ignored,) * (not same_rate) + stamped.recording.warnings
    )


def _read(plan: Plan, options: Options, source: str, warnings: list[str]) -> _Reading:
    loader = Loader(plan, options, warnings)
    try:
        acc, *gravity, gyro = loader.load()
    except Unreadable as problem:
        if plan.acc.table.has_header or isinstance(problem, OverLimit):
            raise
        raise Unreadable(f"{problem}; it has no header, which --columns can stand for") from None
    columns = "; ".join(", ".join(c.heading for c in sensor.columns) for sensor in plan.sensors)
    if not plan.acc.table.has_header:
        acc, gyro, columns = _by_gravity(acc, gyro, warnings)
    if not acc.values.any() and not gravity:
        raise Unreadable("its accelerometer reads zero throughout; check that it was switched on")
    acc, gyro = _in_one_unit(acc, plan.acc, ACC_UNITS), _in_one_unit(gyro, plan.gyro, GYRO_UNITS)
    steps = {
        "accelerometer": clock.typical_step(acc.time),
        "gyroscope": clock.typical_step(gyro.time),
    }
    added = False
    if gravity:
        acc, added = _with_gravity(acc, gravity[0], plan, warnings)

    acc_unit = _acc_unit(acc, added, plan, options, warnings)
    sign, why = _sign(plan, acc_unit, options)
    acc = _scaled(acc, -acc_unit.scale if sign == "apple" else acc_unit.scale)
    acc = quality.repair(acc, "accelerometer", 4 * GRAVITY, 100 * GRAVITY, warnings)
    guesses: list[str] = []
    guess = _gyro_unit(acc, gyro, plan, options, guesses)
    gyro = quality.repair(_scaled(gyro, guess.scale), "gyroscope", 5, 100, warnings)
    time, (acc_values, gyro_values), leader = clock.align([acc, gyro], warnings)

    verdict = check(time, *options.fault.undone(time, acc_values, gyro_values))
    _refuse_unproven_guesses(plan, options, verdict, acc_unit, guess)
    found = findings.Findings(verdict, options, guess)
    acc_values, gyro_values = found.fault.undone(time, acc_values, gyro_values)
    warnings += (guesses if found.gyro_unit is guess else []) + found.warnings
    warnings += quality.clipping(acc.values, "accelerometer", 1.9 * GRAVITY, "m/s²")
    warnings += quality.clipping(gyro.values * found.fault.gain, "gyroscope", 2.1, "rad/s")
    rates = {sensor: 1 / step for sensor, step in steps.items()}
    timing = "; ".join(dict.fromkeys(loader.clocks))
    if leader < 0:
        rates = {"recording": rates["gyroscope"]}
    else:
        each = " and ".join(f"{sensor} at {rate:.4g} Hz" for sensor, rate in rates.items())
        timing += f"; {each}, aligned on the {list(rates)[leader]}"
    warnings += quality.doubts(time, acc_values, gyro_values, rates)
    if max(rates.values()) > clock.FASTEST_RATE and not verdict.convincing:
        fastest = f"{max(rates.values()):.0f} Hz"
        warnings.append(f"runs at {fastest}; if not, pass --rate, --time-unit or --time-column")
    understood = {
        "format": plan.format.name,
        "files": ", ".join(dict.fromkeys(sensor.table.name for sensor in plan.sensors)),
        "columns": columns,
        "units": f"{acc_unit} and {found.gyro_unit}",
        "sign": ("Apple's, turned round" if sign == "apple" else "Android's") + f" ({why})",
        "gravity": "added from the gravity columns" if added else "included in the acceleration",
        "clock": timing,
        "sensors": found.summary,
    }
    said = tuple(dict.fromkeys(warnings))
    recording = Recording(
        time, acc_values, gyro_values, source, understood, said, found.fault.mirrored
    )
    sound = not loader.repaired and bool(np.diff(time).max() <= clock.GAP)
    return _Reading(recording, verdict.explained - (verdict.sure.gain != 1), sound)


def _refuse_unproven_guesses(
    plan: Plan, options: Options, verdict: Verdict, acc_unit: Unit, gyro_unit: Unit
) -> None:
    """Some guesses are too bold to go on with, unless the two sensors confirm them."""
    table = plan.acc.table
    if not table.has_header and table.columns[-1].heading == UNNAMED and not verdict.convincing:
        raise Unreadable(
            f"has {len(table.columns)} columns and no header; name them from the left, "
            "as in --columns=time,_,ax,ay,az,gx,gy,gz"
        )
    rescaled = verdict.sure.gain != 1 and not options.as_logged
    beside_counts = (
        acc_unit.why == units.COUNTS and not options.gyro_unit and not verdict.convincing
    )
    if not rescaled and (gyro_unit.why == units.COUNTS or beside_counts):
        raise Unreadable(
            "its gyroscope is in raw counts, and the motion leaves their size open; pass "
            "--gyro-unit with the counts in 1 deg/s: deg/s/131 at ±250 deg/s, deg/s/16.4 at ±2000"
        )


def _scaled(series: Series, scale: float | np.ndarray) -> Series:
    return Series(series.time, series.values * scale)


def _in_one_unit(series: Series, sensor: Sensor, known: dict[str, float]) -> Series:
    """Bring y and z to the unit of x, should their headings differ."""
    scales = [known.get(column.unit or "") for column in sensor.columns]
    if None in scales or len(set(scales)) == 1:
        return series
    return _scaled(series, np.array(scales) / np.array(scales)[0])


def _header_unit(sensor: Sensor) -> str | None:
    return next((column.unit for column in sensor.columns if column.unit), None)


def _by_gravity(first: Series, second: Series, warnings: list[str]) -> tuple[Series, Series, str]:
    """Without a header, the accelerometer is the three columns that show gravity."""
    step = clock.typical_step(first.time)
    shows = [bool(units.unit_of_gravity(one.values, step)) for one in (first, second)]
    swapped = shows == [False, True]
    order = "gx, gy, gz, ax, ay, az" if swapped else "ax, ay, az, gx, gy, gz"
    warnings.append(f"has no header; took the columns for {order}")
    return (second, first, order) if swapped else (first, second, order)


def _with_gravity(
    acc: Series, gravity: Series, plan: Plan, warnings: list[str]
) -> tuple[Series, bool]:
    assert plan.gravity
    time, (motion, down), _ = clock.align([acc, gravity], warnings)
    if plan.acc.role == formats.ACC:
        # Beside a gravity column, "acceleration" may mean either; with gravity it leans along it.
        along = np.einsum("ij,ij->i", motion, down)
        sizes = np.linalg.norm(motion, axis=1) * np.linalg.norm(down, axis=1)
        if abs(clock.median(along)) > 0.7 * clock.median(sizes):
            return acc, False
    ours, theirs = (ACC_UNITS.get(_header_unit(one) or "") for one in (plan.acc, plan.gravity))
    return Series(time, motion + down * (theirs / ours if ours and theirs else 1)), True


def _logger_sensor(plan: Plan) -> str:
    """Sensor Logger's name for where the acceleration came from."""
    if plan.format is formats.SENSOR_LOGGER_WATCH:
        return "wristmotion"
    names = ("totalacceleration", "accelerometeruncalibrated", "accelerometer")
    return next(name for name in names if name in plan.acc.stem)


def _acc_unit(acc: Series, added: bool, plan: Plan, options: Options, warnings: list[str]) -> Unit:
    step, settings = clock.typical_step(acc.time), plan.settings
    expected = plan.format.acc_units
    # Before version 1.63 of the app a watch ignored the setting, so its unit has to tell.
    if settings and plan.format is not formats.SENSOR_LOGGER_WATCH:
        expected = (settings.acc_unit(_logger_sensor(plan)),)
    claims = units.stated(_header_unit(plan.acc), expected, ACC_UNITS)
    # ROS calls its accelerometer linear_acceleration, gravity and all.
    if plan.acc.role == formats.LINEAR and not added and not options.acc_unit:
        level, share = units.gravity_level(acc.values, step)
        if share < 0.8 or abs(level / GRAVITY - 1) > 0.2:
            raise Unreadable(
                f"its acceleration ({plan.acc.table.name}) has no gravity in it, so up cannot be "
                "told from down; record the accelerometer with gravity, or gravity beside it"
            )
    given = options.acc_unit
    if given and not options.as_logged:
        level, share = units.gravity_level(acc.values, step)
        wrong = share > 0.9 and not 0.62 < level * given.scale / GRAVITY < 1.6
        if wrong and (name := units.unit_of_gravity(acc.values, step)):
            warnings.append(f"gravity shows --acc-unit={name}, not {given.name}; read it so")
            return units.acc_unit(acc.values, step, None, [], [])
    return units.acc_unit(acc.values, step, given, claims, warnings)


def _sign(plan: Plan, unit: Unit, options: Options) -> tuple[str, str]:
    if options.acc_sign:
        return options.acc_sign, "--acc-sign"
    if plan.format.sign:
        assumed = plan.format in (formats.GENERIC, formats.EDGE_IMPULSE)
        return plan.format.sign, "assumed; see --acc-sign" if assumed else "from the format"
    sign = sensor_logger.sign_without_settings(_logger_sensor(plan), unit.name)
    if plan.settings and sign != "apple":
        return plan.settings.sign, "from Metadata.csv"
    if sign:
        return sign, "from the sensor and its unit"
    raise Unreadable(
        "has no Metadata.csv that gives the sign of its acceleration; add the app's own, or pass "
        "--acc-sign=apple (an iPhone with Standardise off) or --acc-sign=android"
    )


def _gyro_unit(
    acc: Series, gyro: Series, plan: Plan, options: Options, warnings: list[str]
) -> Unit:
    if options.gyro_unit and options.as_logged:
        return options.gyro_unit
    claims = units.stated(_header_unit(plan.gyro), (plan.format.gyro_unit,), GYRO_UNITS)
    claims = [options.gyro_unit] if options.gyro_unit else claims
    time, (acc_values, gyro_values), _ = clock.align([acc, gyro], [])
    return units.gyro_unit(acc_values, gyro_values, clock.typical_step(time), claims, warnings)

"""From each sensor's samples to a Recording: one clock, SI units, gravity and Android's sign."""

from __future__ import annotations

import numpy as np

from sclair_edge.motion.recording import GRAVITY, Recording
from sclair_edge.readers import clock, formats, quality, sensor_logger, units
from sclair_edge.readers.clock import Series
from sclair_edge.readers.columns import ACC_UNITS, GYRO_UNITS
from sclair_edge.readers.limits import Unreadable
from sclair_edge.readers.loading import Loader
from sclair_edge.readers.options import Options, Unit
from sclair_edge.readers.plan import Plan, Sensor, make_plan
from sclair_edge.readers.sources import TextFile


def assemble(files: list[TextFile], options: Options, source: str) -> Recording:
    warnings: list[str] = []
    plan = make_plan(files, warnings)
    loader = Loader(plan, options, warnings)
    acc, *gravity, gyro = loader.load()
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
    gyro_unit = options.gyro_unit or _gyro_unit(acc, gyro, acc_unit, plan, warnings)
    gyro = quality.repair(_scaled(gyro, gyro_unit.scale), "gyroscope", 5, 100, warnings)
    warnings += quality.clipping(acc.values, "accelerometer", 1.9 * GRAVITY, "m/s²")
    warnings += quality.clipping(gyro.values, "gyroscope", 2.1, "rad/s")

    time, (acc_values, gyro_values), leader = clock.align([acc, gyro], warnings)
    rates = {sensor: 1 / step for sensor, step in steps.items()}
    timing = "; ".join(dict.fromkeys(loader.clocks))
    if leader < 0:
        rates = {"recording": rates["gyroscope"]}
    else:
        each = " and ".join(f"{sensor} at {rate:.4g} Hz" for sensor, rate in rates.items())
        timing += f"; {each}, aligned on the {list(rates)[leader]}"
    warnings += quality.doubts(time, acc_values, gyro_values, rates)
    understood = {
        "format": plan.format.name,
        "files": ", ".join(dict.fromkeys(sensor.table.name for sensor in plan.sensors)),
        "columns": columns,
        "units": f"{acc_unit} and {gyro_unit}",
        "sign": ("Apple's, turned round" if sign == "apple" else "Android's") + f" ({why})",
        "gravity": "added from the gravity columns" if added else "included in the acceleration",
        "clock": timing,
    }
    return Recording(
        time, acc_values, gyro_values, source, understood, tuple(dict.fromkeys(warnings))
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
    expected = (settings.acc_unit(_logger_sensor(plan)),) if settings else plan.format.acc_units
    claims = units.stated(_header_unit(plan.acc), expected, ACC_UNITS)
    # ROS calls its accelerometer linear_acceleration, gravity and all.
    if plan.acc.role == formats.LINEAR and not added and not options.acc_unit:
        level, share = units.gravity_level(acc.values, step)
        if share < 0.8 or abs(level / GRAVITY - 1) > 0.2:
            raise Unreadable(
                f"its acceleration ({plan.acc.table.name}) has no gravity in it, so up cannot be "
                "told from down; record the accelerometer with gravity, or gravity beside it"
            )
    return units.acc_unit(acc.values, step, options.acc_unit, claims, warnings)


def _sign(plan: Plan, unit: Unit, options: Options) -> tuple[str, str]:
    if options.acc_sign:
        return options.acc_sign, "--acc-sign"
    if plan.format.sign:
        assumed = plan.format in (formats.GENERIC, formats.EDGE_IMPULSE)
        return plan.format.sign, "assumed; see --acc-sign" if assumed else "from the format"
    if plan.settings:
        return plan.settings.sign, "from Metadata.csv"
    if sign := sensor_logger.sign_without_settings(_logger_sensor(plan), unit.name):
        return sign, "from the sensor and its unit"
    raise Unreadable(
        "has no Metadata.csv that gives the sign of its acceleration; add the app's own, or pass "
        "--acc-sign=apple (an iPhone with Standardise off) or --acc-sign=android"
    )


def _gyro_unit(acc: Series, gyro: Series, acc_unit: Unit, plan: Plan, warnings: list[str]) -> Unit:
    # Arduino's own IMU libraries give g with deg/s; Adafruit's give m/s² with rad/s.
    arduino = plan.format is formats.SERIAL and acc_unit.name == "g"
    claims = units.stated(_header_unit(plan.gyro), (plan.format.gyro_unit,), GYRO_UNITS)
    time, (acc_values, gyro_values), _ = clock.align([acc, gyro], [])
    try:
        return units.gyro_unit(acc_values, gyro_values, clock.typical_step(time), claims, warnings)
    except Unreadable:
        if not arduino or claims or np.abs(gyro_values).max() > 40:
            raise
        return units.stated(None, ("deg/s",), GYRO_UNITS)[0]

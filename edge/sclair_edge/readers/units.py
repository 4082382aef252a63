"""Settling units: a flag, else the header, else the format, else a signal that leaves no doubt."""

import numpy as np

from sclair_edge.motion.agreement import FASTEST_TURN, evidence, peak_rate
from sclair_edge.motion.recording import GRAVITY
from sclair_edge.readers.clock import median, typical_step
from sclair_edge.readers.columns import ACC_UNITS, GYRO_UNITS, TIME_UNITS
from sclair_edge.readers.limits import Unreadable
from sclair_edge.readers.options import Unit
from sclair_edge.readers.quality import garbage

_HEADER, _FORMAT, _SIGNAL = "from the header", "from the format", "from the signal"
COUNTS = "raw counts"  # the `why` of a unit that is no standard one
_GYRO_SCALES = {
    **{name: GYRO_UNITS[name] for name in ("rad/s", "deg/s", "mdeg/s")},
    **{f"deg/s/{n}": GYRO_UNITS["deg/s"] / n for n in (10, 16.4, 32.8, 65.5, 100, 131, 262)},
}


def stated(header: str | None, defaults: tuple[str | None, ...], known: dict) -> list[Unit]:
    """The units that the file claims to be in."""
    if header and header in known:
        return [Unit(header, known[header], _HEADER)]
    return [Unit(name, known[name], _FORMAT) for name in defaults if name and not header]


def _inferred(name: str, known: dict, claims: list[Unit], flag: str, warnings: list[str]) -> Unit:
    if claims:
        warnings.append(
            f"{flag.removeprefix('--').removesuffix('-unit')} values are plainly in {name}, "
            f"not {claims[0].name}, and were read so; pass {flag} to overrule this"
        )
    return Unit(name, known[name], _SIGNAL)


def time_unit(stamps: np.ndarray, claims: list[Unit], warnings: list[str]) -> Unit:
    """Units lie 1000 apart and usable rates do not, so the rate gives the unit away."""
    step = typical_step(np.sort(stamps))
    if step <= 0:
        raise Unreadable("its time never advances; pass --rate with the samples a second")
    if claims and 5e-5 < step * claims[0].scale < 1:
        return claims[0]
    for name, scale in TIME_UNITS.items():
        since_1970 = 9e8 < median(stamps) * scale < 4e9 and 5e-5 < step * scale < 1
        # A step of exactly 1 may be a count of rows.
        if since_1970 or (4e-4 < step * scale <= 0.25 and step != 1):
            return _inferred(name, TIME_UNITS, claims, "--time-unit", warnings)
    raise Unreadable(
        f"its time advances by {step:.3g} a sample, which leaves the unit open; "
        "pass --time-unit (s, ms, us, ns), or --rate with the samples a second"
    )


def _without_spikes(values: np.ndarray) -> np.ndarray:
    """The median of each three in a row. A column at a time, since this is the peak of memory."""
    medians = np.empty_like(values[2:])
    for column, out in zip(values.T, medians.T, strict=True):
        before, here, after = column[:-2], column[1:-1], column[2:]
        np.maximum(np.minimum(before, here), np.minimum(np.maximum(before, here), after), out=out)
    return medians


def _norms(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))


def _block_means(values: np.ndarray, size: float) -> np.ndarray:
    count = max(1, int(len(values) / max(size, 1)))
    starts = np.arange(count + 1) * len(values) // count
    return np.add.reduceat(values, starts[:-1]) / np.diff(starts)[:, None]


def gravity_level(acc: np.ndarray, step: float) -> tuple[float, float]:
    """The size of what remains when motion is averaged out, and its share of the whole signal."""
    acc = _without_spikes(acc)
    sizes = _norms(acc)
    size = median(sizes)
    # A turning wrist averages gravity away too, but unlike motion gravity keeps its size.
    if (np.abs(sizes - size) < 0.1 * size).mean() > 0.5:
        return size, 1.0
    sound = np.clip(acc[sizes <= 16 * size], -5 * size, 5 * size)  # the rest is garbage
    level = median(_norms(_block_means(sound, 1 / step)))
    return level, level / size if size else 0.0


def unit_of_gravity(acc: np.ndarray, step: float) -> str | None:
    """The unit in which this signal is unmistakably 1 g and some motion."""
    level, share = gravity_level(acc, step)
    for name, scale in ACC_UNITS.items():
        # Acceleration without gravity, in m/s², often averages about 1 too, but not steadily.
        low, high, steady = (0.75, 1.4, 0.75) if name == "g" else (0.6, 1.6, 0.5)
        if low < level * scale / GRAVITY < high and share > steady:
            return name
    if share < 0.75 or level < 50:
        return None
    nearest = 2.0 ** round(np.log2(level))
    return f"g/{nearest if abs(level / nearest - 1) < 0.12 else level:.0f}"


def acc_unit(
    acc: np.ndarray, step: float, given: Unit | None, claims: list[Unit], warnings: list[str]
) -> Unit:
    level, share = gravity_level(acc, step)
    for unit in [given] if given else claims:
        in_g = level * unit.scale / GRAVITY
        if given or 0.35 < in_g < 3.4:
            if not 0.7 < in_g < 1.6:
                warnings.append(
                    f"the acceleration averages {in_g:.2g} g, not 1 g; "
                    "check that it includes gravity, and its unit (--acc-unit)"
                )
            return unit
    name = unit_of_gravity(acc, step)
    if name and name in ACC_UNITS:
        return _inferred(name, ACC_UNITS, claims, "--acc-unit", warnings)
    if name:
        warnings.append(f"the acceleration is in raw counts; read it as --acc-unit={name}")
        return Unit(name, GRAVITY / float(name[2:]), COUNTS)
    if share > 0.75 and level > 1.4:
        raise Unreadable(
            f"its accelerometer reads about {level:.4g} for 1 g, which is no unit we know; "
            f"pass --acc-unit, for raw counts as in --acc-unit=g/{level:.3g}"
        )
    raise Unreadable(
        "its acceleration has no gravity in it, so up cannot be told from down; record the "
        "accelerometer with gravity, or gravity beside it (--acc-unit reads it regardless)"
    )


def gyro_unit(
    acc: np.ndarray, gyro: np.ndarray, step: float, claims: list[Unit], warnings: list[str]
) -> Unit:
    """A first guess, for the check of the sensors to correct. `acc` and `gyro` share a clock."""
    sound = ~garbage(gyro, "gyroscope")
    gyro, acc, degree = _without_spikes(gyro[sound]), acc[sound], GYRO_UNITS["deg/s"]
    peak = peak_rate(gyro)
    if claims and peak * claims[0].scale < FASTEST_TURN:
        return claims[0]
    if peak * degree >= FASTEST_TURN:
        # So much too small that the check cannot take it for near enough.
        return Unit(COUNTS, 0.2 / peak, COUNTS)
    degrees = peak >= FASTEST_TURN
    if 1 < peak < FASTEST_TURN:
        time, acc, gyro = np.arange(len(gyro)) * step, acc[1:-1], np.clip(gyro, -peak, peak)
        degrees = (radians := evidence(time, acc, gyro)) < 0 and radians < evidence(
            time, acc, gyro * degree
        )
    return _inferred("deg/s" if degrees else "rad/s", GYRO_UNITS, claims, "--gyro-unit", warnings)


def gyro_unit_near(scale: float) -> Unit:
    """The unit or common range whose scale is about this, named as --gyro-unit takes it."""
    name = min(_GYRO_SCALES, key=lambda name: abs(np.log(_GYRO_SCALES[name] / scale)))
    if abs(np.log(_GYRO_SCALES[name] / scale)) < 0.25:
        return Unit(name, _GYRO_SCALES[name], _SIGNAL)
    name = "rad/s" if scale > 0.05 else "deg/s"
    counts = np.format_float_positional(GYRO_UNITS[name] / scale, 2, fractional=False, trim="-")
    return Unit(f"{name}/{counts}", GYRO_UNITS[name] / float(counts), _SIGNAL)

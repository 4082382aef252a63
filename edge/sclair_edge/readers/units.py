"""Settling units: a flag, else the header, else the format, else a signal that leaves no doubt."""

from __future__ import annotations

import numpy as np

from sclair_edge.motion.recording import GRAVITY
from sclair_edge.readers.clock import median, typical_step
from sclair_edge.readers.columns import ACC_UNITS, GYRO_UNITS, TIME_UNITS
from sclair_edge.readers.limits import Unreadable
from sclair_edge.readers.options import Unit

_HEADER, _FORMAT, _SIGNAL = "from the header", "from the format", "from the signal"
_FASTEST_TURN = 40.0  # rad/s; common gyroscopes end at 35, which is 2000 deg/s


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
    before, here, after = values[:-2], values[1:-1], values[2:]
    return np.maximum(np.minimum(before, here), np.minimum(np.maximum(before, here), after))


def _norms(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))


def _block_means(values: np.ndarray, size: float) -> np.ndarray:
    count = max(1, int(len(values) / max(size, 1)))
    starts = np.arange(count + 1) * len(values) // count
    return np.add.reduceat(values, starts[:-1]) / np.diff(starts)[:, None]


def gravity_level(acc: np.ndarray, step: float) -> tuple[float, float]:
    """The size of what remains when motion is averaged out, and its share of the whole signal."""
    acc = _without_spikes(acc)
    size = median(_norms(acc))
    level = median(_norms(_block_means(np.clip(acc, -5 * size, 5 * size), 1 / step)))
    return level, level / size if size else 0.0


def unit_of_gravity(acc: np.ndarray, step: float) -> str | None:
    """The unit in which this signal is unmistakably 1 g and some motion."""
    level, share = gravity_level(acc, step)
    for name, scale in ACC_UNITS.items():
        # Acceleration without gravity, in m/s², often averages about 1 too, but not steadily.
        low, high, steady = (0.75, 1.4, 0.75) if name == "g" else (0.6, 1.6, 0.5)
        if low < level * scale / GRAVITY < high and share > steady:
            return name
    return None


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
    if name := unit_of_gravity(acc, step):
        return _inferred(name, ACC_UNITS, claims, "--acc-unit", warnings)
    if share > 0.75 and level > 1.4:
        raise Unreadable(
            f"its accelerometer reads about {level:.4g} for 1 g, which is no unit we know; "
            f"pass --acc-unit, for raw counts as in --acc-unit=g/{2 ** round(np.log2(level))}"
        )
    raise Unreadable(
        "its acceleration has no gravity in it, so up cannot be told from down; record the "
        "accelerometer with gravity, or gravity beside it (--acc-unit reads it regardless)"
    )


def _tilt_per_turn(acc: np.ndarray, gyro: np.ndarray, step: float) -> float | None:
    """How fast gravity swings in the sensor, in rad/s, for each unit that the gyroscope shows.

    About 1 for rad/s and 1/57 for deg/s. None when the recording is too short to tell.
    """
    span = min(0.25, len(acc) * step / 4)
    down, turn = _block_means(acc, span / step), _block_means(gyro, span / step)
    if len(down) < 3:
        return None
    down /= np.maximum(_norms(down), 1e-12)[:, None]
    swing = _norms(np.diff(down, axis=0)).sum() / (len(acc) * step / len(down))
    turned = _norms(np.cross(turn[1:] + turn[:-1], down[1:] + down[:-1])).sum() / 4
    return float(swing / turned) if turned else None


def gyro_unit(
    acc: np.ndarray, gyro: np.ndarray, step: float, claims: list[Unit], warnings: list[str]
) -> Unit:
    """`acc` and `gyro` share a clock."""
    gyro = _without_spikes(gyro)
    rank = len(gyro) - 1 - min(max(3, len(gyro) // 1000), len(gyro) // 2)
    peak = float(np.partition(np.abs(gyro).max(axis=1), rank)[rank])
    claim = claims[0] if claims else None
    if claim and peak * claim.scale < 15 and (claim.name == "rad/s" or peak > 15):
        return claim
    gyro = np.clip(gyro, -peak, peak)
    tilt = _tilt_per_turn(_without_spikes(acc), gyro, step)
    degrees = tilt is not None and tilt < 0.1
    radians = tilt is not None and tilt > 0.25 and peak < _FASTEST_TURN
    if claim and peak * claim.scale < _FASTEST_TURN:
        if claim.name == "rad/s" and not radians:
            warnings.append("the gyroscope may be in deg/s; if so pass --gyro-unit=deg/s")
        elif claim.name != "rad/s" and radians and peak > 1:
            warnings.append("the gyroscope may be in rad/s; if so pass --gyro-unit=rad/s")
        return claim
    # Raw counts are 16 to 131 to the deg/s, which leaves less tilt still.
    counts = peak * GYRO_UNITS["deg/s"] > _FASTEST_TURN or (peak > 500 and (tilt or 1) < 0.004)
    if not counts and (peak >= _FASTEST_TURN or (degrees and peak > 1)):
        return _inferred("deg/s", GYRO_UNITS, claims, "--gyro-unit", warnings)
    if not counts and (radians or peak <= 1):
        return _inferred("rad/s", GYRO_UNITS, claims, "--gyro-unit", warnings)
    raise Unreadable(
        f"its gyroscope peaks at {peak:.3g}, which leaves the unit open; "
        "pass --gyro-unit (rad/s, deg/s, or for raw counts as in deg/s/131)"
    )

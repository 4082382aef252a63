"""Which column is a sensor's clock: its heading and place propose, and its values decide."""

import re
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from sclair_edge.readers.clock import FASTEST_RATE, median, typical_step, unwrap
from sclair_edge.readers.columns import Column, squeeze
from sclair_edge.readers.formats import Format
from sclair_edge.readers.limits import MIN_SAMPLES, Unreadable
from sclair_edge.readers.options import Options, Unit
from sclair_edge.readers.table import Table

_TIME_WORDS = re.compile("time|stamp|since|reboot|^ts?(?=acc|gyr)|ts?$")
Sensors = dict[str, tuple[Column, ...]]


def candidates(
    table: Table, stem: str, sensors: Sensors, format: Format, options: Options
) -> tuple[tuple[Column, ...], bool]:
    """For the sensor `stem` among the table's `sensors`, and whether they are for it alone."""
    if options.time_column is not None:
        return _named(table, options.time_column), False
    clocks = [one for one in table.columns if one.is_time or one.index in table.stamps]
    # A sensor's own clock is of use only if every sensor in the table has one.
    for own in (_by_name(clocks, sensors), _by_place(clocks, sensors)):
        if own:
            return (own[stem],), True
    # Times as text are often rounded, so a column of numbers comes first.
    clocks.sort(key=lambda one: one.index in table.stamps)
    ranked = (one for rule in format.clocks for one in clocks if re.fullmatch(rule, one.stem))
    return tuple(dict.fromkeys(ranked)), False


def _named(table: Table, name: str) -> tuple[Column, ...]:
    for spelling in (lambda one: squeeze(one.heading), lambda one: one.stem):
        if found := [one for one in table.columns if spelling(one) == squeeze(name)]:
            return tuple(found[:1])
    if name.lower() == "none":
        return ()
    others = ", ".join(one.heading for one in table.columns if not one.axis)[:120]
    raise Unreadable(f"has no column {name!r}; for --time-column choose from {others or 'none'}")


def _by_name(clocks: list[Column], sensors: Sensors) -> dict[str, Column]:
    """`Gyro Timestamp` belongs to `GyroX`, and to `gx`."""
    owners = {_TIME_WORDS.sub("", one.stem): one for one in reversed(clocks)}
    own = {
        stem: column
        for owner, column in owners.items()
        for stem in sensors
        if owner
        and (stem.startswith(owner) or (re.match("acc|gyr", owner) and owner.startswith(stem)))
    }
    return own if len(own) == len(sensors) else {}


def _by_place(clocks: list[Column], sensors: Sensors) -> dict[str, Column]:
    """As in `time,ax,ay,az,time,gx,gy,gz`, or with each time after its sensor."""
    at = {one.index: one for one in clocks}
    for beside in (lambda places: min(places) - 1, lambda places: max(places) + 1):
        places = {stem: beside([one.index for one in columns]) for stem, columns in sensors.items()}
        if len(places) > 1 and all(place in at for place in places.values()):
            return {stem: at[place] for stem, place in places.items()}
    return {}


def evenness(stamps: np.ndarray) -> float | None:
    """The share of steps that are about the usual one, or None if this is no clock at all."""
    steps = np.diff(stamps)
    ticks = steps[steps != 0]
    if len(stamps) < MIN_SAMPLES or not len(ticks):
        return None
    if len(ticks) < len(steps) / 150 and median(np.abs(ticks)) < 1:
        return None
    wanders = 0.3 < (ticks > 0).mean() < 0.7  # as a temperature does, or shuffled rows
    sizes = np.diff(np.sort(stamps)) if wanders else np.abs(steps)
    usual = median(sizes)
    share = float((np.abs(sizes - usual) < usual / 2).mean())
    return None if wanders and share < 0.5 else share


def best(stamps: dict[Column, np.ndarray], unit_of: Callable[[Column, np.ndarray], Unit]) -> Column:
    """The first whose unit can be told, unless another ticks much more as a sensor does."""
    scores = {}
    for column, values in stamps.items():
        known = unwrap(values[np.isfinite(values)])
        if (score := evenness(known)) is not None:
            with suppress(Unreadable):
                step = typical_step(np.sort(known)) * unit_of(column, known).scale
                scores[column] = score - (step * FASTEST_RATE < 1)
    good = (one for one, score in scores.items() if score > max(scores.values()) - 0.3)
    return next(good, next(iter(stamps)))

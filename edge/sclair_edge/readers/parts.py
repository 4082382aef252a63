"""A file whose rows are of several sensors or devices, sorted into a file for each."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import islice

import numpy as np

from sclair_edge.readers import limits, tags
from sclair_edge.readers.cells import number
from sclair_edge.readers.columns import Column, squeeze
from sclair_edge.readers.layout import Layout, split, without_monitor
from sclair_edge.readers.limits import Unreadable
from sclair_edge.readers.sources import TextFile

_DEVICE = re.compile(
    "(device|sensor|imu|node|board)(id|name|address|mac|tag|serial|no|number)?|(mac)?address|mac"
)
_SENSOR = re.compile("acc|gyr|^[ag]$")
_ANDROID_TYPES = {"1": "accel", "4": "gyro", "9": "gravity", "10": "linear acceleration"}
_MOST_PARTS = 100
_HEAD_ROWS = 400


class WhichDevice(Unreadable):
    """Never passed over, even in a folder whose other files would do."""


def by_column(file: TextFile, head: str, layout: Layout, device: str | None) -> list[TextFile]:
    """Empty unless a column names the device or the sensor of each row."""
    labels = [one for one in layout.columns if not one.axis and not one.is_time]
    motion = [one for one in layout.columns if one.is_motion]
    if not labels or not motion:
        return []
    *header, body = head.split("\n", layout.skip)
    rows = [split(layout.tidy(line), layout.delimiter) for line in body.split("\n")[:_HEAD_ROWS]]
    rows = [row for row in rows if len(row) > max(labels[-1].index, motion[-1].index)]

    def sorted_by(column: Column) -> dict[str, list[str]]:
        def label(line: str) -> str:
            cells = split(layout.tidy(line), layout.delimiter)
            return cells[column.index].strip() if len(cells) > column.index else ""

        # Most files have one device, and then their lines need not be held.
        names = filter(None, map(label, islice(_lines(file), layout.skip, None)))
        first = next(names, None)
        if all(other == first for other in names):
            return {}
        return _sorted(islice(_lines(file), layout.skip, None), label)

    def names_sensors(column: Column) -> bool:
        names = {squeeze(row[column.index]) for row in rows}
        numbered = re.fullmatch("(sensor)?type|sensor", column.stem) and names <= {*_ANDROID_TYPES}
        if len(motion) > 3:  # devices A and B are no accelerometer
            return {"a", "g"} <= names or any(re.search("acc|gyr", name) for name in names)
        return any(map(_SENSOR.search, names)) or bool(numbered)

    of_sensors = next((one for one in labels if names_sensors(one)), None)
    for column in labels:
        named = _DEVICE.fullmatch(column.stem) and file.size <= limits.MAX_HELD_BYTES
        if column is not of_sensors and (named or _takes_turns(rows, column, motion)):
            lines = _of_device(sorted_by(column), device)
            if lines:
                return [TextFile.holding(file.name, "\n".join([*header, *lines, ""]))]
    if not of_sensors or any(one.stem for one in motion):
        return []
    groups = sorted_by(of_sensors)
    return [
        TextFile.holding(f"{_ANDROID_TYPES.get(name, name)}.csv", "\n".join([*header, *lines, ""]))
        for name, lines in (groups.items() if len(groups) > 1 else ())
    ]


def by_tag(file: TextFile, head: str, device: str | None) -> list[TextFile]:
    """Empty unless the lines of a file without a header carry several tags."""
    widths = tags.common(without_monitor(head).split("\n")[:_HEAD_ROWS])
    if len(widths) < 2 and not any(
        n < 6 and _SENSOR.search(at.lower()) for at, n in widths.items()
    ):
        return []
    widths = tags.common(map(without_monitor, _lines(file)))

    def tag(line: str) -> str:
        found = tags.parse(without_monitor(line))[0]
        return found if found in widths else ""

    groups = _sorted(_lines(file), tag)
    apart = any("gyr" in name.lower() and "acc" not in name.lower() for name in groups)
    if apart and max(widths.values()) > 4:
        raise Unreadable(
            "has a line for each sensor, with more than a time and three axes on it; "
            "name the columns, as in --columns=sensor,_,time,x,y,z"
        )
    whole = {name: lines for name, lines in groups.items() if widths[name] >= 6}
    if lines := _of_device(whole, device):
        return [TextFile.holding(file.name, "\n".join([*lines, ""]))]
    files = []
    for name, lines in () if whole else groups.items():
        sensor = "gyroscope" if name.lower().startswith("rot") else name.partition(" ")[0]
        rows = [",".join(tags.parse(without_monitor(line))[1]) for line in lines]
        header = {3: "x,y,z", 4: "time,x,y,z"}.get(widths[name])
        if header and _SENSOR.search(sensor.lower()):
            files.append(TextFile.holding(f"{sensor}.csv", "\n".join([header, *rows, ""])))
    return files


def _lines(file: TextFile) -> Iterator[str]:
    limits.check_held(file.size)
    with closing(file.blocks()) as blocks:
        for block in blocks:
            yield from block.removesuffix("\n").split("\n")


def _sorted(lines: Iterator[str], label: Callable[[str], str]) -> dict[str, list[str]]:
    """Labels of only a few lines are damage, and very many labels are values."""
    groups = defaultdict(list)
    for line in lines:
        groups[label(line)].append(line)
        if len(groups) > _MOST_PARTS:
            return {}
    return {name: kept for name, kept in groups.items() if name and len(kept) >= limits.MIN_SAMPLES}


def _of_device(groups: dict[str, list[str]], device: str | None) -> list[str]:
    """The lines of the chosen device; none if there is nothing to choose."""
    if len(groups) < 2:
        return []
    wanted = (device or "").lower()
    matches = [name for name in groups if name.lower() == wanted]
    matches = matches or [name for name in groups if wanted in name.lower()]
    if len(matches) != 1:
        raise WhichDevice(
            f"holds {len(groups)} devices ({', '.join(groups)[:200]}); "
            f"choose one, as in --device={next(iter(groups))!r}"
        )
    return groups[matches[0]]


def _takes_turns(rows: list[list[str]], column: Column, motion: list[Column]) -> bool:
    """Whether a few names recur in a column, and the signal jumps when they change."""
    names = np.array([row[column.index].strip()[:100] for row in rows])
    changes = names[1:] != names[:-1]
    if changes.sum() < 6 or len(set(names)) > 8 or re.search(r"^-?\d+[.,]\d", names[0]):
        return False
    values = np.array(
        [[number(row[one.index].replace(",", ".")) for one in motion[:3]] for row in rows]
    )
    values = np.where(np.abs(values) < 1e30, values, np.nan)
    within = np.vstack([np.diff(values[names == name], axis=0) for name in set(names)])
    if not len(within):
        return False
    across, usual, size = (
        np.median(np.abs(part).sum(axis=1))
        for part in (np.diff(values, axis=0)[changes], within, values)
    )
    return bool(across > max(4 * usual, 0.05 * size))

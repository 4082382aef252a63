"""How a text table is laid out, worked out from its first lines."""

import csv
import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from sclair_edge.readers import tags
from sclair_edge.readers._title import with_stated_units
from sclair_edge.readers.cells import number, stamp, unit_in
from sclair_edge.readers.columns import Column, parse_heading, unit_named
from sclair_edge.readers.limits import Unreadable

MONITOR_TIME = "serial monitor time"
UNNAMED = "_"
NOT_TEXT = "is not text, and may be a vendor's binary file; export it as CSV from the vendor's app"
_DELIMITERS = ("\t", ";", "|", ",", " ")
_MONITOR = re.compile(r"^(\d\d:\d\d:\d\d[.:]\d+) -?> ?", re.MULTILINE)
_LABEL = re.compile(r"([A-Za-z][\w.]*) ?[:=]\s*(?=[-+.\d])")
_SPLIT_DECIMAL = re.compile(r"(\d+),(\d+)")
_DECIMAL_COMMA = re.compile(r"\d,\d+(?![\d.,])")
_DECIMAL_POINT = re.compile(r"\d\.\d+(?![\d.,])")
_THOUSANDS_POINTS = re.compile(r"\D*[1-9]\d{0,2}(\.\d{3})+\D*")
_BINARY = re.compile("[\x01-\x08\x0e-\x1f\ufffd]")
_THOUSANDS = re.compile(r"[-−]?[1-9]\d{0,2}(?:([.,])\d{3})+")
_COLON_MILLIS = re.compile(r"(?<![\d:])((?:\d\d?:){3})(\d{1,3})(?![\d:])")
_HEAD_LINES = 400
_SAMPLE_ROWS = 12


@dataclass(frozen=True)
class Layout:
    """`skip` lines come before the data. The fields from `monitor` on are rewrites by `tidy`."""

    delimiter: str = ","
    columns: tuple[Column, ...] = ()
    has_header: bool = True
    skip: int = 0
    width: int = 0
    decimal_commas: frozenset[int] = frozenset()
    stamps: frozenset[int] = frozenset()
    title: str = ""
    monitor: bool = False
    labelled: bool = False
    split_decimals: bool = False
    tag: str | None = None
    short_millis: bool = False  # 9:7:3:50 is 50 ms if other rows have three digits there

    def tidy(self, text: str) -> str:
        """Turn a serial monitor's `12:00:01.5 -> aX:0.1,...` and the like into plain rows."""
        if self.tag is not None:
            return "\n".join(map(self._numbers_only, text.split("\n")))
        if self.labelled:
            text = _LABEL.sub("", text)
        if self.short_millis:
            text = _COLON_MILLIS.sub(lambda stamp: stamp[1] + stamp[2].zfill(3), text)
        if self.split_decimals:
            text = _SPLIT_DECIMAL.sub(r"\1.\2", text)
        return _MONITOR.sub(rf"\1{self.delimiter}", text) if self.monitor else text

    def _numbers_only(self, line: str) -> str:
        arrival = _MONITOR.match(line) if self.monitor else None
        tag, numbers = tags.parse(line[arrival.end() :] if arrival else line)
        if tag != self.tag or not numbers:
            return "text" if line.strip() else ""
        return ",".join([arrival[1], *numbers] if arrival else numbers)


def split(line: str, delimiter: str) -> list[str]:
    if '"' in line and len(line) < csv.field_size_limit():
        return next(csv.reader([line.strip(" \r")], delimiter=delimiter, skipinitialspace=True))
    return line.split(None if delimiter == " " else delimiter)


def without_monitor(text: str) -> str:
    return _MONITOR.sub("", text)


def find_layout(head: str, names: Sequence[str] = ()) -> Layout:
    """`names` stand for the header, whatever the file's own says."""
    if len(_BINARY.findall(head[:4000])) > max(len(head[:4000]) / 4, 1):
        raise Unreadable(NOT_TEXT)
    lines = [line[:20_000] for line in head.split("\n", _HEAD_LINES)[:_HEAD_LINES]]
    monitor = "> " in head and sum(bool(_MONITOR.match(line)) for line in lines) > len(lines) / 4
    bare = [_MONITOR.sub("", line) for line in lines] if monitor else lines
    layout, headings = (
        _as_named(bare, names) if names else _find_header(bare) or _without_header(bare)
    )
    if monitor:
        headings = [MONITOR_TIME, *headings]
    digits = {len(millis) for line in lines for _, millis in _COLON_MILLIS.findall(line[:60])}
    title = "\n".join(line[:1000] for line in lines[: layout.skip])
    layout = replace(layout, title=title, monitor=monitor, short_millis={3} < digits)
    rows = _sample(lines, layout)
    if rows and layout.has_header and not names and _extra_numbers(rows, len(headings)):
        layout = replace(layout, split_decimals=True)
        rejoined = _sample(lines, layout)
        if layout.delimiter != "," or any(len(_trimmed(row)) != len(headings) for row in rejoined):
            raise Unreadable(
                f"its rows have {len(_trimmed(rows[-1]))} values under {len(headings)} headings; "
                "give every column a heading, or name them with --columns"
            )
        rows = rejoined
    return _with_cell_styles(layout, headings, rows)


def _trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1].strip():
        end -= 1
    return cells[:end]


def _numbers_in(cells: list[str]) -> int:
    return sum(not math.isnan(number(cell, "," if "," in cell else ".")) for cell in cells)


def _extra_numbers(rows: list[list[str]], width: int) -> bool:
    """Unnamed numbers would leave it open which heading belongs to which column."""
    return sum(_numbers_in(row[width:]) > 0 for row in rows) > len(rows) / 2


@lru_cache(maxsize=64)
def _as_header(line: str) -> tuple[int, str, tuple[str, ...]]:
    """How many headings of a line we know, with the delimiter that gives the most."""
    best: tuple[int, str, tuple[str, ...]] = (0, ",", ())
    line = line.lstrip("#%\ufeff ")
    if line.startswith('"') and line.count('"') == 2 and line.endswith('"'):
        return best
    for delimiter in filter(line.__contains__, _DELIMITERS):
        cells = split(line, delimiter)[:500]
        if delimiter == " " and '"' not in line:
            cells = re.findall(r"\S+(?: [(\[]\S+)?", line)[:500]
        columns = [parse_heading(0, cell[:200]) for cell in cells]
        known = sum(column.is_motion or column.is_time for column in columns)
        if known > best[0] and not _numbers_in(cells) and (delimiter != " " or not best[0]):
            best = (known, delimiter, tuple(cell[:200] for cell in cells))
    return best


def _is_data(line: str) -> bool:
    return len(re.findall(r"(?<![\w.])\d[\d.]*", line[:400])) >= 4


def _find_header(lines: list[str]) -> tuple[Layout, list[str]] | None:
    best, at, run = _as_header(""), 0, 0
    for index, line in enumerate(lines):
        if len(_LABEL.findall(line[:400])) >= 3:
            continue
        run = run + 1 if _is_data(line) else 0
        if run >= 3 and best[0] >= 4:
            break
        if re.search("[xyzXYZ]", line) and _as_header(line)[0] >= max(best[0] + 1, 2):
            best, at = _as_header(line), index
    known, delimiter, cells = best
    if not known:
        return None
    headings = _trimmed(list(cells))
    names = [heading.strip().lower() for heading in headings]
    if at and names.count("x") > 1:  # `Accelerometer,,,Gyroscope,,` above `x,y,z,x,y,z`
        group = ""
        for index, above in enumerate(split(lines[at - 1], delimiter)[: len(headings)]):
            group = above.strip() or group
            headings[index] = f"{group} {headings[index]}"
        headings[index + 1 :] = [f"{group} {heading}" for heading in headings[index + 1 :]]
    below = split("".join(lines[at + 1 : at + 2]), delimiter)
    if not _numbers_in(below) and any(units := [unit_named(cell) for cell in below]):
        at += 1
        for index, unit in enumerate(units[: len(headings)]):
            if unit and not parse_heading(index, headings[index]).unit:
                headings[index] += f" ({unit})"
    return Layout(delimiter, skip=at + 1), headings


def _as_named(lines: list[str], names: Sequence[str]) -> tuple[Layout, list[str]]:
    wanted = [at for at, name in enumerate(names) if parse_heading(at, name).is_motion]

    def fitting(layout: Layout) -> list[int]:
        rows = (split(layout.tidy(line), layout.delimiter) for line in lines)
        return [
            at
            for at, row in enumerate(rows)
            if len(row) > wanted[-1] and _numbers_in([row[i] for i in wanted]) == len(wanted)
        ]

    layouts = [*map(Layout, _DELIMITERS), *(Layout(tag=tag) for tag in tags.common(lines))]
    layout = max(layouts, key=lambda layout: len(fitting(layout)))
    if not (rows := fitting(layout)):
        raise Unreadable("has no rows with numbers where --columns names the sensors; check it")
    return replace(layout, skip=rows[0]), list(names)


def _without_header(lines: list[str]) -> tuple[Layout, list[str]]:
    """Rows of `name:value`, or of six or more numbers, bare or among tags."""
    data = [line for line in lines if _is_data(line)][-_SAMPLE_ROWS:]
    labels = Counter(tuple(_LABEL.findall(line)) for line in data).most_common(1)
    names = list(labels[0][0]) if labels and len(set(labels[0][0])) >= 6 else []
    layouts = [Layout(delimiter, labelled=bool(names)) for delimiter in _DELIMITERS]
    for layout in [*layouts, *(Layout(tag=tag) for tag in tags.common(data))]:
        rows = [_trimmed(split(layout.tidy(line), layout.delimiter)) for line in data]
        rows = [row for row in rows if row and _numbers_in(row) + _is_stamp(row[0]) == len(row)]
        width = Counter(map(len, rows)).most_common(1)[0][0] if len(rows) > len(data) / 3 else 0
        if names and width == len(names):
            return layout, names
        if width >= 6:
            skip = next((at for at, line in enumerate(lines) if _is_data(layout.tidy(line))), 0)
            above = [line for line in lines[:skip] if line.strip()][-1:]
            spaced = layout.delimiter == " "
            if above and not spaced and len(_trimmed(split(above[0], layout.delimiter))) == width:
                break  # it has a header, and one that we do not understand
            # Six or nine numbers are two or three sensors. Otherwise the first is the time.
            headings = ["time"] * bool(width % 3) + ["ax", "ay", "az", "gx", "gy", "gz"]
            if width == 7 and _rises([row[-1] for row in rows]) > _rises([row[0] for row in rows]):
                headings.append(headings.pop(0))
            unknown = [UNNAMED] * (width - len(headings))
            return replace(layout, has_header=False, skip=skip), headings + unknown
    first = next((line.strip() for line in lines if line.strip()), None)
    if first is None:
        raise Unreadable("is empty; record or export it again")
    if not first.replace("\t", "").isprintable() or "\ufffd" in first:
        raise Unreadable(NOT_TEXT)
    raise Unreadable(
        f"starts with {first[:60]!r} and has no accelerometer or gyroscope columns; "
        "name its columns, as in --columns=time,ax,ay,az,gx,gy,gz"
    )


def _rises(cells: list[str]) -> bool:
    """As a clock does, while a sensor wavers."""
    values = [stamp(cell) if _is_stamp(cell) else number(cell) for cell in cells]
    return values == sorted(values) and values[0] < values[-1]


def _is_stamp(cell: str) -> bool:
    return not math.isnan(stamp(cell))


def _sample(lines: list[str], layout: Layout) -> list[list[str]]:
    """Rows from all over the head, since a log may open with zeros."""
    body = lines[layout.skip :]
    spread = body[:: max(1, len(body) // _SAMPLE_ROWS) | 1]
    return [split(line, layout.delimiter) for line in map(layout.tidy, spread) if _is_data(line)]


def _with_cell_styles(layout: Layout, headings: list[str], rows: list[list[str]]) -> Layout:
    columns, stamps, pointed, votes = [], set(), set(), 0
    for index, heading in enumerate(headings):
        column = parse_heading(index, heading)
        cells = [row[index] for row in rows if index < len(row)]
        text = " ".join(cells)
        if ":" in text and sum(map(_is_stamp, cells)) > len(cells) / 2:
            stamps.add(index)
        elif column.is_motion or column.is_time:
            votes += len(_DECIMAL_COMMA.findall(text)) - len(_DECIMAL_POINT.findall(text))
            if "," not in text and any(
                "." in cell and not _THOUSANDS_POINTS.fullmatch(cell) for cell in cells
            ):
                pointed.add(index)
            if cells and not column.unit and not cells[0][-1:].isdigit():
                column = replace(column, unit=unit_in(cells[0]))
        columns.append(column)
    commas = set(range(len(columns))) - pointed - stamps if votes > 0 else set()
    motion = {column.index for column in columns if column.is_motion}
    if mark := _thousands_mark([row[at].strip() for row in rows for at in motion if at < len(row)]):
        commas = commas | motion if mark == "." else set()
    return replace(
        layout,
        columns=with_stated_units(columns, layout.title),
        width=Counter(map(len, rows)).most_common(1)[0][0] if rows else len(columns),
        decimal_commas=frozenset(commas),
        stamps=frozenset(stamps),
    )


def _thousands_mark(cells: list[str]) -> str | None:
    """Among whole numbers, `1,234` and `1.234` are whole too. A sensor's decimals include 0.123."""
    marked = [cell for cell in cells if "." in cell or "," in cell]
    grouped = [_THOUSANDS.fullmatch(cell) for cell in marked]
    whole = sum(bool(cell.strip("-0")) for cell in cells) - len(marked)
    among_whole = marked and whole > len(cells) / 10 and all(grouped)
    return grouped[0][1] if among_whole and grouped[0] else None

"""Which columns of which files make up the recording, decided before they are loaded."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import PurePosixPath

from sclair_edge.readers import clock_choice, formats, json_records, parts, quality, sensor_logger
from sclair_edge.readers.columns import ACC_UNITS, GYRO_UNITS, Column, squeeze
from sclair_edge.readers.edge_impulse import EdgeImpulseTable, is_edge_impulse
from sclair_edge.readers.formats import ACC, GRAVITY_ONLY, GYRO, LINEAR, Format
from sclair_edge.readers.layout import NOT_TEXT
from sclair_edge.readers.limits import OverLimit, Unreadable
from sclair_edge.readers.options import Options, parse_options
from sclair_edge.readers.sources import TextFile
from sclair_edge.readers.table import Table, TextTable

_JSON_START = re.compile(r'\s*((```|//).*\n\s*)?(\{\s*["}]|\[\s*[\[{\]])')


@dataclass(frozen=True)
class Sensor:
    """The x, y and z columns of one sensor. A lower `rank` is preferred.

    clocks: the columns that may be its clock, the preferred first. own_clock: no other has it.
    """

    role: str
    rank: int
    stem: str
    table: Table
    columns: tuple[Column, ...]
    clocks: tuple[Column, ...] = ()
    own_clock: bool = False


@dataclass(frozen=True)
class Plan:
    """`gravity` is to be added to `acc` if that lacks it."""

    format: Format
    acc: Sensor
    gyro: Sensor
    gravity: Sensor | None
    settings: sensor_logger.Settings | None

    @property
    def sensors(self) -> list[Sensor]:
        return [sensor for sensor in (self.acc, self.gravity, self.gyro) if sensor]

    def without_clocks(self) -> Plan:
        acc, *gravity, gyro = (replace(one, clocks=(), own_clock=False) for one in self.sensors)
        return replace(self, acc=acc, gyro=gyro, gravity=next(iter(gravity), None))


def make_plan(files: list[TextFile], warnings: list[str], options: Options | None = None) -> Plan:
    options = options or parse_options()
    tables, files, problems = _open_tables(files, options)
    format_of = {table: _format_of(table) for table in tables}
    chosen = min(format_of.values(), key=formats.FORMATS.index)
    found = {table: _sensors(table, format_of[table]) for table in tables}
    whole = [table for table in tables if {GYRO} < {sensor.role for sensor in found[table]}]
    if len(whole) > 1:
        raise _several(whole)
    if chosen in formats.SENSOR_LOGGER:  # never mix a watch's sensors with its phone's
        tables = [table for table in tables if format_of[table] is chosen]
    elif whole:
        chosen, tables = format_of[whole[0]], whole
        if chosen is formats.PHYPHOX:  # only its names: phyphox writes a file for each sensor
            chosen = formats.GENERIC
    for name, problem in problems.items():
        if re.search("wristmotion|watch(gyro|totalacc)", name.lower()):
            warnings.append(f"left out {name}, which {problem.split(';')[0]}")
    sensors = sorted((one for table in tables for one in found[table]), key=lambda one: one.rank)
    acc, linear, gravity, gyro = (
        _best(sensors, role, warnings) for role in (ACC, LINEAR, GRAVITY_ONLY, GYRO)
    )
    settings = sensor_logger.find_settings(files) if chosen in formats.SENSOR_LOGGER else None
    # Without settings the uncalibrated file is better, since its unit gives the sign away.
    if linear and (not acc or (gravity and settings and "uncalibrated" in acc.stem)):
        acc = linear
    elif gravity and not acc:
        raise Unreadable(
            f"its acceleration ({gravity.table.name}) is only gravity; record the accelerometer, "
            "or linear acceleration beside gravity"
        )
    elif linear or chosen.acc_units:  # then there is no doubt that `acc` includes gravity
        gravity = None
    if not acc or not gyro:
        raise _missing(acc, gyro, tables, problems)
    used = [one for one in (acc, gravity, gyro) if one]

    def timed(sensor: Sensor) -> Sensor:
        beside = {one.stem: one.columns for one in used if one.table is sensor.table}
        clocks, own = clock_choice.candidates(sensor.table, sensor.stem, beside, chosen, options)
        return replace(sensor, clocks=clocks, own_clock=own)

    return Plan(chosen, timed(acc), timed(gyro), timed(gravity) if gravity else None, settings)


def _open_tables(
    files: list[TextFile], options: Options
) -> tuple[list[Table], list[TextFile], dict[str, str]]:
    """The tables of motion, the files with those inside them, and what is wrong with the others."""
    tables: list[Table] = []
    files, problems = list(files), {}
    several = len(files) > 1
    for file in files:
        try:
            opened = _open(file, options, several)
        except Unreadable as problem:
            if not several or isinstance(problem, OverLimit | parts.WhichDevice):
                raise
            problems[file.name] = str(problem)
            continue
        if isinstance(opened, list):
            files += opened
            several |= len(opened) > 1
        else:
            tables.append(opened)
    if not tables:
        name = min(problems, key=lambda name: not re.search("acc|gyr|wrist", name.lower()))
        raise Unreadable(f"holds no recording: {name} {problems[name]}")
    return [table for table in tables if table.has_header] or tables, files, problems


def _open(file: TextFile, options: Options, several: bool) -> Table | list[TextFile]:
    """A table, or the files that this one stands for."""
    if several and _file_stem(file.name) == "headphone":  # it has a watch's columns
        raise Unreadable("is not of a wrist; record with the watch or the phone")
    head = file.head()
    if _JSON_START.match(head):
        document = json_records.load(file)
        if is_edge_impulse(document):
            return EdgeImpulseTable(file, document)
        return json_records.tables(document)
    if several and head.strip().count("\n") == 0:
        raise Unreadable("has no samples; record it again")
    try:
        table = TextTable(file, head, options.columns)
    except Unreadable:
        if tagged := parts.by_tag(file, head, options.device):
            return tagged
        raise
    if table.layout.tag is not None:
        return parts.by_tag(file, head, options.device) or table
    return parts.by_column(file, head, table.layout, options.device) or table


def _file_stem(name: str) -> str:
    return squeeze(re.sub(r"(?i)\.[a-z]+(\.gz)?$", "", PurePosixPath(name).name))


def _stem(table: Table, column: Column) -> str:
    return _file_stem(table.name) if column.axis and not column.stem else column.stem


def _format_of(table: Table) -> Format:
    if not table.has_header:
        return formats.SERIAL
    stems = [_stem(table, column) for column in table.columns]
    return _format_with("\n".join([*stems, f"title{squeeze(table.layout.title)}"]))


@lru_cache(maxsize=64)
def _format_with(stems: str) -> Format:
    marked = partial(re.search, string=stems, flags=re.MULTILINE)
    return next(one for one in formats.FORMATS if all(marked(f"^({mark})$") for mark in one.marks))


def _sensors(table: Table, format: Format) -> list[Sensor]:
    groups: dict[tuple[str, int, str], list[Column]] = {}
    for column in table.columns:
        stem = _stem(table, column)
        if column.axis and (role := _role(stem, column.unit, format)):
            groups.setdefault((*role, stem), []).append(column)
    # phyphox heads its Gravity "Acceleration", so a file of one sensor goes by its name too.
    named = _role(_file_stem(table.name), None, formats.GENERIC) if len(groups) == 1 else None
    with_gyro_alone = sorted(kind for kind, *_ in groups) == [ACC, GYRO]
    sensors = []
    for (kind, rank, stem), columns in groups.items():
        columns.sort(key=lambda column: column.axis or "")
        if kind == ACC and named and named[0] in (LINEAR, GRAVITY_ONLY):
            kind = named[0]
        elif kind == ACC and not with_gyro_alone:
            start, _ = table.first_rows([column.index for column in columns])
            kind = GRAVITY_ONLY if quality.is_only_gravity(start) else ACC
        sensors.append(Sensor(kind, rank, stem, table, tuple(columns)))
    return sensors


@lru_cache(maxsize=1024)
def _role(stem: str, unit: str | None, format: Format) -> tuple[str, int] | None:
    """A unit outweighs a name: `gx (g)` is no gyroscope, and `AsX (°/s)` is one."""
    by_unit = GYRO if unit in GYRO_UNITS else ACC if unit in ACC_UNITS else None
    for rank, (role, pattern) in enumerate(format.sensors):
        if re.fullmatch(pattern, stem) and (not by_unit or (by_unit == GYRO) == (role == GYRO)):
            return role, rank
    by_name_only = format.sensors is not formats.GENERIC.sensors or "mag" in stem
    return None if by_name_only or not by_unit else (by_unit, len(format.sensors))


def _best(sensors: list[Sensor], role: str, warnings: list[str]) -> Sensor | None:
    able = [sensor for sensor in sensors if sensor.role == role]
    whole = [one for one in able if [column.axis for column in one.columns] == ["x", "y", "z"]]
    if able and not whole and role in (ACC, GYRO):
        columns = able[0].columns
        lacking = [axis for axis in "xyz" if axis not in [column.axis for column in columns]]
        headings = ", ".join(column.heading for column in columns)
        if not lacking:
            raise Unreadable(
                f"has the same {role} column twice ({headings}); choose with --columns"
            )
        raise Unreadable(
            f"is missing the {role}'s {' and '.join(lacking)} column (found {headings}); "
            "export all three axes, as in time,ax,ay,az,gx,gy,gz"
        )
    equals = [sensor for sensor in whole if sensor.rank == whole[0].rank]
    if len({sensor.table for sensor in equals}) > 1:
        raise _several([sensor.table for sensor in equals])
    if len(equals) > 1:
        used, other = (sensor.columns[0].heading for sensor in equals[:2])
        warnings.append(
            f"has more than one {role}: used {used!r}, not {other!r}; --columns chooses"
        )
    return whole[0] if whole else None


def _several(tables: list[Table]) -> Unreadable:
    names = ", ".join(table.name for table in tables[:2]) + (", ..." if len(tables) > 2 else "")
    return Unreadable(
        f"holds {len(tables)} recordings ({names}); pass each as a file or folder of its own"
    )


def _missing(
    acc: Sensor | None, gyro: Sensor | None, tables: list[Table], problems: dict[str, str]
) -> Unreadable:
    alone = len(tables) + len(problems) == 1
    lacking = " and no ".join(role for role, one in ((ACC, acc), (GYRO, gyro)) if not one)
    for name, problem in problems.items():
        if ("gyr" if acc else "acc") in name.lower():
            return Unreadable(f"has no {lacking}: {name} {problem}")
    headings = ", ".join(column.heading for column in tables[0].columns)[:120]
    if not all(letter.isprintable() or letter.isspace() for letter in headings):
        return Unreadable(NOT_TEXT)
    fix = "record both the accelerometer and the gyroscope"
    if alone and not isinstance(tables[0], EdgeImpulseTable):
        fix += ", pass the folder or zip if each has its own file, or name them with --columns"
    found = headings if alone else ", ".join(table.name for table in tables)[:120]
    return Unreadable(f"has no {lacking} (found {found}); {fix}")

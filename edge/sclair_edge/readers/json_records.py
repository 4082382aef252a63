"""JSON with an object for each sample or packet, as a table for each sensor.

Sensor Logger's export is a list of samples that name their sensor. Movesense writes packets of
`ArrayAcc` and `ArrayGyro`, each with the `Timestamp` of its first sample.
"""

import csv
import io
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import Any

import numpy as np

from sclair_edge.readers import limits
from sclair_edge.readers.cells import number
from sclair_edge.readers.limits import OverLimit, Unreadable
from sclair_edge.readers.sources import TextFile

Record = dict[str, Any]
_MOST_COLUMNS, _MOST_TABLES = 100, 100
_OVER, _AS_CSV = "is JSON over the limit of", "export the recording as CSV"
_DAMAGED = "is damaged or cut-off JSON; export it again"


def load(file: TextFile) -> Any:
    """One document, or the list of those that stand a line each."""
    if file.size > limits.MAX_JSON_CHARS:
        raise OverLimit(f"{_OVER} {limits.MAX_JSON_CHARS >> 20} MiB", _AS_CSV)
    parts, values = [], 0
    with closing(file.blocks()) as blocks:
        for block in blocks:
            parts.append(block)
            values += sum(map(block.count, ",[{"))
            if values > limits.MAX_JSON_VALUES:
                raise OverLimit(f"{_OVER} {limits.MAX_JSON_VALUES:,} values", _AS_CSV)
    text = "".join(parts).strip().removeprefix("```json").strip("`")
    try:
        try:
            return json.loads(text)
        except ValueError:
            return [json.loads(line) for line in text.split("\n") if line.strip()]
    except (ValueError, RecursionError) as error:
        raise Unreadable(_DAMAGED) from error


def tables(document: Any) -> list[TextFile]:
    samples: dict[str, list[Record]] = defaultdict(list)
    packets: dict[str, list[tuple[float, list[Any]]]] = defaultdict(list)
    try:
        for record in _records(document):
            if arrays := _arrays(record):
                for sensor, array in arrays.items():
                    packets[sensor].append((number(str(record.get("Timestamp"))), array))
            else:
                name = record.get("sensor", record.get("name"))
                samples[name if isinstance(name, str) else "records"].append(dict(_flat(record)))
    except RecursionError as error:
        raise Unreadable(_DAMAGED) from error
    samples |= {sensor: list(_unpacked(each)) for sensor, each in packets.items()}
    if not 0 < len(samples) <= _MOST_TABLES or max(map(len, samples.values())) < 2:
        raise Unreadable(
            "is JSON, but not Edge Impulse's, Sensor Logger's, Movesense's or a list of samples; "
            + _AS_CSV
        )
    return [TextFile.holding(f"{name}.csv", _table(rows)) for name, rows in samples.items()]


def _records(node: Any) -> Iterator[Record]:
    """The innermost objects that are packets, or that hold no list of further objects."""
    if isinstance(node, dict) and (_arrays(node) or not _holds_records(node)):
        yield node
    elif isinstance(node, dict | list):
        for child in filter(None, node.values() if isinstance(node, dict) else node):
            yield from _records(child)


def _holds_records(node: Any) -> bool:
    if isinstance(node, dict):
        return bool(_arrays(node)) or any(map(_holds_records, node.values()))
    return isinstance(node, list) and any(isinstance(item, dict) for item in node[:1])


def _arrays(record: Record) -> dict[str, list[Any]]:
    found = {name: record.get(f"Array{name}") for name in ("Acc", "Gyro")}
    return {name: array for name, array in found.items() if array and isinstance(array, list)}


def _flat(record: Record, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, list) and len(value) == 3:
            value = dict(zip("xyz", value, strict=True))
        if isinstance(value, dict):
            yield from _flat(value, prefix if key == "values" else f"{prefix}{key} ")
        elif not isinstance(value, list):
            yield prefix + key, value


def _unpacked(packets: list[tuple[float, list[Any]]]) -> Iterator[Record]:
    with np.errstate(all="ignore"):
        steps = np.diff([time for time, _ in packets]) / [len(array) for _, array in packets[:-1]]
    step = float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0
    for time, array in packets:
        for at, sample in enumerate(array):
            axes = sample if isinstance(sample, dict) else {}
            yield {"time from packets": time + at * step, **{one: axes.get(one) for one in "xyz"}}


def _table(rows: list[Record]) -> str:
    headings = list(dict.fromkeys(key for row in rows for key in row))[:_MOST_COLUMNS]
    return as_csv(headings, (map(row.get, headings) for row in rows))


def as_csv(headings: list[str], rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", escapechar="\\")
    writer.writerow(headings)
    writer.writerows(rows)
    return text.getvalue()

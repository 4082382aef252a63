"""Edge Impulse's data acquisition JSON, presented as a table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from sclair_edge.readers import json_records
from sclair_edge.readers.cells import number
from sclair_edge.readers.columns import parse_heading
from sclair_edge.readers.limits import Unreadable
from sclair_edge.readers.sources import TextFile
from sclair_edge.readers.table import Rows


class EdgeImpulseTable:
    stamps: frozenset[int] = frozenset()
    has_header = True
    is_large = False

    def __init__(self, file: TextFile, document: Any = None) -> None:
        self.name = file.name
        document = document or json_records.load(file)
        try:
            payload = document.get("payload", document)
            headings = [f"{one['name']} ({one.get('units') or ''})" for one in payload["sensors"]]
            interval, samples = _number(payload["interval_ms"]), payload["values"]
            values = _array(samples, len(headings))
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise Unreadable(
                "is JSON, but not Edge Impulse's with interval_ms, sensors and values; "
                "export the recording as CSV"
            ) from error
        if not 0 < interval < 1e9:
            raise Unreadable("its interval_ms is not a positive number; correct it")
        self._values = np.column_stack([np.arange(len(values)) * interval, values])
        self.columns = tuple(
            parse_heading(index, heading.removesuffix(" ()"))
            for index, heading in enumerate(["time from interval_ms (ms)", *headings])
        )

    def load(self, indices: Sequence[int], max_rows: int) -> Rows:
        return Rows(self._values[:, indices])

    def first_rows(self, indices: Sequence[int]) -> tuple[np.ndarray, float]:
        return self._values[:, indices], len(self._values)

    def ends(self, index: int) -> None:
        return None


def is_edge_impulse(document: Any) -> bool:
    payload = document.get("payload", document) if isinstance(document, dict) else None
    return (
        isinstance(payload, dict)
        and bool({"interval_ms", "sensors"} & payload.keys())
        and "values" in payload
    )


def _number(value: object) -> float:
    return number(str(value))


def _array(samples: list, width: int) -> np.ndarray:
    if not isinstance(samples, list):
        raise TypeError("values is no list")
    try:
        return np.array(samples, dtype=float).reshape(len(samples), width)
    except (TypeError, ValueError, OverflowError):
        spoilt = [None] * width
        rows = [row if isinstance(row, list) and len(row) == width else spoilt for row in samples]
        return np.array([list(map(_number, row)) for row in rows]).reshape(len(rows), width)

"""Edge Impulse's data acquisition JSON, presented as a table."""

from typing import Any

from sclair_edge.readers import json_records
from sclair_edge.readers.cells import number
from sclair_edge.readers.limits import Unreadable
from sclair_edge.readers.sources import TextFile
from sclair_edge.readers.table import TextTable


class EdgeImpulseTable(TextTable):
    def __init__(self, file: TextFile, document: Any = None) -> None:
        document = document or json_records.load(file)
        try:
            payload = document.get("payload", document)
            names = [f"{one['name']} ({one.get('units') or ''})" for one in payload["sensors"]]
            interval, samples = number(str(payload["interval_ms"])), list.copy(payload["values"])
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise Unreadable(
                "is JSON, but not Edge Impulse's with interval_ms, sensors and values; "
                "export the recording as CSV"
            ) from error
        if not 0 < interval < 1e9:
            raise Unreadable("its interval_ms is not a positive number; correct it")
        names = ["time from interval_ms (ms)", *(name.removesuffix(" ()") for name in names)]
        rows = (
            [at * interval, *(row if isinstance(row, list) and len(row) == len(names) - 1 else "?")]
            for at, row in enumerate(samples)
        )
        table = TextFile.holding(file.name, json_records.as_csv(names, rows))
        super().__init__(table, table.head())


def is_edge_impulse(document: Any) -> bool:
    payload = document.get("payload", document) if isinstance(document, dict) else None
    keys = set(payload) if isinstance(payload, dict) else set()
    return "values" in keys and bool({"interval_ms", "sensors"} & keys)

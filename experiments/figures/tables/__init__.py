"""A function for each marked table of the docs, and what those functions share.

A cell holds one number, and its row and column say what that number is.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from operator import getitem
from typing import Any

from experiments.sclair.tables import NOT_RUN, markdown
from experiments.shipped.compact_runs import RESULTS

__all__ = ["NOT_RUN", "Figure", "columns", "figure", "load", "load_all", "markdown", "share"]

Figure = Callable[[Any], str]
GROUPS = "unseen", "validation"


def load(name: str) -> Any:
    """The JSON file of this name in experiments/results, given without its suffix."""
    return json.loads((RESULTS / f"{name}.json").read_bytes())


def load_all(pattern: str) -> list[Any]:
    return [json.loads(path.read_bytes()) for path in sorted(RESULTS.glob(f"{pattern}.json"))]


def figure(form: str, *keys: str | int) -> Figure:
    """Reads the number under these nested keys, and writes it in this format."""
    return lambda result: format(reduce(getitem, keys, result), form)


def share(*keys: str | int) -> Figure:
    return figure(".1%", *keys)


def columns(corner: str, results: Mapping[str, Any], rows: Mapping[str, Figure]) -> str:
    """A column for each result, and a row for each way to read a figure from one."""
    body: list[Sequence[str]] = [[row, *map(read, results.values())] for row, read in rows.items()]
    return markdown([corner, *results], body)

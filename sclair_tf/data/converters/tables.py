"""What the converters share: raw rows in, our plain columns out."""

import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np

# Content by path. The raw side reads a file when it is asked for, so no set is in memory whole.
RawFiles = Mapping[str, bytes]
Converted = Iterator[tuple[str, bytes]]
Converter = Callable[[RawFiles], Converted]

FEWEST_ROWS = 10  # a shorter take is left out


def lines(content: bytes) -> list[str]:
    return content.decode("utf-8-sig", errors="replace").splitlines()


def numbers(rows: Iterable[str], columns: Sequence[int]) -> np.ndarray:
    """(n, len(columns)), without the rows that are cut short or garbled there."""
    kept = []
    for row in rows:
        cells = row.split(",")
        with suppress(ValueError, IndexError):
            kept.append([float(cells[column]) for column in columns])
    table = np.array(kept).reshape(-1, len(columns))
    return table[np.isfinite(table).all(axis=1)]


def named_numbers(content: bytes, names: Sequence[str]) -> np.ndarray:
    """As `numbers`, by the header's names. A file that lacks one of them has no rows."""
    header, *rows = lines(content) or [""]
    found = [name.strip() for name in header.split(",")]
    if not set(names) <= set(found):
        return np.empty((0, len(names)))
    return numbers(rows, [found.index(name) for name in names])


def in_time_order(table: np.ndarray) -> np.ndarray:
    """The first row of each stamp, which is in column 0."""
    return table[np.unique(table[:, 0], return_index=True)[1]]


def number_in(name: str) -> int | None:
    found = re.search(r"\d+", name)
    return int(found[0]) if found else None


def plain_csv(
    seconds: np.ndarray, acc: np.ndarray, gyro: np.ndarray, time_digits: int = 3
) -> bytes:
    """seconds: (n,) from any origin. acc, gyro: (n, 3) in m/s² and rad/s."""
    file = io.BytesIO()
    table = np.column_stack([seconds - seconds[0], acc, gyro])
    layout = f"%.{time_digits}f,%.2f,%.2f,%.2f,%.3f,%.3f,%.3f"
    np.savetxt(file, table, layout, header="time,ax,ay,az,gx,gy,gz", comments="")
    return file.getvalue()

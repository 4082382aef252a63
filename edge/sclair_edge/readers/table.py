"""The one table reader: chosen columns of a text file as numbers."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from sclair_edge.readers import limits
from sclair_edge.readers.cells import number, stamp
from sclair_edge.readers.columns import squeeze
from sclair_edge.readers.layout import find_layout, split
from sclair_edge.readers.limits import OverLimit, Unreadable
from sclair_edge.readers.sources import TextFile


@dataclass
class Rows:
    """`values` is (rows, columns), NaN where a cell held no number.

    `pauses` are the rows that follow an empty line or a line of text.
    """

    values: np.ndarray
    pauses: list[int] = field(default_factory=list)
    text_lines: int = 0
    cut_off: bool = False


class TextTable:
    """`stamps` are the columns that hold times as text, which `load` gives in seconds."""

    def __init__(self, file: TextFile, head: str, names: Sequence[str] = ()) -> None:
        self._file, self._head = file, head
        self.layout = find_layout(head, names)
        self._headings = [squeeze(column.heading) for column in self.layout.columns]
        self.name = file.name
        self.is_large = file.size > 1 << 22
        self.columns = self.layout.columns
        self.stamps = self.layout.stamps
        self.has_header = self.layout.has_header

    def load(self, indices: Sequence[int], max_rows: int) -> Rows:
        rows = Rows(np.empty((0, len(indices))))
        parts, count = [rows.values], 0
        with closing(self._file.blocks()) as blocks:
            for order, block in enumerate(blocks):
                if not block.endswith("\n"):
                    block = self._without_cut_off_line(block, rows)
                part = self._parse(block if order else self._body(block), indices)
                rows.pauses += [count + row for row in part.pauses]
                rows.text_lines += part.text_lines
                parts.append(part.values)
                count += len(part.values)
                if count > max_rows:
                    raise OverLimit(f"has more than the limit of {max_rows:,} rows")
                if rows.text_lines > 100_000 + 10 * count:
                    raise Unreadable("is mostly text; pass a table of numbers")
        rows.values = np.concatenate(parts)
        return rows

    def first_rows(self, indices: Sequence[int]) -> tuple[np.ndarray, float]:
        """The values at the start, and about how many rows there are in all."""
        body = self._body(self._head)
        values = self._parse(body[: body.rfind("\n") + 1], indices).values
        return values, len(values) * self._file.characters() / len(self._head)

    def ends(self, index: int) -> tuple[np.ndarray, np.ndarray] | None:
        """The first and last values of a column, when that is much quicker than loading it."""
        if not (tail := self._file.last_lines()):
            return None
        first, last = (self._parse(text, [index]).values for text in (self._body(self._head), tail))
        return first[np.isfinite(first)], last[np.isfinite(last)]

    def _body(self, head: str) -> str:
        return "".join(head.split("\n", self.layout.skip)[self.layout.skip :])

    def _without_cut_off_line(self, block: str, rows: Rows) -> str:
        """A last line with no line end is whole unless it is shorter in form than those above."""
        above, _, last = block.rpartition("\n")
        if len(last) >= limits.MAX_LINE_CHARS:
            raise Unreadable(
                "has a line of over a million characters; pass a table, a row a sample"
            )
        lines = [line for line in above[-8000:].split("\n")[1:] if line.strip()][-20:]
        forms = {self._form(line) for line in lines if re.search(r"\d[.,]\d", line)}
        cells, decimals = self._form(last)
        if forms and len(lines) > 2 and re.match(r"\W*\d|\W+$", last):
            fewer_digits = len(forms) == 1 and 0 <= decimals < min(forms)[1]
            if cells < min(forms)[0] or (fewer_digits and len(lines) >= 10):
                rows.cut_off = True
                return above + "\n"
        return block + "\n"

    def _form(self, line: str) -> tuple[int, int]:
        """The number of cells, and of characters after the last one's decimal mark."""
        cells = split(line, self.layout.delimiter) or [""]
        decimals = re.search(r"[.,](\S*)\s*$", cells[-1][-100:])
        return len(cells), len(decimals[1]) if decimals else 0

    def _parse(self, block: str, indices: Sequence[int]) -> Rows:
        block = self.layout.tidy(block)
        if not block.strip():
            return Rows(np.empty((0, len(indices))))
        try:
            return self._parse_regular(block, indices)
        except ValueError:
            return self._parse_by_cell(block, indices)

    def _parse_regular(self, block: str, indices: Sequence[int]) -> Rows:
        """NumPy's C parser, for a block in which every row is whole."""
        layout = self.layout
        if layout.decimal_commas.intersection(indices):
            if layout.delimiter == "," or "." in block:
                raise ValueError("the commas cannot simply become points")
            block = block.replace(",", ".")
        spaced = layout.delimiter == " "
        # NumPy 1.23 writes past a buffer when a line ends in an empty cell.
        end = f"{layout.delimiter}\n"
        filled = block if spaced else block.replace(end, f"{layout.delimiter}nan\n")
        lines = filled.replace("−", "-").split("\n")[:-1]
        if spaced:
            lines = [line.strip() for line in lines]
        values = np.loadtxt(
            lines,
            delimiter=None if spaced else layout.delimiter,
            usecols=indices,
            converters=dict.fromkeys(self.stamps.intersection(indices), stamp) or None,
            comments=None,
            quotechar='"',
            ndmin=2,
            encoding=None,
        )
        cells = len(block.split()) if spaced else block.count(layout.delimiter) + len(values)
        empty = [at for at, line in enumerate(lines) if not line] if "" in lines else []
        # Two rows run together, or a stray quote that swallows lines, would pass unnoticed.
        if cells != layout.width * len(values) or len(values) + len(empty) != len(lines):
            raise ValueError("the rows differ in length")
        return Rows(values, [at - before for before, at in enumerate(empty)])

    def _parse_by_cell(self, block: str, indices: Sequence[int]) -> Rows:
        layout, rows = self.layout, Rows(np.empty(0))
        parsers = [(index, self._parser(index)) for index in indices]
        width, needed = max(layout.width, len(self.columns)), max(indices) + 1
        values: list[list[float]] = []
        for line in block.split("\n")[:-1]:
            if not line.strip(f"{layout.delimiter} "):
                if rows.pauses[-1:] != [len(values)]:
                    rows.pauses.append(len(values))
                continue
            cells = split(line, layout.delimiter)
            whole = len(cells) >= needed and not any(map(_has_digit, cells[width:]))
            row = [parse(cells[index]) if whole else math.nan for index, parse in parsers]
            if all(map(math.isnan, row[1:] or row)) and not self._is_sample(cells, rows):
                rows.pauses.append(len(values))
            else:
                values.append(row)
        rows.values = np.array(values).reshape(-1, len(indices))
        return rows

    def _parser(self, index: int) -> Callable[[str], float]:
        if index in self.stamps:
            return stamp
        return partial(number, decimal=",") if index in self.layout.decimal_commas else number

    def _is_sample(self, cells: list[str], rows: Rows) -> bool:
        """Tell a spoilt sample from an empty line, a repeated header and a message."""
        start = int(self.layout.monitor)
        words = [word for word in map(squeeze, cells[start:]) if word]
        headings = [heading for heading in self._headings[start:] if heading]
        if not words or words == headings:
            return False
        if sorted(words) == sorted(headings):
            raise Unreadable("its columns change order part of the way down; split it there")
        if words[0][0].isdigit() or words[0] in ("nan", "inf", "null", "none", "na"):
            return True
        rows.text_lines += 1
        return False


Table = TextTable


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))

"""The sheets of an Excel workbook as text, through xlrd (.xls) and openpyxl (.xlsx)."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from sclair_edge.readers import limits
from sclair_edge.readers.limits import OverLimit, Unreadable

XLS_START = b"\xd0\xcf\x11\xe0"
_MOST_COLUMNS = 200
_CELLS_A_ROW = 25  # even an empty row takes as long
_BLOCK = 1 << 20  # bytes of XML; a row of all Excel's columns fits
_FIX = "export it as CSV"
Sheets = Iterator[tuple[str, Iterable[Sequence[object]]]]


def sheets(path: Path) -> dict[str, str]:
    """CSV by the name of its sheet."""
    limits.check_held(path.stat().st_size)
    content, texts, size, cells = path.read_bytes(), {}, 0, 0
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for name, rows in (_xls if content.startswith(XLS_START) else _xlsx)(content):
                writer = csv.writer(text := io.StringIO(), lineterminator="\n")
                for row in rows:
                    size += writer.writerow(row[:_MOST_COLUMNS])
                    limits.check_held(size)
                    if (cells := cells + max(len(row), _CELLS_A_ROW)) > limits.MAX_CELLS:
                        raise OverLimit(f"spans over {limits.MAX_CELLS:,} cells", _FIX)
                texts[name] = text.getvalue()
    except (Unreadable, MemoryError):
        raise
    except ImportError as error:
        raise Unreadable(f"is a spreadsheet; run: pip install {error.name}") from error
    except Exception as error:  # both libraries let through whatever a damaged file causes
        raise Unreadable("is a spreadsheet that cannot be opened; export it as CSV") from error
    return texts


def _xls(content: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(float(cell.value), book.datemode)
        return None if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    for sheet in book.sheets():
        yield sheet.name, (list(map(value, row)) for row in sheet.get_rows())


def _xlsx(content: bytes) -> Sheets:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.check_size(unpacked, len(content), small=_BLOCK)
        limits.check_held(unpacked)
        # openpyxl holds a whole row, in 80 times the bytes of its XML.
        for name in filter(re.compile(r"sheets/[^/]*$|sharedStrings").search, archive.namelist()):
            with archive.open(name) as part:
                while len(block := part.read(_BLOCK)) == _BLOCK:
                    if not re.search(rb"[<:](row|si)\b", block):
                        raise OverLimit("has a row of over 1 MiB", _FIX)
    with closing(openpyxl.load_workbook(io.BytesIO(content), True, data_only=True)) as book:
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some writers state them wrongly
            yield sheet.title, sheet.iter_rows(values_only=True)

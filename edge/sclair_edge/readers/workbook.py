"""The sheets of an Excel workbook as text, through xlrd (.xls) and openpyxl (.xlsx)."""

import csv
import io
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from sclair_edge.readers import limits
from sclair_edge.readers.limits import Unreadable

XLS_START = b"\xd0\xcf\x11\xe0"
_MOST_COLUMNS = 200
Sheets = Iterator[tuple[str, Iterable[Sequence[object]]]]


def sheets(path: Path) -> dict[str, str]:
    """CSV by the name of its sheet."""
    content, texts, size = path.read_bytes(), {}, 0
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for name, rows in (_xls if content.startswith(XLS_START) else _xlsx)(content):
                text = io.StringIO()
                writer = csv.writer(text, lineterminator="\n")
                for row in rows:
                    size += writer.writerow(row[:_MOST_COLUMNS])
                    limits.check_held(size)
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

    with closing(openpyxl.load_workbook(io.BytesIO(content), True, data_only=True)) as book:
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some writers state them wrongly
            yield sheet.title, sheet.iter_rows(values_only=True)

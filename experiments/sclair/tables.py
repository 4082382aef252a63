"""The paper's tables in Markdown, filled with whatever has been measured."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from experiments.runner.cell import Cell
from experiments.runner.measured import Measured
from experiments.sclair import published
from sclair_tf.training.recipe import PAPER_ENCODERS

NOT_RUN = "not run"
# Changes that get a row of their own in a table; any other makes a sweep.
ROW_CHANGES = {"epochs": "epochs", "per_class": "a class"}
_LOSSES = ("ce", "supcon")
_TRANSFER = ("dann", "deepjdot", "drcn", *_LOSSES)
_PROTOCOLS = {
    "standard": "train on {data}, score {target}",
    "loso": "leave one subject out on {data}",
    "five-fold": "five folds by writer on {data}, where the paper leaves one subject out",
    "unsupervised": "{data} to {target}, without its labels",
    "supervised": "{data} to {target}, head fine-tuned leaving one subject out",
    "half-unsupervised": "{data} to half of {target}, without labels; the other half is scored",
    "half-supervised": "{data} to half of {target}, head fine-tuned; the other half is scored",
}


@dataclass(frozen=True)
class Table:
    """number: in the paper. The encoders and columns are listed even when nothing was run."""

    number: int | None
    protocol: str
    data: str
    target: str | None = None
    columns: tuple[str, ...] = _LOSSES
    encoders: tuple[str, ...] = PAPER_ENCODERS

    def holds(self, cell: Cell) -> bool:
        ours = (cell.protocol, cell.data, cell.target) == (self.protocol, self.data, self.target)
        return ours and not is_sweep(cell)

    @property
    def subject(self) -> str:
        return _PROTOCOLS[self.protocol].format(data=text(self.data), target=text(self.target))


_SECOND = "a second device"
TABLES = (
    Table(None, "standard", "band:train", "band:unseen"),
    Table(1, "loso", "band"),
    Table(1, "five-fold", "band"),
    Table(2, "loso", "noraxon"),
    Table(3, "unsupervised", "band:train", "noraxon", _TRANSFER),
    Table(4, "supervised", "band:train", "noraxon", _TRANSFER),
    Table(5, "unsupervised", "band:train", _SECOND),
    Table(6, "supervised", "band:train", _SECOND),
    Table(11, "half-unsupervised", "band:train", "noraxon", ("adabn", *_LOSSES), ("cnn",)),
    Table(11, "half-supervised", "band:train", "noraxon", ("adabn", *_LOSSES), ("cnn",)),
)


def text(name: object) -> str:
    """A user's label or folder name, so that Markdown shows it as it is."""
    return re.sub(r"([\\`*_\[\]<>|&!#])", r"\\\1", " ".join(str(name).splitlines()))


def is_sweep(cell: Cell) -> bool:
    return bool(set(cell.changes) - set(ROW_CHANGES))


def row_name(cell: Cell) -> str:
    changed = [
        f"{cell.changes[key]} {words}" for key, words in ROW_CHANGES.items() if key in cell.changes
    ]
    return ", ".join([cell.encoder, *changed])


def column_name(cell: Cell) -> str:
    return cell.method or cell.loss


def figure(measured: Measured | None) -> str:
    if measured is None:
        return NOT_RUN
    return f"{measured.mean:.1f} ± {measured.spread:.1f}{_caveat(measured)}"


def _caveat(measured: Measured) -> str:
    return f" [{measured.caveat}]" if measured.caveat else ""


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    first, *others = (f"| {' | '.join(map(str, row))} |" for row in (header, *rows))
    return "\n".join([first, "|---" * len(header) + "|", *others])


def tables_for(found: Sequence[Measured]) -> list[Table]:
    """The paper's tables, and one more for each other pair of data sets that was measured."""
    tables = list(TABLES)
    for cell in (measured.cell for measured in found):
        if not is_sweep(cell) and not any(table.holds(cell) for table in tables):
            tables.append(_table_of(cell))
    filled = {table.number for table in tables if table.target != _SECOND}
    tables = [table for table in tables if table.target != _SECOND or table.number not in filled]
    return sorted(tables, key=lambda table: table.number or 0)


def _table_of(cell: Cell) -> Table:
    if cell.data in ("band", "band:train"):
        target = "noraxon" if cell.target == "noraxon" else _SECOND
        for table in TABLES:
            if (table.protocol, table.target) == (cell.protocol, target):
                return replace(table, data=cell.data, target=cell.target)
    return Table(None, cell.protocol, cell.data, cell.target)


def accuracy_tables(found: Sequence[Measured]) -> Iterator[str]:
    for table in tables_for(found):
        number = f"Table {table.number}: " if table.number else "Not in the paper: "
        yield f"## {number}{table.subject}"
        yield _accuracy_table(table, [one for one in found if table.holds(one.cell)])


def _accuracy_table(table: Table, found: Sequence[Measured]) -> str:
    at = {(row_name(one.cell), column_name(one.cell)): one for one in found}
    rows = dict.fromkeys([*table.encoders, *sorted(row for row, _ in at)])
    columns = dict.fromkeys([*table.columns, *sorted(column for _, column in at)])

    def entry(row: str, column: str) -> str:
        theirs = published.accuracy(table.number, table.protocol, row.split(",")[0], column)
        return figure(at.get((row, column))) + (f" ({theirs:.1f})" if theirs else "")

    lines = [[row, *(entry(row, column) for column in columns)] for row in rows]
    return markdown(["encoder", *columns], lines)


def pair_tables(found: Sequence[Measured]) -> Iterator[str]:
    """Tables 7 to 10, of the paper's model and of any other contrastive one that was measured."""
    for table in tables_for(found):
        contrastive = {
            row_name(one.cell): _pairs(one.confused_pairs(5)) + _caveat(one)
            for one in sorted(found, key=lambda one: row_name(one.cell))
            if table.holds(one.cell) and column_name(one.cell) == "supcon"
        }
        listed = table.number if table.protocol != "five-fold" else None
        number, theirs = published.PAIRS.get(listed or 0, (None, {}))
        if number or contrastive:
            paper = {"paper, cnn-bilstm": _pairs(list(theirs.items())), "cnn-bilstm": NOT_RUN}
            rows = [list(row) for row in ((paper if number else {}) | contrastive).items()]
            title = f"Table {number}: confused pairs" if number else "Confused pairs"
            yield f"## {title}; {table.subject}"
            yield markdown(["with supcon", "pairs, with their share of all errors"], rows)


def _pairs(pairs: Sequence[tuple[str, float]]) -> str:
    return " · ".join(f"{text(pair)} {share:.1f}%" for pair, share in pairs) or "no errors"

"""The three papers' main figures beside ours."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from experiments.aircontour.report import PUBLISHED
from experiments.figures import tables
from experiments.figures.tables import NOT_RUN, markdown
from experiments.imair import published as imair_published
from experiments.runner.cell import TUNED, Cell
from experiments.runner.measured import read_all
from experiments.sclair import lstm_gap, published
from experiments.sclair.paired import difference
from experiments.sclair.tables import TABLES, Table, column_name, row_name
from experiments.sclair.transfer import SETTINGS
from sclair_edge.contour import METHODS
from sclair_tf.training.recipe import PAPER_ENCODERS

_TITLES = {
    (1, "five-fold"): "1: band, in five folds",
    (2, "loso"): "2: noraxon",
    (3, "unsupervised"): "3: band to noraxon",
    (4, "supervised"): "4: the same, fine-tuned",
}
_ENCODERS = ("cnn", "cnn-bilstm")
_LOSSES = ("ce", "npairs", "supcon")
_Pair = tuple[list[str], Cell, Cell | None]  # a row's names, its cell and what that is set against


def sclair() -> str:
    found = read_all(tables.RESULTS / "sclair")

    def entry(table: Table, encoder: str, loss: str) -> list[str]:
        same = (one for one in found if table.holds(one.cell) and not one.caveat)
        means = {(row_name(one.cell), column_name(one.cell)): one.mean for one in same}
        ours = f"{means[encoder, loss]:.1f}" if (encoder, loss) in means else NOT_RUN
        theirs = published.accuracy(table.number, table.protocol, encoder, loss)
        return [ours] if loss == "supcon" else [ours, f"{theirs:.1f}"]

    rows = [
        [title, f"`{encoder}`", *(one for loss in _LOSSES for one in entry(table, encoder, loss))]
        for table in TABLES
        if (title := _TITLES.get((table.number or 0, table.protocol)))
        for encoder in PAPER_ENCODERS
    ]
    ours = [f"ours, `{loss}`" for loss in _LOSSES]
    head = ours[0], "the paper's cross-entropy", ours[1], "the paper's contrastive", ours[2]
    return markdown(["SCLAiR's table", "encoder", *head], rows)


def lstm() -> str:
    found = {one.cell.name: one.results for one in read_all(lstm_gap.FOLDER)}
    titles = {
        "ours": "as in our Table 3",
        "letters": "stopping early by letters, as the paper does",
        "writers": "all 47 of our writers, not 38",
        "both": "both of those: nearest to the paper",
        "float32": "float32 products, not bfloat16",
        "backward": "reading backward, so the padding comes first",
    }

    def entry(variant: str, seed: int) -> str:
        results = found.get(lstm_gap.cell_of(variant, "lstm", "npairs").name, [])
        result = next((one for one in results if one["cell"]["seed"] == seed), None)
        if result is None:
            return NOT_RUN
        products = result["recipe"].get("precision", "float32").removeprefix("mixed_")
        return f"{result['accuracy']:.1%} ({result['epochs']['encoder']} epochs, {products})"

    seeds = lstm_gap.SEEDS
    rows = [[title, *(entry(name, seed) for seed in seeds)] for name, title in titles.items()]
    head = "`lstm` with `npairs`, band to noraxon", *(f"seed {seed}" for seed in seeds)
    return markdown(head, rows)


def adaptation() -> str:
    settings = dict(zip(SETTINGS, ("without labels", "fine-tuned"), strict=True))
    cells = [
        ([f"`{method}`", title], cell, cell.control)
        for setting, title in settings.items()
        for method in ("dann", "drcn", "deepjdot", TUNED, "adabn")
        for cell in [Cell(setting, "band:train", "cnn", "ce", "noraxon", method)]
    ]
    return _paired(["method", "on noraxon"], "its control", cells)


def batches() -> str:
    cells: list[_Pair] = []
    for encoder, loss in product(_ENCODERS, ("supcon", "npairs")):
        plain = Cell("standard", "band:fit", encoder, loss, "band:validation")
        names = [f"`{encoder}`", f"`{loss}`"]
        cells.append(([*names, "random"], plain, None))
        cells += [
            ([*names, f"{count} of a class"], replace(plain, changes={"per_class": count}), plain)
            for count in (2, 4)
        ]
    return _paired(["encoder", "loss", "batches"], "random batches", cells)


def _paired(header: list[str], baseline: str, cells: Sequence[_Pair]) -> str:
    """Each cell's accuracy, and its gain over the one that it is paired with."""
    found = {one.cell.name: one for one in read_all(tables.RESULTS / "sclair")}

    def figures(cell: Cell, other: Cell | None) -> list[str]:
        if (one := found.get(cell.name)) is None:
            return [NOT_RUN, "", ""]
        gained = difference(one, found.get(other.name))[0] if other else ""
        gain, _, error = gained.partition(" ± ")
        return [f"{one.mean:.1f}", gain, error]

    head = "accuracy, %", f"points gained over {baseline}", "standard error of that"
    rows = [[*names, *figures(cell, other)] for names, cell, other in cells]
    return markdown([*header, *head], rows)


def imair() -> str:
    rows = []
    for one in read_all(tables.RESULTS / "imair"):
        encoder, shape = one.cell.encoder, one.cell.recipe().shape
        if theirs := imair_published.table_1(encoder, shape["encoding"]):
            names = [f"`{encoder}`", shape["weights"], str(shape["image_size"]), shape["encoding"]]
            rows.append([*names, f"{one.mean:.1f}", f"{theirs[2]:.1f}"])
    head = "network", "starting weights", "pixels", "encoding", "ours", "the paper's"
    return markdown(head, sorted(rows))


def aircontour() -> str:
    means = {
        (one.cell.encoder, one.cell.recipe().shape["contour"]): f"{one.mean:.1f}"
        for one in read_all(tables.RESULTS / "aircontour")
        if one.cell.protocol == "standard"
    }
    rows = [
        [f"`{encoder}`", *(means.get((encoder, method), NOT_RUN) for method in METHODS), theirs]
        for encoder, theirs in PUBLISHED.items()
    ]
    head = (f"from `{method}` contours" for method in METHODS)
    return markdown(["recogniser", *head, "the paper, on its own data"], rows)

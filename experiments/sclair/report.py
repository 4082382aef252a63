"""Render the results as tables beside the paper's figures, with the plots. Trains nothing."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from experiments.runner.command import add_folders
from experiments.runner.measured import Measured, read_all
from experiments.runner.protocols import Job
from experiments.runner.store import Store
from experiments.sclair import tables
from experiments.sclair.paired import paired_tables
from experiments.sclair.sweeps import SWEEPS
from sclair_edge import SclairError
from sclair_edge.system import atomic
from sclair_tf.cli import complain
from sclair_tf.extras import require
from sclair_tf.quiet import start_tensorflow

_HEAD = """# SCLAiR: results

Written by `python -m experiments.sclair.report` from the JSON files of the cells. Each entry is the
mean accuracy over writers in percent ± its standard deviation over writers, with the paper's figure
in parentheses. `control`, `drcn-control` and `deepjdot-control` train on as DANN, DRCN and DeepJDOT
do, with the method switched off. "2 a class" marks class-balanced batches.
The differences from the paper's set-up are in `docs/papers.md`."""


def _showcase(found: Sequence[Measured], protocols: Sequence[str]) -> Measured | None:
    """The paper's own choice for its pictures, or the nearest that was measured."""

    def distance(one: Measured) -> tuple:
        cell = one.cell
        others = cell.encoder != "cnn-bilstm", cell.loss != "supcon"
        return protocols.index(cell.protocol), tables.is_sweep(cell), *others, bool(cell.changes)

    usable = [one for one in found if one.cell.protocol in protocols and not one.cell.method]
    return min(usable, key=distance, default=None)


def _caption(one: Measured) -> str:
    subject = tables.Table(None, one.cell.protocol, one.cell.data, one.cell.target).subject
    return f"{tables.row_name(one.cell)} with {one.cell.loss}: {subject}."


def _draw_embedding(one: Measured, models: Path, path: Path) -> None:
    from experiments.sclair import plots
    from sclair_tf.plots.saving import save_figure

    first = one.results[0]
    cell = replace(one.cell, seed=first["cell"]["seed"], fold=first["cell"]["fold"])
    job = Job(cell, Store(models))
    place = job.store.place(job.source(), cell.recipe(first["recipe"]["precision"]))
    if not place.exists():
        raise SclairError(f"{models}: lacks the model; run {cell.name} with a new --results")
    print("drawing the UMAP, which can take minutes", file=sys.stderr)
    start_tensorflow("the UMAP")
    from sclair_tf.keras_file import load_model, predict

    (model, info), letters = load_model(place), job.target()
    embeddings = predict(model, letters.features(info.features))["embedding"]
    save_figure(plots.umap_scatter(embeddings, letters.y, letters.labels), path)


def _embedding(found: Sequence[Measured], models: Path, path: Path) -> Iterator[str]:
    yield "## Figure 4: UMAP of the embedding"
    shown = _showcase(found, ("standard", "unsupervised", "loso"))
    if shown:
        try:
            require("umap", "it", "umap")
            _draw_embedding(shown, models, path)
        except SclairError as error:
            complain(f"warning: {path.name} was not drawn anew: {error}")
    yield (
        f"{_caption(shown)}\n\n![UMAP]({path.name})" if shown and path.exists() else tables.NOT_RUN
    )


def _figures(found: Sequence[Measured], models: Path, output: Path) -> Iterator[str]:
    from experiments.sclair import plots
    from sclair_tf.plots.saving import save_figure

    save_figure(plots.transfer_bars(found), output / "transfer.png")
    yield "## Figure 2: Tables 3 and 4 as bars\n\n![Transfer](transfer.png)"
    yield "## Confusion matrix"
    if shown := _showcase(found, ("unsupervised", "standard", "loso", "supervised")):
        save_figure(plots.confusion_matrix(shown), output / "confusion.png")
    yield f"{_caption(shown)}\n\n![Confusions](confusion.png)" if shown else tables.NOT_RUN
    yield from _embedding(found, models, output / "umap.png")
    for name in SWEEPS:
        yield f"## Figures 5 and 6: sweep of {name}"
        lines = plots.sweep_lines(found, name)
        if not lines:
            yield tables.NOT_RUN
            continue
        rows = [
            [tables.text(label), f"{value:g}", tables.figure(one)]
            for label, points in lines.items()
            for value, one in points
        ]
        save_figure(plots.sweep_plot(name, lines), output / f"sweep-{name}.png")
        yield tables.markdown(["model", name, "accuracy"], rows)
        yield f"![Sweep of {name}](sweep-{name}.png)"


def render(results: Path, models: Path, output: Path) -> str:
    """Write `output`/report.md and its pictures, and return the text."""
    require("plot", "the report", "matplotlib")
    found = read_all(results)
    parts = [
        _HEAD,
        *tables.accuracy_tables(found),
        *paired_tables(found),
        *tables.pair_tables(found),
    ]
    page = "\n\n".join([*parts, *_figures(found, models, output)]) + "\n"
    atomic.write_bytes(output / "report.md", page.encode())
    return page


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    add_folders(parser)
    parser.add_argument("-o", "--output", type=Path, help="a folder; default: that of the results")
    args = parser.parse_args()
    print(render(args.results, args.models, args.output or args.results), end="")

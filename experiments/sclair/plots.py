"""The paper's figures."""

import warnings
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from experiments.runner.measured import Measured
from experiments.sclair import published
from experiments.sclair.tables import ROW_CHANGES, TABLES, column_name, is_sweep, row_name
from sclair_tf.training.recipe import PAPER_ENCODERS

Lines = dict[str, list[tuple[float, Measured]]]


def transfer_bars(found: Sequence[Measured]) -> Figure:
    """Figure 2."""
    figure = Figure((11, 4.2), layout="constrained")
    tables = [table for table in TABLES if table.number in (3, 4)]
    for axes, table in zip(figure.subplots(1, 2, sharey=True), tables, strict=True):
        at = {(row_name(m.cell), column_name(m.cell)): m for m in found if table.holds(m.cell)}
        for offset, column in enumerate(table.columns):
            x = np.arange(len(PAPER_ENCODERS)) + 0.17 * (offset - 2)
            ours = [at[e, column].mean if (e, column) in at else np.nan for e in PAPER_ENCODERS]
            axes.bar(x, ours, 0.16, label=column)
            theirs = [published.accuracy(table.number, "", e, column) for e in PAPER_ENCODERS]
            axes.plot(x, theirs, "k_", markersize=11, label="" if offset else "paper")
            for place in x[np.isnan(ours)]:
                axes.text(place, 50.6, "not run", rotation=90, ha="center", size=7, color="grey")
        axes.set_xticks(range(len(PAPER_ENCODERS)), PAPER_ENCODERS)
        axes.set(title=table.protocol, ylim=(50, 95), xlim=(-0.6, 4.6), ylabel="accuracy, %")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=6)
    return figure


def confusion_matrix(measured: Measured) -> Figure:
    counts = measured.confusion
    labels = sorted({label for pair in counts for label in pair})
    matrix = np.array([[counts[truth, guess] for guess in labels] for truth in labels])
    shares = 100 * matrix / np.maximum(matrix.sum(axis=1, keepdims=True), 1)
    figure = Figure((7.5, 7.5), layout="constrained")
    axes = figure.subplots()
    axes.imshow(np.sqrt(shares), cmap="Blues", vmin=0, vmax=10)
    for row, column in np.argwhere(shares >= 2):
        share = shares[row, column]
        colour = "white" if share > 40 else "black"
        axes.text(column, row, f"{share:.0f}", ha="center", va="center", size=7, color=colour)
    axes.set_xticks(range(len(labels)), labels, parse_math=False)
    axes.set_yticks(range(len(labels)), labels, parse_math=False)
    axes.set(xlabel="recognised", ylabel="written", title="% of each written letter")
    return figure


def umap_scatter(embeddings: np.ndarray, y: np.ndarray, labels: Sequence[str]) -> Figure:
    """Figure 4."""
    from umap import UMAP

    reducer = UMAP(metric="cosine", min_dist=0.5, random_state=0, n_jobs=1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)
        points = reducer.fit_transform(embeddings)
    figure = Figure((7.5, 7), layout="constrained")
    axes = figure.subplots()
    colours = [*colormaps["tab20"](range(20)), *colormaps["Dark2"](range(8))]
    outline = [withStroke(linewidth=3, foreground="white")]
    for at in np.unique(y):
        across, up = points[y == at].T
        axes.scatter(across, up, s=5, color=colours[at % len(colours)], linewidths=0)
        middle = np.median(across), np.median(up)
        axes.text(middle[0], middle[1], labels[at], size=13, path_effects=outline, parse_math=False)
    axes.set(xticks=[], yticks=[])
    return figure


def sweep_lines(found: Sequence[Measured], name: str) -> Lines:
    """The measurements that vary `name`, by everything that they hold fixed."""
    lines: Lines = defaultdict(list)
    for measured in (one for one in found if is_sweep(one.cell)):
        cell = measured.cell
        fixed = {**cell.changes, **cell.changes.get("shape", {})}
        if name in fixed:
            value = fixed.pop(name)
            rest = [f"{key} {n}" for key, n in fixed.items() if key not in ("shape", *ROW_CHANGES)]
            sets = f"{cell.data} to {cell.target}" if cell.target else f"{cell.data} by subject"
            lines[", ".join([row_name(cell), cell.loss, *rest, sets])].append((value, measured))
    return {label: sorted(points, key=lambda point: point[0]) for label, points in lines.items()}


def sweep_plot(name: str, lines: Lines) -> Figure:
    """Figures 5 and 6."""
    figure = Figure((6.5, 4), layout="constrained")
    axes = figure.subplots()
    for label, points in lines.items():
        x, means, spreads = np.array([(x, one.mean, one.spread) for x, one in points]).T
        axes.plot(x, means, "o-", label=label.replace("$", r"\$"))
        axes.fill_between(x, means - spreads, np.minimum(means + spreads, 100), alpha=0.15)
    axes.set(xlabel=name, ylabel="accuracy, % (shaded: spread over writers)")
    axes.legend(fontsize=8)
    return figure

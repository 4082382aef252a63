"""Accuracy against size."""

from itertools import product
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator, PercentFormatter
from matplotlib.transforms import Bbox

from experiments.benchmark.entrants import ENTRANTS, UNSEEN_DEVICE, UNSEEN_WRITERS

_PANELS = {UNSEEN_WRITERS: "Unseen writers", UNSEEN_DEVICE: "Unseen device"}
_STYLES = {"sclair": ("#0b6bcb", "o"), "paper": ("#c2570c", "s"), "aeon": ("#555555", "D")}
# Where a label may stand, best first: the direction from its point, and its own near edges.
_PLACES = (
    (1, 0, "left", "center"),
    (-1, 0, "right", "center"),
    (0, 1, "center", "bottom"),
    (0, -1, "center", "top"),
    (1, 1, "left", "bottom"),
    (-1, 1, "right", "bottom"),
    (1, -1, "left", "top"),
    (-1, -1, "right", "top"),
)
_GAPS = (7, 14, 24)  # points
_MARKER_RADIUS = 5  # pixels
_BYTES = EngFormatter("B")


def accuracy_against_size(results: dict[str, dict[str, Any]]) -> Figure:
    figure = Figure(figsize=(10, 4.2))
    FigureCanvasAgg(figure)
    figure.subplots_adjust(left=0.07, right=0.98, bottom=0.13, top=0.92, wspace=0.06)
    panels = dict(zip(_PANELS, figure.subplots(1, len(_PANELS), sharey=True), strict=True))
    points = {
        test: {
            name: (own["bytes"], own["scores"][test]["accuracy"]) for name, own in results.items()
        }
        for test in _PANELS
    }
    for test, axes in panels.items():
        for name, point in points[test].items():
            colour, marker = _STYLES[ENTRANTS[name].family]
            axes.plot(*point, marker, color=colour)
        axes.set(xscale="log", xlabel="size", title=f"{_PANELS[test]} ({test})")
        axes.margins(0.16, 0.1)
        axes.xaxis.set_major_formatter(lambda size, _: _BYTES(size).replace("k", "K"))
        axes.tick_params(which="minor", labelbottom=False)
        axes.yaxis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    panels[UNSEEN_WRITERS].set_ylabel("letters right")
    figure.draw_without_rendering()  # settles the limits, which the labels' places depend on
    for test, axes in panels.items():
        _label(axes, points[test])
    return figure


def _label(axes: Axes, points: dict[str, tuple[float, float]]) -> None:
    """Each label takes the first place inside the panel that is free of points and labels."""
    pixels = axes.transData.transform(list(points.values()))
    taken = [Bbox([at, at]).padded(_MARKER_RADIUS) for at in pixels]
    for name, point in points.items():
        title, family = ENTRANTS[name]
        label = axes.annotate(
            title, point, (0, 0), textcoords="offset points", color=_STYLES[family][0]
        )
        for gap, (right, up, across, along) in product(_GAPS, _PLACES):
            label.set(position=(gap * right, gap * up), ha=across, va=along)
            box = label.get_window_extent()
            inside = all(axes.bbox.contains(*corner) for corner in box.corners())
            if inside and not box.count_overlaps(taken):
                break
        taken.append(box.padded(2))

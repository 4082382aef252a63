"""A run's learning curves, as JSON and as a picture."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from sclair_edge.system import atomic
from sclair_tf.plots.saving import save_figure
from sclair_tf.training.loop import History


def save_curves(histories: dict[str, History], folder: Path) -> None:
    atomic.write_json(folder / "curves.json", histories)
    panels = [
        (stage, kind, names)
        for stage, history in histories.items()
        for kind in ("loss", "accuracy")
        if (names := [name for name in history[0] if name.endswith(kind)])
    ]
    figure = Figure(figsize=(4.5 * len(panels), 3.5), layout="constrained")
    plots = figure.subplots(1, len(panels), squeeze=False)[0]
    for plot, (stage, kind, names) in zip(plots, panels, strict=True):
        history = histories[stage]
        for name in names:
            label = "validation writers" if name.startswith("val_") else "training"
            plot.plot(range(1, len(history) + 1), [row[name] for row in history], ".-", label=label)
        plot.set(title=stage, xlabel="epoch", ylabel=kind)
        plot.xaxis.set_major_locator(MaxNLocator(integer=True))
        plot.legend()
    save_figure(figure, folder / "curves.png")

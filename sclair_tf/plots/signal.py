"""A recording with its strokes and the letters found in them."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from sclair_edge import Recording, Result
from sclair_edge.motion.resample import RATE, resample
from sclair_edge.spotting.strokes import endings
from sclair_tf.plots.saving import save_figure

_MOST_POINTS = 40_000
_MOST_LABELS = 150


def _strokes(recording: Recording) -> list[tuple[float, float]]:
    """The start and duration of each."""
    lasts = ((starts[-1], end) for starts, end in endings(resample(recording)))
    return [(start / RATE, (end - start - 1) / RATE) for start, end in lasts]


def plot_signal(recording: Recording, result: Result, path: Path) -> None:
    ours = recording.remounted(result.mounting.axes)
    shown = slice(None, None, len(ours) // _MOST_POINTS + 1)
    figure = Figure(figsize=(np.clip(ours.duration / 3, 10, 24), 5.5), layout="constrained")
    plots = figure.subplots(2, sharex=True)
    stretches = {
        "movement": (_strokes(recording), "0.88"),
        "letter": ([(one.start, one.end - one.start) for one in result.letters], "#ffe9a8"),
    }
    sensors = {"acceleration (m/s²)": ours.acc, "rotation rate (rad/s)": ours.gyro}
    for plot, (name, values) in zip(plots, sensors.items(), strict=True):
        plot.plot(ours.time[shown] - ours.time[0], values[shown], lw=0.8, label=["x", "y", "z"])
        across = plot.get_xaxis_transform()
        for label, (spans, colour) in stretches.items():
            plot.broken_barh(spans, (0, 1), transform=across, color=colour, lw=0, label=label)
        plot.set(ylabel=name, xlim=(0, ours.duration))
    for letter in result.letters if len(result.letters) <= _MOST_LABELS else ():
        middle, text = (letter.start + letter.end) / 2, f"{letter.letter}\n{letter.confidence:.0%}"
        above = plots[0].get_xaxis_transform()
        plots[0].text(middle, 1.02, text, transform=above, ha="center", size=9, parse_math=False)
    plots[1].set_xlabel("seconds")
    figure.legend(*plots[1].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    figure.suptitle(
        f"{recording.source}, turned by --axes={result.mounting.axes}", parse_math=False
    )
    save_figure(figure, path)

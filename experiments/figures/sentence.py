"""The README's animation: a simulated sentence, with the text as the recogniser gives it live."""

from collections.abc import Iterator

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from experiments.shipped.compact_runs import ROOT
from sclair_edge import Recognizer, Recording
from sclair_edge.contour import trace_letters
from sclair_edge.system import atomic
from sclair_tf.simulation.writer import simulate

TEXT = "SEE YOU AT SEVEN"
_INK, _PENDING = "#1d4e89", "#8a94a0"
_STEP, _SPEED = 0.16, 2  # seconds of writing a frame, and how much faster they are shown
_LAST_FRAME_MS, _COLOURS = 2500, 32


def _texts(recording: Recording, times: np.ndarray) -> Iterator[tuple[str, str]]:
    """At each time, the final words and those that may still change."""
    recognizer, final = Recognizer(words=True, attentive=True), ""
    chunks = np.split(np.arange(len(recording)), np.searchsorted(recording.time, times[:-1]))
    for at, rows in enumerate(chunks):
        recognizer.push(recording.time[rows], recording.acc[rows], recording.gyro[rows])
        if at == len(chunks) - 1:
            recognizer.flush()
        words = recognizer.words()
        final += "".join(f"{word.word} " for word in words if word.final)
        yield final, " ".join(word.word for word in words if not word.final)


def frames() -> Iterator[Image.Image]:
    recording = simulate(TEXT, fluent=True).recording
    result = Recognizer().recognize(recording)
    spans = [(letter.start, letter.end) for letter in result.letters]
    strokes = trace_letters(recording.remounted(result.mounting.axes), spans)
    times = np.arange(spans[0][0], recording.duration + _STEP, _STEP)

    figure = Figure(figsize=(7.2, 2), dpi=100)
    canvas = FigureCanvasAgg(figure)
    air = figure.add_axes((0.01, 0.04, 0.22, 0.79), xlim=(-1.1, 1.1), ylim=(-1.1, 1.1))
    signal = figure.add_axes((0.28, 0.48, 0.7, 0.35), xlim=(times[0], times[-1]))
    (pen,) = air.plot([], [], color=_INK, linewidth=3, solid_capstyle="round")
    rates = signal.plot(recording.time, recording.gyro, linewidth=0.8)
    air.set_axis_off()
    signal.set_axis_off()
    figure.text(0.12, 0.88, "in the air", ha="center", color="0.4")
    figure.text(0.28, 0.88, f"a simulated wrist's gyroscope, at {_SPEED}× speed", color="0.4")
    pending, final = (
        figure.text(0.28, 0.14, "", size=26, family="monospace", color=colour)
        for colour in (_PENDING, _INK)
    )
    for time, (done, open_words) in zip(times, _texts(recording, times), strict=True):
        latest = sum(start <= time for start, _ in spans) - 1
        drawn = np.interp(time, spans[latest], (0, len(strokes[latest])))
        pen.set_data(*strokes[latest][: round(drawn)].T)
        past = recording.time <= time
        for line, rate in zip(rates, recording.gyro.T, strict=True):
            line.set_data(recording.time[past], rate[past])
        final.set_text(done)
        pending.set_text(" " * len(done) + open_words)
        canvas.draw()
        yield Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def main() -> None:
    pictures = list(frames())
    palette = pictures[-len(pictures) // 4].quantize(_COLOURS)
    first, *rest = (one.quantize(palette=palette, dither=Image.Dither.NONE) for one in pictures)
    durations = [round(1000 * _STEP / _SPEED)] * len(rest) + [_LAST_FRAME_MS]
    with atomic.replacing(ROOT / "docs" / "images" / "sentence.gif") as draft:
        first.save(draft, "GIF", save_all=True, append_images=rest, duration=durations, loop=0)


if __name__ == "__main__":
    main()

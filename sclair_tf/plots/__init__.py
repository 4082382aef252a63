"""Pictures. This module draws with text; its submodules need matplotlib."""

import shutil
from collections.abc import Sequence

import numpy as np

from sclair_edge import Letter, Recording
from sclair_edge.motion.geometry import norm

_BARS = " ▁▂▃▄▅▆▇█"
_MOST_ROWS = 8
_FINEST_SECONDS = 0.1


def sketch(recording: Recording, letters: Sequence[Letter]) -> str:
    """The rotation rate as rows of bars, with each letter's stretch marked underneath."""
    width = max(shutil.get_terminal_size().columns - 12, 20)
    step = max(_FINEST_SECONDS, recording.duration / (width * _MOST_ROWS - 1))
    columns = ((recording.time - recording.time[0]) / step).astype(int)
    peaks = np.zeros(columns[-1] + 1)
    np.maximum.at(peaks, columns, norm(recording.gyro))
    full = max(float(np.percentile(peaks, 98)), 1.0)
    bars = "".join(_BARS[level] for level in np.ceil(np.minimum(peaks / full, 1) * 8).astype(int))
    marks = [" "] * len(bars)
    for letter in letters:
        first, last = (min(int(time / step), len(marks) - 1) for time in (letter.start, letter.end))
        marks[first : last + 1] = letter.letter[: last + 1 - first].ljust(last + 1 - first, "─")
    rows = []
    for at in range(0, len(bars), width):
        rows.append(f"{at * step:8.1f} s {bars[at : at + width]}")
        rows.append(f"{'':11}{''.join(marks[at : at + width])}".rstrip())
    return "\n".join(rows)

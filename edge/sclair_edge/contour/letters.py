"""The contours of the letters in a longer recording."""

from collections.abc import Sequence

import numpy as np

from sclair_edge.contour.facing import forward_directions, initial_gestures
from sclair_edge.contour.tracing import METHODS, contour_of
from sclair_edge.motion.recording import Recording
from sclair_edge.motion.resample import RATE, resample

_MARGIN = 6  # samples, so that a letter starts and ends at rest


def trace_letters(
    recording: Recording,
    spans: Sequence[tuple[float, float]] | None = None,
    method: str = METHODS[0],
    magnetometer: np.ndarray | None = None,
) -> list[np.ndarray]:
    """`trace` for each (start, end), in seconds from the first sample of a recording in our axes.

    With no `spans`, all that follows any initial gestures is one letter.
    magnetometer: rows of time, x, y and z, on that clock and in our axes. It and the gestures set
    the body frame of the "paper" method; the others take theirs from the forearm.
    """
    if spans is None and len(recording) < 2:
        return [np.zeros((1, 2))]
    if spans is not None and not spans:
        return []
    signal = resample(recording)
    if spans is None:
        gestures = initial_gestures(signal, len(signal))
        parts = [slice(gestures.over if gestures else 0, len(signal))]
    else:
        parts = [_samples(start, end, len(signal)) for start, end in spans]
        gestures = initial_gestures(signal, min(part.start for part in parts))
    forwards: Sequence[np.ndarray | None] = [None] * len(parts)
    if method == "paper":
        field = None if magnetometer is None else _at_samples(magnetometer, len(signal))
        forwards = forward_directions(signal, [part.start for part in parts], gestures, field)
    return [
        contour_of(signal[part], method, forward)
        for part, forward in zip(parts, forwards, strict=True)
    ]


def _samples(start: float, end: float, count: int) -> slice:
    first = min(max(round(start * RATE) - _MARGIN, 0), count - 1)
    return slice(first, max(round(end * RATE) + _MARGIN, first) + 1)


def _at_samples(magnetometer: np.ndarray, count: int) -> np.ndarray:
    time, *axes = np.asarray(magnetometer).T
    return np.column_stack([np.interp(np.arange(count) / RATE, time, axis) for axis in axes])

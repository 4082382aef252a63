"""Signals as images, as in ImAiR, section II-B. The values are those of pyts."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from sclair_edge.errors import SclairError

MTF_BINS = 8


def _ssm(series: np.ndarray, out: np.ndarray) -> None:
    # Centred first, so that a large offset costs float32 no digits.
    centred = (series - series.mean(axis=1, keepdims=True)).astype(out.dtype)
    np.abs(np.subtract(centred[:, :, None], centred[:, None, :], out=out), out=out)


def _polar(series: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The cosine and sine of each sample's angle. A flat series lies at the bottom of the range."""
    span = np.ptp(series, axis=1, keepdims=True)
    cosine = 2 * (series - series.min(axis=1, keepdims=True)) / np.where(span > 0, span, 1) - 1
    return cosine, np.sqrt(np.clip(1 - cosine**2, 0, 1))


def _gasf(series: np.ndarray, out: np.ndarray) -> None:
    cosine, sine = _polar(series)
    np.matmul(np.stack([cosine, -sine], 2), np.stack([cosine, sine], 1), out=out, dtype=out.dtype)


def _gadf(series: np.ndarray, out: np.ndarray) -> None:
    cosine, sine = _polar(series)
    np.matmul(np.stack([sine, -cosine], 2), np.stack([cosine, sine], 1), out=out, dtype=out.dtype)


def _mtf(series: np.ndarray, out: np.ndarray) -> None:
    lowest, width = series.min(axis=1, keepdims=True), np.ptp(series, axis=1)[:, None] / MTF_BINS
    edges = lowest + np.arange(1, MTF_BINS) * width
    bins = (series[:, :, None] > edges[:, None, :]).sum(axis=2)
    member = np.eye(MTF_BINS, dtype=out.dtype)[bins]
    steps = member[:, :-1].swapaxes(1, 2) @ member[:, 1:]
    chances = steps / np.maximum(steps.sum(axis=2, keepdims=True), 1)
    np.matmul(member @ chances, np.ascontiguousarray(member.swapaxes(1, 2)), out=out)


_FIELDS: dict[str, Callable[[np.ndarray, np.ndarray], None]] = {
    "ssm": _ssm,
    "gasf": _gasf,
    "gadf": _gadf,
    "mtf": _mtf,
}
ENCODINGS = tuple(_FIELDS)


def encode(x: ArrayLike, kind: str) -> np.ndarray:
    """Signals (n, L, C) as unscaled images (n, L, L, C), one for each channel.

    kind: "ssm", the distance between every two samples; "gasf" or "gadf", the Gramian angular
    summation or difference field; "mtf", the Markov transition field over 8 uniform bins.
    float32 stays float32, and all else becomes float64. A flat channel gives 0 in "ssm" and
    "gadf", and 1 in the others. A letter's images take 0.6 MB as float32, so pass a batch.

    >>> encode([[[0], [3]]], "ssm")[0, :, :, 0].tolist()
    [[0.0, 3.0], [3.0, 0.0]]
    """
    if kind not in _FIELDS:
        raise SclairError(f"{kind}: is no encoding; use {', '.join(ENCODINGS)}")
    x = np.asarray(x)
    if x.ndim != 3 or x.shape[1] < 2:
        raise SclairError(f"encode: x has shape {x.shape}; pass (n, L, C) with L of 2 or more")
    if not np.isfinite(x).all():
        raise SclairError("encode: x holds NaN or infinity; drop those letters")
    count, length, channels = x.shape
    series = x.swapaxes(1, 2).reshape(-1, length).astype(np.float64)
    fields = np.empty((len(series), length, length), "f4" if x.dtype == np.float32 else "f8")
    _FIELDS[kind](series, fields)
    return np.moveaxis(fields.reshape(count, channels, length, length), 1, 3)


def shrunk(x: np.ndarray, size: int) -> np.ndarray:
    """Signals (n, L, C) averaged over `size` equal stretches."""
    if size == x.shape[1]:
        return x
    edges = np.linspace(0, x.shape[1], size + 1)[:, None]
    shares = np.diff(np.clip(edges - np.arange(x.shape[1]), 0, 1), axis=0) * size / x.shape[1]
    return (shares @ x).astype(x.dtype)


def sensor_images(x: np.ndarray, kind: str, size: int, per_channel: bool = False) -> np.ndarray:
    """What ImAiR's classifiers see: images divided by their own maximum, or by their sensor's."""
    images = np.moveaxis(encode(shrunk(x, size), kind), 3, 1)
    together = 1 if per_channel else 3
    groups = images.reshape(len(x), x.shape[2] // together, together * size * size)
    highest = groups.max(axis=2, keepdims=True)
    groups /= np.where(highest > 1e-6, highest, 1)
    return np.ascontiguousarray(np.moveaxis(groups.reshape(images.shape), 1, 3), np.float32)

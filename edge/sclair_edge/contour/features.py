"""What AirContour's two recognisers see of a contour."""

from functools import partial

import numpy as np

from sclair_edge.contour.tracing import METHODS, contour_of
from sclair_edge.motion import geometry

POINTS = 48
IMAGE_SIZE = 64
_FAINTEST = 0.25
_DOTS = 512  # enough for the longest letter to leave no gaps


def evenly_spaced(points: np.ndarray, count: int) -> np.ndarray:
    """`count` points at equal distances along a path."""
    travelled = np.r_[0, np.cumsum(geometry.norm(np.diff(points, axis=0)))]
    marks = np.linspace(0, travelled[-1], count)
    return np.column_stack([np.interp(marks, travelled, axis) for axis in points.T])


def vector_sequences(samples: np.ndarray, lengths: np.ndarray, method: str) -> np.ndarray:
    """AC-Vec's input, (n, 48, 4): evenly spaced points, and the stroke's direction at each."""
    points = np.array(
        [
            evenly_spaced(contour_of(letter[:length], method), POINTS)
            for letter, length in zip(samples, lengths, strict=True)
        ]
    )
    directions = geometry.unit(np.gradient(points, axis=1))
    return np.concatenate([points, directions], axis=2).astype(np.float32)


def faded_images(vectors: np.ndarray) -> np.ndarray:
    """AC-CNN's input, (n, 64, 64, 1): a line 3 pixels wide that fades from its start to its end."""
    at = np.linspace(0, POINTS - 1, _DOTS)
    dots = np.maximum(1 - np.abs(at[:, None] - np.arange(POINTS)), 0) @ vectors[..., :2]
    pixels = np.rint((1 + dots * [1, -1]) * (IMAGE_SIZE - 3) / 2).astype(int) + 2
    thin = np.zeros((len(vectors), IMAGE_SIZE + 2, IMAGE_SIZE + 2), np.float32)
    ink = np.tile(np.linspace(1, _FAINTEST, _DOTS, dtype=np.float32), (len(vectors), 1))
    np.maximum.at(thin, (np.arange(len(vectors))[:, None], pixels[..., 1], pixels[..., 0]), ink)
    tall = np.maximum.reduce([thin[:, shift : shift + IMAGE_SIZE] for shift in range(3)])
    return np.maximum.reduce([tall[..., at : at + IMAGE_SIZE] for at in range(3)])[..., None]


VECTOR_SETS = {f"contour-{method}": partial(vector_sequences, method=method) for method in METHODS}

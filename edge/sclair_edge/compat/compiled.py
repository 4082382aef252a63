"""What was the optional C extension. The core now always computes the features."""

import numpy as np

from sclair_edge.core import cut_of, floats, lib
from sclair_edge.features.arm import arm_vectors, standardise, step_edges, step_sums

__all__ = ["arm_vectors", "standardise", "step_sums"]


def in_use() -> bool:
    return True


def configure(**constants: float) -> None:
    """The core has its own."""


def takes(array: np.ndarray) -> bool:
    return bool(array.dtype == np.float32)


def spans(samples: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    return step_edges(samples, lengths, np.array([0, 1])).astype(np.int32)


def arm_features(samples: np.ndarray, lengths: np.ndarray, steps: int) -> np.ndarray:
    out = np.empty((len(samples), steps, 12), np.float32)
    for letter, length, own in zip(samples, lengths, out, strict=True):
        letter = np.ascontiguousarray(letter[:length], np.float32)
        lib.sclair_cut_steps(cut_of(letter), floats(own, "[12]"), steps)
    return out

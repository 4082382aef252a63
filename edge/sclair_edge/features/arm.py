"""What a model sees of a letter. Training and recognition both come through here.

A batch of letters is `samples` (n, longest, 6) at 62 Hz, zero-padded, and `lengths` (n,).
The core computes the arm features. Training takes them in parts, so as to change them in between.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from sclair_edge.core import cut_of, floats, lib

PAPER_LENGTH = 155
ARM_STEPS: int = lib.SCLAIR_CUT_STEPS
ARM_LIMIT = 4.0  # no feature is larger
REST_SHARE = 0.15  # of the peak rotation rate; below it a letter has not begun, or is over


def pad(letters: Sequence[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Letters of different lengths as a batch."""
    lengths = [len(letter) for letter in letters]
    samples = np.zeros((len(lengths), max(lengths), 6), np.float32)
    for row, letter in enumerate(letters):
        samples[row, : len(letter)] = letter
    return samples, np.array(lengths)


def paper_features(samples: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Cut or zero-pad to 155 samples, then z-score each channel: (n, 155, 6)."""
    fixed = np.zeros((len(lengths), PAPER_LENGTH, 6))
    fixed[:, : samples.shape[1]] = samples[:, :PAPER_LENGTH]
    fixed -= fixed.mean(axis=1, keepdims=True)
    return (fixed / np.maximum(fixed.std(axis=1, keepdims=True), 1e-9)).astype(np.float32)


def _cuts(samples: np.ndarray, lengths: np.ndarray) -> Iterator[Any]:
    for letter, length in zip(np.ascontiguousarray(samples, np.float32), lengths, strict=True):
        if not 0 <= length <= len(letter):
            raise ValueError("the lengths do not fit the samples")
        yield cut_of(letter[:length])


def step_edges(samples: np.ndarray, lengths: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Where, in samples, `shares` of each letter's time have passed, without rest around it."""
    cuts = map(lib.sclair_cut_trimmed, _cuts(samples, lengths))
    spans = np.reshape([(cut.first, cut.count) for cut in cuts], (-1, 2))
    return np.asarray(spans[:, :1] + shares * spans[:, 1:])


def step_sums(samples: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """The sum of the samples between neighbouring edges, splitting those that an edge cuts."""
    rows = np.arange(len(samples))[:, None]
    whole = edges.astype(np.intp).clip(0, samples.shape[1] - 1)
    totals = np.cumsum(samples, axis=1, dtype=np.float64)[rows, whole]
    totals += (edges - whole - 1)[..., None] * samples[rows, whole]
    return totals[:, 1:] - totals[:, :-1]


def arm_vectors(steps: np.ndarray, seconds: np.ndarray) -> np.ndarray:
    """Linear acceleration, rotation rate, velocity and forearm direction in the writer's basis.

    steps: (n, steps, 6) mean samples. seconds: (n, steps) durations. Returns (n, steps, 4, 3).
    """
    out = np.zeros((*steps.shape[:2], 12), np.float32)
    out[..., :6] = steps
    paces = np.ascontiguousarray(np.broadcast_to(seconds, out.shape[:2]), np.float32)
    for own, pace in zip(out, paces, strict=True):
        lib.sclair_steps_vectors(floats(own, "[12]"), len(own), floats(pace), 1)
    return out.reshape(*out.shape[:2], 4, 3)


def standardise(vectors: np.ndarray) -> np.ndarray:
    """Smooth, centre each channel and scale each vector by one RMS, which keeps proportions."""
    out = np.array(vectors, np.float32, order="C").reshape(*vectors.shape[:2], 12)
    for own in out if out.size else ():
        lib.sclair_steps_standardise(floats(own, "[12]"), len(own))
    return out


def arm_features(samples: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The letter as the writer would see it, however the band is rolled: (n, 64, 12)."""
    out = np.empty((len(samples), ARM_STEPS, 12), np.float32)
    for cut, own in zip(_cuts(samples, lengths), out, strict=True):
        lib.sclair_cut_features(cut, floats(own, "[12]"))
    return out


FEATURE_SETS: dict[str, Callable[[np.ndarray, np.ndarray], np.ndarray]] = {
    "paper": paper_features,
    "arm": arm_features,
}

"""How the wrist turns in all. It tells a gesture from its half, which an embedding cannot."""

from collections.abc import Sequence

import numpy as np

from sclair_edge.core import cut_of, floats, lib

SWEEP_LENGTH: int = lib.SCLAIR_SWEEP_LENGTH
_SIZE = 1.7  # SWEEP_SIZE of sclair_cut.c


def sweep_of(samples: np.ndarray) -> np.ndarray:
    """Of (n, 6) samples in our axes. sclair_cut.c says what its numbers are."""
    samples, sweep = np.ascontiguousarray(samples, np.float32), np.empty(SWEEP_LENGTH, np.float32)
    lib.sclair_cut_sweep(cut_of(samples), floats(sweep))
    return sweep


def turning_of(sweep: Sequence[float]) -> float:
    """The radians that the wrist turns through."""
    return float(np.exp(min(sweep[0] / _SIZE, 10)))


def usual_sweep(takes: Sequence[np.ndarray]) -> list[float]:
    return [round(float(value), 3) for value in np.median([*map(sweep_of, takes)], axis=0)]

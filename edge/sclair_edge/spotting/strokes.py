"""Where the core's segmenter finds strokes in (n, 6) samples at 62 Hz."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from sclair_edge.core import ffi, floats, lib


def segmented(samples: np.ndarray) -> Iterator[tuple[Any, list[int], int]]:
    """After each sample, and those of a rest: the segmenter, and any strokes' starts and end."""
    resting = np.tile(samples[-1] * [1, 1, 1, 0, 0, 0], (lib.SEGMENTER_REST, 1))
    rows = floats(np.vstack([samples, resting]).astype(np.float32), "[6]")
    segmenter, ending = ffi.new("sclair_segmenter *"), ffi.new("sclair_ending *")
    for row in rows:
        ended = lib.sclair_segmenter_push(segmenter, row, ending)
        yield segmenter, list(ending.starts[0 : ending.start_count]) if ended else [], ending.end


def endings(samples: np.ndarray) -> list[tuple[list[int], int]]:
    """Each stroke's end, after the starts of the strokes that lead up to it."""
    return [(starts, end) for _, starts, end in segmented(samples) if starts]


def motion_of(samples: np.ndarray) -> np.ndarray:
    """How much the wrist moves at each sample, in about rad/s."""
    lag, steps = lib.SEGMENTER_LAG, enumerate(segmented(samples))
    levels = [lib.sclair_segmenter_motion(own, at - lag) for at, (own, _, _) in steps]
    return np.array(levels[lag : lag + len(samples)])

"""What the stream model sees: the wrist's motion at each instant, from the past alone.

Unlike the arm features these keep the size of a movement, which tells typing from writing.
Tracking is done once, in the device's axes; any direction can then be tried as the forearm.
"""

from typing import Any

import numpy as np

from sclair_edge.core import floats, lib
from sclair_edge.motion.resample import RATE

CAUSAL = "causal"  # the feature set's name in a model's description
CAUSAL_RATE = RATE / 2
SAMPLES_A_FRAME = 4
FRAME_SECONDS = SAMPLES_A_FRAME / CAUSAL_RATE
FRAME_SIZE = 13 * SAMPLES_A_FRAME
LIMIT = 4.0  # of a feature, which keeps the int8 input's steps fine

# The vectors of a tracked sample: rad/s, m/s² without gravity, their leaky integrals, and m/s².
ROTATION, ACCELERATION, VELOCITY, ANGLE, GRAVITY = range(5)


def paired(samples: np.ndarray) -> np.ndarray:
    """(n, 6) at 62 Hz to (n // 2, 6) at `CAUSAL_RATE`."""
    return ((samples[: len(samples) - 1 : 2] + samples[1::2]) / 2).astype(np.float32)


def track(samples: np.ndarray, before: np.ndarray | None = None, seen: int = 0) -> np.ndarray:
    """Follow (streams, n, 6) samples at `CAUSAL_RATE`; gives (streams, n, 5, 3).

    To go on with a stream, pass its last tracked sample and how many it has had.
    """
    streams, count = samples.shape[:2]
    tracked = np.zeros((streams, 1 + count, 5, 3), np.float32)
    tracked[:, 0] = 0 if before is None else before
    samples = np.ascontiguousarray(samples, np.float32).reshape(streams, count, 6)
    for own, out in zip(samples, tracked, strict=True):
        lib.sclair_track_rows(floats(own), floats(out), count, seen)
    return tracked[:, 1:]


def _for_each(function: Any, tracked: np.ndarray, width: int) -> np.ndarray:
    rows = np.ascontiguousarray(tracked, np.float32).reshape(-1, 15)
    out = np.zeros((len(rows), width), np.float32)
    function(floats(rows), floats(out), len(rows))
    return out.reshape(*tracked.shape[:-2], width)


def frames(tracked: np.ndarray, turn: np.ndarray | None = None) -> np.ndarray:
    """(..., 4 n, 5, 3) tracked samples as (..., n, 52) frames; `turn` takes them to our axes.

    A sample is four vectors along the forearm, to the right and up, each through asinh, and the
    sine of the forearm's elevation. A roll of the band around the forearm changes none of them.
    """
    if turn is not None:
        tracked = (tracked.reshape(-1, 3) @ turn.T.astype(np.float32)).reshape(tracked.shape)
    return _for_each(lib.sclair_feature_rows, tracked, 13).reshape(
        *tracked.shape[:-3], -1, FRAME_SIZE
    )


def lever(tracked: np.ndarray) -> np.ndarray:
    """For each tracked sample, a vector that points toward the elbow on the whole: (..., 3)."""
    return _for_each(lib.sclair_lever_rows, tracked, 3)

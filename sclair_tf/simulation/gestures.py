"""The commands as a forearm makes them: a turn about one axis, out and back."""

import numpy as np

from sclair_tf.simulation import arm

# The axis of each turn, along forward, left and up. A twist may also go the other way.
AXES = {"delete": (1, 0, 0), "enter": (0, 0, -1), "digits": (0, -1, 0), "pause": (0, 0, 1)}
MIRRORED = {"delete": "delete", "enter": "pause", "digits": "digits", "pause": "enter"}


def turns(
    command: str, rate: float, angle: float = 1.3, seconds: tuple[float, ...] = (0.55, 0.1, 0.6)
) -> np.ndarray:
    """Rotation vectors from the pose at its start, (n, 3). seconds: out, held and back."""
    out, held, back = (round(own * rate) for own in seconds)
    done = np.concatenate([arm.minimum_jerk(out), np.ones(held), 1 - arm.minimum_jerk(back)])
    return np.outer(angle * done, AXES[command])

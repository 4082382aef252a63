"""The 24 ways a sensor can sit on a wrist, written like `-y,x,z`.

Ours: x along the forearm toward the elbow, z out of the back of the wrist, y = z × x.
"""

import itertools
import re

import numpy as np

from sclair_edge.errors import SclairError

OUR_AXES = "x,y,z"
_DIRECTIONS = ("x", "y", "z", "-x", "-y", "-z")
_UNIT_VECTORS = dict(zip(_DIRECTIONS, np.vstack([np.eye(3), 0 - np.eye(3)]), strict=True))


def _matrix(directions: tuple[str, ...] | list[str]) -> np.ndarray:
    return np.array([_UNIT_VECTORS[direction] for direction in directions])


MOUNTINGS = tuple(
    ",".join(directions)
    for directions in itertools.permutations(_DIRECTIONS, 3)
    if np.linalg.det(_matrix(directions)) > 0.5
)


def parse_axes(axes: str) -> np.ndarray:
    """The rotation R with `ours = R @ device`."""
    directions = re.sub(r"[\s+]", "", axes.lower()).split(",")
    if sorted(direction.removeprefix("-") for direction in directions) != ["x", "y", "z"]:
        raise SclairError(
            f"--axes={axes} is no mounting; name x, y and z once each, as in --axes=-y,x,z"
        )
    if ",".join(directions) not in MOUNTINGS:
        raise SclairError(
            f"--axes={axes} is a mirror image, which no turn of a sensor gives; "
            "flip one sign, or leave --axes out to have the mounting found"
        )
    return _matrix(directions)


def turned(samples: np.ndarray, turn: np.ndarray) -> np.ndarray:
    """Samples (..., 6) with both sensors rotated."""
    return (samples.reshape(-1, 3) @ turn.T).reshape(samples.shape)

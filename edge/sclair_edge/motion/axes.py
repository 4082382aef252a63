"""The 24 ways a sensor can sit on a wrist, written like `-y,x,z`.

Ours: x along the forearm toward the elbow, z out of the back of the wrist, y = z × x.
A sensor with left-handed axes sits in one of their 24 mirror images, such as `y,x,z`.
"""

import itertools
import re

import numpy as np

from sclair_edge.errors import SclairError

OUR_AXES = "x,y,z"
# Makes left-handed axes right-handed. The forearm runs along x or y, so those keep their meaning.
UNMIRROR = np.array([1.0, 1.0, -1.0])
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
    """The rotation or reflection R with `ours = R @ device`, for both sensors."""
    directions = re.sub(r"[\s+]", "", axes.lower()).split(",")
    if sorted(direction.removeprefix("-") for direction in directions) != ["x", "y", "z"]:
        raise SclairError(
            f"--axes={axes} is no mounting; name x, y and z once each, as in --axes=-y,x,z"
        )
    return _matrix(directions)


def is_mirrored(axes: str | None) -> bool:
    """Whether `axes` are given, and are those of a left-handed sensor."""
    return axes is not None and bool(np.linalg.det(parse_axes(axes)) < 0)


def axes_name(turn: np.ndarray) -> str:
    """The inverse of `parse_axes`, in the one spelling that the C front end takes."""
    return ",".join("-" * int(row.sum() < 0) + "xyz"[np.abs(row).argmax()] for row in turn)


def turned(samples: np.ndarray, turn: np.ndarray) -> np.ndarray:
    """Samples (..., 6) with both sensors rotated."""
    return (samples.reshape(-1, 3) @ turn.T).reshape(samples.shape)

"""From a path in space to an upright, unmirrored contour. Vectors are forward, right and up."""

import numpy as np

from sclair_edge.motion import geometry

_RIGHT, _UP = np.eye(3)[1:]
_THIN = 0.12  # a path narrower than this share of its length is a line, and has no plane
_LOOKING_DOWN = 0.4  # the eyes are above the hand
_NO_SIZE = 1e-7


def principal_normal(path: np.ndarray, forearm: np.ndarray) -> np.ndarray:
    """The normal of the path's plane; of all planes through a line, the one the forearm faces."""
    centred = path - path.mean(axis=0)
    powers, directions = np.linalg.eigh(centred.T @ centred)
    if powers[2] < _NO_SIZE**2:
        return forearm
    if powers[1] > _THIN**2 * powers[2]:
        return directions[:, 0]
    across = forearm - (forearm @ directions[:, 2]) * directions[:, 2]
    return geometry.unit(across) if geometry.norm(across) > _THIN else directions[:, 0]


def page_axes(normal: np.ndarray, forearm: np.ndarray) -> np.ndarray:
    """Rows x and y in the plane, as the writer sees it.

    Reversal: the normal is made to point away from the writer. Rotation: the body axis nearest to
    the normal names the reference plane. On a wall, in front or aside, y follows up; on a desk or a
    ceiling, x follows right.
    """
    if normal @ (forearm - _LOOKING_DOWN * (forearm[0] ** 2 + forearm[1] ** 2) * _UP) < 0:
        normal = -normal
    # Forward, right, up is left-handed, so each cross product is the other way round.
    if np.abs(normal).argmax() == 2:
        x = geometry.unit(_RIGHT - (_RIGHT @ normal) * normal)
        return np.array([x, np.cross(normal, x)])
    y = geometry.unit(_UP - (_UP @ normal) * normal)
    return np.array([np.cross(y, normal), y])


def normalised(points: np.ndarray, least: float = _NO_SIZE) -> np.ndarray:
    """Centred on its bounding box, the farthest point at distance 1; zeros if within `least`."""
    centred = points - (points.min(axis=0) + points.max(axis=0)) / 2
    radius = geometry.norm(centred).max()
    return centred / radius if radius > least else np.zeros_like(centred)

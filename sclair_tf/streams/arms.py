"""Other arms and postures, each a matrix that a velocity's six numbers are multiplied by."""

import numpy as np

from sclair_edge.motion import geometry
from sclair_tf.streams.glyphs import SWING

# To a path's right and up, half from the forearm's turning and half from the wrist's travel.
_TO_PATH = np.zeros((6, 2))
_TO_PATH[[2, 4], 0] = 0.5 / SWING[0, [2, 4]]
_TO_PATH[[1, 5], 1] = 0.5 / SWING[1, [1, 5]]
_ROLL, _PITCH, _YAW, _FORWARD, _LEFT, _UP = range(6)
_LEFT_HANDED = 0.3


def similar(rng: np.random.Generator, count: int) -> np.ndarray:
    """The recorded arm with another slant, proportions, twist and lever: (count, 6, 6)."""
    slant = geometry.rotation_matrices(rng.normal(0, np.radians(9), (count, 3)))
    matrices = np.zeros((count, 6, 6))
    matrices[:, :3, :3] = matrices[:, 3:, 3:] = slant
    width, height, twist, depth, lever = rng.normal(0, [0.13, 0.13, 0.35, 0.3, 0.15], (count, 5)).T
    gains = np.column_stack([twist, height - lever, width - lever, depth, width, height])
    # The other wrist twists and leans the other way for a stroke to the side.
    matrices[:, _PITCH, _ROLL] += rng.normal(0, 0.25, count)
    matrices[:, _YAW, _ROLL] += rng.normal(0, 0.2, count)
    matrices[:, _LEFT, _FORWARD] += rng.normal(0, 0.3, count)
    matrices[:, _UP, _FORWARD] += rng.normal(-0.1, 0.25, count)
    return np.asarray(matrices * np.exp(gains)[:, None])


def _hands(rng: np.random.Generator, count: int) -> np.ndarray:
    return np.where(rng.random(count) < _LEFT_HANDED, -1, 1)


def on_a_wall(rng: np.random.Generator, count: int) -> np.ndarray:
    """Any arm that draws the same path upright. The means are those of band:train's writers."""
    hand, arms = _hands(rng, count), np.zeros((count, 2, 6))
    turning = rng.lognormal(np.log(3.3), 0.35, count) * rng.lognormal(0, 0.2, (2, count))
    coupling = rng.uniform(-0.2, 1.3, count).clip(0, None)
    arms[:, 0, _YAW], arms[:, 1, _PITCH] = -turning
    arms[:, 0, _LEFT], arms[:, 1, _UP] = rng.lognormal(0, 0.15, (2, count)) * [[-1], [1]]
    arms[:, 0, _FORWARD] = rng.normal(-0.6 * hand, 0.4) * coupling
    arms[:, 1, _FORWARD] = rng.normal(0.55, 0.4, count) * coupling
    arms[:, 0, _ROLL] = rng.normal(-0.7, 1.2, count) * coupling
    arms[:, 1, _ROLL] = rng.normal(-1.3 * hand, 1.2) * coupling
    arms[:, [0, 1], [_PITCH, _YAW]] += rng.normal(0, 0.5, (count, 2))
    arms[:, [0, 1], [_UP, _LEFT]] += rng.normal(0, 0.12, (count, 2))
    return np.asarray(_TO_PATH @ arms)


def on_a_desk(rng: np.random.Generator, count: int) -> np.ndarray:
    """The letter's up is forward. Reaching out also swings the forearm away from the body."""
    hand, arms = _hands(rng, count), np.zeros((count, 2, 6))
    arms[:, 0, _LEFT], arms[:, 1, _FORWARD] = rng.lognormal(0, 0.2, (2, count)) * [[-1], [1]]
    arms[:, 0, _YAW] = -rng.uniform(1.2, 4, count)
    arms[:, 1, _YAW] = -hand * rng.uniform(-0.3, 2.5, count)
    arms[:, :, [_ROLL, _PITCH, _UP]] = rng.normal(0, [0.8, 0.45, 0.1], (count, 2, 3))
    askew = geometry.rotation_matrices(np.outer(rng.normal(0, 0.25, count), [0, 0, 1]))[:, :2, :2]
    return np.asarray(_TO_PATH @ askew @ arms)

"""Arm features of the letter that another writer, posture or sensor might have given."""

import numpy as np

from sclair_edge.features import arm
from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE
from sclair_tf.streams import arms

_STEPS = arm.ARM_STEPS
_WAVES = np.cos(np.pi * np.outer(np.arange(1, 6), np.arange(_STEPS) + 0.5) / _STEPS)

TIME_WARP = 0.11
END_CUT = 0.05
LONG_CUT_SHARE, LONG_CUT = 0.06, 0.35
SENSOR_TILT = np.radians(8)
SENSOR_GAIN = 0.1
GYRO_BIAS = 0.04
LAGGING_SHARE, GYRO_LAG = 0.3, 1.2  # steps
SLANT = np.radians(9)
STRETCH = 0.12
VECTOR_DROPOUT = 0.08


def backwards(signal: np.ndarray) -> np.ndarray:
    """The same path from its end to its start, as some who write right to left draw it."""
    return signal[::-1] * np.array([1, 1, 1, -1, -1, -1], np.float32)


def _warped_shares(
    rng: np.random.Generator, count: int, cut_off: float = LONG_CUT_SHARE
) -> np.ndarray:
    """Step edges for a letter written at an uneven pace and cut a little short at either end."""
    paces = np.exp(rng.normal(0, TIME_WARP, (count, len(_WAVES))) @ _WAVES)
    shares = np.hstack([np.zeros((count, 1)), np.cumsum(paces, axis=1)])
    cuts = np.maximum(rng.uniform(-END_CUT, END_CUT, (2, count, 1)), 0)
    # The published sets cut slow letters off at 2.5 s.
    cuts[1] += (rng.random((count, 1)) < cut_off) * rng.uniform(0, LONG_CUT, (count, 1))
    return cuts[0] + shares / shares[:, -1:] * (1 - cuts.sum(axis=0))


def _other_sensor(rng: np.random.Generator, steps: np.ndarray) -> np.ndarray:
    count = len(steps)
    gains = np.exp(rng.normal(0, SENSOR_GAIN, (count, 1, 6)) * rng.uniform(0, 2, (count, 1, 1)))
    steps = steps * gains
    steps[..., 3:] += rng.normal(0, GYRO_BIAS, (count, 1, 3))
    lag = rng.normal(0, GYRO_LAG, (count, 1, 1)) * (rng.random((count, 1, 1)) < LAGGING_SHARE)
    steps[..., 3:] += lag * np.gradient(steps[..., 3:], axis=1)
    tilt = geometry.rotation_matrices(rng.normal(0, SENSOR_TILT, (count, 3)))
    return (steps.reshape(count, -1, 3) @ tilt).reshape(steps.shape)


def _other_hand(rng: np.random.Generator, vectors: np.ndarray) -> np.ndarray:
    count = len(vectors)
    slant = geometry.rotation_matrices(rng.normal(0, SLANT, (count, 3)))
    stretch = np.exp(rng.normal(0, STRETCH, (count, 1, 3))) * np.ones((4, 1))
    # Moving further to the right means turning further about the up axis, and the reverse.
    stretch[:, 1] = stretch[:, 1, [0, 2, 1]]
    stretch[:, 1, 0] **= 3  # people differ most in how they twist the forearm
    kept = rng.random((count, 4, 1)) >= VECTOR_DROPOUT
    slanted = (vectors.reshape(count, -1, 3) @ slant.astype(np.float32)).reshape(vectors.shape)
    return slanted * (stretch * kept).astype(np.float32)[:, None]


def _on_a_desk(rng: np.random.Generator, vectors: np.ndarray) -> np.ndarray:
    """The same letters on a level plane, by the arms that the stream model learns from."""
    desks = arms.on_a_desk(rng, len(vectors)).astype(np.float32)
    leftward = np.array([1, -1, 1], np.float32)
    acceleration, rotation, velocity, direction = np.moveaxis(vectors * leftward, 2, 0)
    none = np.zeros_like(rotation)
    angles = np.stack([none[..., 0], -direction[..., 2], direction[..., 1]], axis=-1)
    # Turning has no counterpart among the accelerations, nor travel among the directions.
    halves = ((none, 2 * acceleration), (rotation, velocity), (2 * angles, none))
    pushed, moving, placed = (np.concatenate(pair, axis=-1) @ desks for pair in halves)
    pointing = np.stack([none[..., 0], placed[..., 2], -placed[..., 1]], axis=-1)
    level = [pushed[..., 3:], moving[..., :3], moving[..., 3:], pointing]
    return np.stack(level, axis=2) * leftward


def augmented_features(
    rng: np.random.Generator,
    samples: np.ndarray,
    lengths: np.ndarray,
    desk: float = 0.0,
    cut_off: float = LONG_CUT_SHARE,
) -> np.ndarray:
    """desk: the share that is written on a level plane. cut_off: and that loses much of its end."""
    edges = arm.step_edges(samples, lengths, _warped_shares(rng, len(lengths), cut_off))
    widths = np.diff(edges)
    steps = _other_sensor(rng, arm.step_sums(samples, edges) / widths[..., None])
    vectors = arm.arm_vectors(steps.astype(np.float32), (widths / RATE).astype(np.float32))
    if desk and (level := rng.random(len(vectors)) < desk).any():
        vectors[level] = _on_a_desk(rng, vectors[level])
    return arm.standardise(_other_hand(rng, vectors))

"""Physical units for one writer's published letters: recovered if possible, otherwise estimated.

A z-score hides each channel's scale but keeps how the channels move together, and how far each
lies from zero in its own spreads. A small network from those to the six scales is fitted on
band's training writers by `experiments/shipped/unit_estimator.py`.
"""

import json
from functools import cache
from pathlib import Path

import numpy as np

from sclair_edge.motion.recording import GRAVITY
from sclair_tf.data.counts import recover

WEIGHTS_FILE = Path(__file__).with_name("unit_estimator.json")
# For a writer with no padded letter at all: the usual posture, and its distance from zero.
_USUAL_GRAVITY = np.array([-0.68, 0, 0.73, 0, 0, 0]) * GRAVITY
_USUAL_OFFSETS = np.array([-4.0, 0, 3.0, 0, 0, 0])
_ACC_ONLY = np.array([1, 1, 1, 0, 0, 0])
_PAIRS = np.triu_indices(12, 1)


def zscore(signal: np.ndarray) -> np.ndarray:
    return (signal - signal.mean(axis=0)) / np.maximum(signal.std(axis=0), 1e-9)


def offsets_of(signal: np.ndarray) -> np.ndarray:
    return signal.mean(axis=0) / np.maximum(signal.std(axis=0), 1e-9)


def clues(shape: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """What a z-scored letter (n, 6) and its distance from zero still say about its scales."""
    gyro = shape[:, 3:]
    signals = zscore(np.hstack([shape, np.cumsum(gyro, axis=0), np.gradient(gyro, axis=0)]))
    together = (signals.T @ signals / len(shape))[_PAIRS]
    roughness = np.log(np.diff(shape, axis=0).std(axis=0) + 0.02)
    distance = np.log(np.abs(offsets[:3]) + 0.3)
    return np.concatenate(
        [together, roughness, distance, np.arcsinh(offsets), [np.log(len(shape))]]
    )


@cache
def _layers() -> list[tuple[np.ndarray, np.ndarray]]:
    stored = json.loads(WEIGHTS_FILE.read_text())["layers"]
    return [(np.array(weights), np.array(bias)) for weights, bias in stored]


def log_scales(values: np.ndarray) -> np.ndarray:
    """From `clues`, or rows of them."""
    *hidden, (last, last_bias) = _layers()
    for weights, bias in hidden:
        values = np.maximum(values @ weights + bias, 0)
    return np.asarray(values @ last + last_bias)


def estimate(shape: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """A z-scored letter in estimated m/s² and rad/s."""
    scales = np.exp(log_scales(clues(shape, offsets)))
    mean_g = np.linalg.norm(offsets[:3] * scales[:3]) / GRAVITY
    scales[:3] /= np.clip(mean_g, 0.3, 3)
    return (shape + offsets) * scales


def restore_units(letters: np.ndarray) -> tuple[list[np.ndarray], np.ndarray]:
    """Return one writer's letters without padding, and which have measured units.

    A letter that fills all 155 samples has no zero; it gets the posture of the writer's others.
    """
    found = [recover(letter) for letter in letters]
    zeroed = [offsets_of(signal) for signal, _, zero in found if zero]
    offsets = np.median(zeroed, axis=0) * _ACC_ONLY if zeroed else _USUAL_OFFSETS
    scaled = [
        (raw if scale else estimate(zscore(raw), offsets_of(raw) if zero else offsets), zero)
        for raw, scale, zero in found
    ]
    means = [signal.mean(axis=0) for signal, zero in scaled if zero]
    gravity = np.median(means, axis=0) * _ACC_ONLY if means else _USUAL_GRAVITY
    signals = [own if zero else own - own.mean(axis=0) + gravity for own, zero in scaled]
    return signals, np.array([scale and zero for _, scale, zero in found])

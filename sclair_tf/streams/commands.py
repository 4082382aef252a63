"""Glyphs of the commands: the whole ones among real takes, their mirror images, and made ones."""

from collections.abc import Iterator

import numpy as np

from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE
from sclair_edge.stream.symbols import COMMANDS
from sclair_tf.data import Letters
from sclair_tf.simulation import arm, gestures
from sclair_tf.streams import glyphs
from sclair_tf.streams.glyphs import SYMBOLS, Glyph

_MIRROR = np.array([-1, 1, -1, 1, -1, 1], np.float32)
_SIMULATED = 200  # takes of each command
_LEAST_ANGLE, _LONGEST = 0.3, 2.8  # radians, seconds
_SLACK = 0.1


def command_glyphs(rng: np.random.Generator, takes: Letters | None) -> list[Glyph]:
    signals = [(name, _simulated(rng, name)) for name in COMMANDS for _ in range(_SIMULATED // 2)]
    if takes is not None:
        signals += [(takes.labels[label], takes.signal(at)) for at, label in enumerate(takes.y)]
    return [glyph for name, signal in signals for glyph in _on_either_wrist(name, signal)]


def _on_either_wrist(name: str, signal: np.ndarray) -> Iterator[Glyph]:
    glyph = glyphs.from_signal(signal, SYMBOLS.index(name))._replace(slack=_SLACK)
    if is_whole(name, glyph):
        yield glyph
        mirrored = [SYMBOLS.index(gestures.MIRRORED[name])]
        yield glyph._replace(velocity=glyph.velocity * _MIRROR, letters=mirrored)


def is_whole(name: str, glyph: Glyph) -> bool:
    """Some takes begin late, and the way back alone is the start of the opposite swipe."""
    angle = np.cumsum(glyph.velocity[:, :3] @ gestures.AXES[name]) / RATE
    if name == "delete":
        angle *= np.sign(angle[np.abs(angle).argmax()])
    peak = angle.max()
    returns = abs(angle[-1]) < 0.5 * peak
    brisk = len(angle) < _LONGEST * RATE and np.mean(angle > peak / 4) > 0.35
    return bool(peak > _LEAST_ANGLE and returns and brisk)


def _simulated(rng: np.random.Generator, name: str) -> np.ndarray:
    """The real takes come from a gyroscope that clips at 250 deg/s; these may be faster."""
    twist = name == "delete"
    stroke = rng.uniform(0.22, 0.6) if twist else rng.uniform(0.35, 0.9)
    seconds = stroke, max(rng.uniform(-0.3, 0.4), 0), stroke * rng.uniform(0.8, 1.5)
    turns = gestures.turns(name, RATE, rng.uniform(0.7, 2 if twist else 1.6), seconds)
    turns = np.pad(turns, ((8, 8), (0, 0))) @ (np.eye(3) + rng.normal(0, 0.1, (3, 3)))
    orientation = geometry.rotation_matrices(turns) @ arm.orientation_of(np.array([1.0, 0, 0]))
    return arm.sense(orientation, -orientation[..., 0] * arm.FOREARM * rng.uniform(0.8, 2), RATE)

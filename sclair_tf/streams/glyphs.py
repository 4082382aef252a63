"""Pieces of writing as velocities: real letters, real words' paths and simulated ones."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from sclair_edge.features.arm import REST_SHARE
from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE
from sclair_edge.stream.symbols import COMMANDS, DIGITS
from sclair_tf.simulation import arm

LABELS = tuple(ascii_uppercase)
# With another alphabet, its labels take the place of A to Z, and the other symbols follow them.
SYMBOLS = (*LABELS, *DIGITS, *COMMANDS)
MOST_LETTERS = 4  # in one glyph
NO_LETTER = -1
LEVER = 0.26  # metres that the wrist travels for a radian of the forearm
# From a path's right and up to the six velocities of a forearm that swings about its elbow.
SWING = np.array([[0, 0, -1 / LEVER, 0, -1, 0], [0, -1 / LEVER, 0, 0, 0, 1]], np.float32)
# Twice integrated, an accelerometer drifts: the forearm's angles say more of where the wrist is.
_PLACE = np.diag([1, 1, 1, 0.25, 0.25, 0.25])
_PLACE[[1, 1, 2], [3, 5, 4]] = 0.75 * LEVER * np.array([-0.4, -1, 1])
_MARGIN, _TAPER = 5, 4  # samples
_STROKE_SAMPLES = range(14, 45)


class Glyph(NamedTuple):
    """velocity: (n, 6) at 62 Hz. letters: indices into `SYMBOLS`. spans: (letters, 2) samples.

    slack: the seconds by which the spans may be wrong.
    """

    velocity: np.ndarray
    letters: Sequence[int]
    spans: np.ndarray
    slack: float = 0.0


def _tapered(velocity: np.ndarray) -> np.ndarray:
    ramp = np.minimum(np.arange(len(velocity)) / _TAPER, 1)
    return (velocity * (ramp * ramp[::-1])[:, None]).astype(np.float32)


def _at_half_rate(turning: np.ndarray, travel: np.ndarray) -> np.ndarray:
    """As means over 1/31 s. Travel is for that span's end, so its differences are means too."""
    padded = np.pad(np.hstack([turning, travel]), ((1, 1), (0, 0)), "edge")
    turning = (padded[:-2, :3] + 2 * padded[1:-1, :3] + padded[2:, :3]) / 4
    return np.hstack([turning, padded[2:, 3:]])


def from_signal(signal: np.ndarray, letter: int) -> Glyph:
    """A recorded letter, (n, 6) at 62 Hz in our axes, without the rest around it."""
    signal = signal.astype(np.float64)
    rate = gaussian_filter1d(geometry.norm(signal[:, 3:]), 1)
    start, end = np.flatnonzero(rate >= REST_SHARE * rate.max())[[0, -1]]
    first = max(start - _MARGIN, 0)
    signal = signal[first : end + 1 + _MARGIN]
    orientation = geometry.integrate_gyro(signal[:, 3:] / RATE)
    force = geometry.rotate(orientation, signal[:, :3])
    gravity = force.mean(axis=0)
    left, _, right = np.linalg.svd(orientation.mean(axis=0))
    usual = left @ right
    basis = geometry.writer_basis(-usual[:, 0], gravity) * [[1], [-1], [1]]
    angles = arm.rotation_vectors(orientation @ usual.T) @ basis.T
    linear = (force - gravity) @ basis.T
    travel = (np.cumsum(linear, axis=0) - linear / 2) / RATE
    velocity = _at_half_rate(np.gradient(angles, axis=0) * RATE, travel)
    return Glyph(_tapered(velocity), [letter], np.array([[start, end + 1]]) - first)


def from_path(
    path: np.ndarray, letters: Sequence[int], spans: np.ndarray, slack: float = 0.0
) -> Glyph:
    """A path of (n, 2) metres right and up at 62 Hz, on a forearm that swings about its elbow."""
    velocity = np.gradient(path, axis=0) * RATE @ SWING
    return Glyph(_tapered(_at_half_rate(velocity[:, :3], velocity[:, 3:])), letters, spans, slack)


def strokes(glyph: Glyph) -> Iterator[Glyph]:
    """Its fairly straight pieces between two lulls: the stuff of real moves between letters."""
    turning = glyph.velocity[:, 1:3]
    speed = gaussian_filter1d(geometry.norm(turning), 1.5)
    lulls = 1 + np.flatnonzero((speed[1:-1] <= speed[:-2]) & (speed[1:-1] < speed[2:]))
    for start, end in pairwise([0, *lulls[speed[lulls] < 0.4 * speed.max()], len(speed)]):
        straight = geometry.norm(turning[start:end].sum(axis=0)) > 0.8 * speed[start:end].sum()
        if end - start in _STROKE_SAMPLES and straight:
            yield Glyph(_tapered(glyph.velocity[start:end]), [], np.empty((0, 2)))


@dataclass(frozen=True, eq=False)
class Bank:
    """Glyphs packed into arrays, so that a whole batch is joined without a loop.

    velocity: all of them end to end. The rest have a row for each glyph.
    start: where it begins, from its centre. shift: from there to its end.
    spans: (glyphs, MOST_LETTERS, 2) shares of its length.
    """

    velocity: np.ndarray
    first: np.ndarray
    length: np.ndarray
    start: np.ndarray
    shift: np.ndarray
    letters: np.ndarray
    spans: np.ndarray
    slack: np.ndarray

    @classmethod
    def of(cls, glyphs: Sequence[Glyph]) -> "Bank":
        length = np.array([len(glyph.velocity) for glyph in glyphs])
        start, shift = np.empty((2, len(glyphs), 6), np.float32)
        letters = np.full((len(glyphs), MOST_LETTERS), NO_LETTER)
        spans = np.zeros((len(glyphs), MOST_LETTERS, 2))
        for row, glyph in enumerate(glyphs):
            path = np.cumsum(glyph.velocity, axis=0) / RATE @ _PLACE
            start[row], shift[row] = -(path.min(axis=0) + path.max(axis=0)) / 2, path[-1]
            letters[row, : len(glyph.letters)] = glyph.letters
            spans[row, : len(glyph.letters)] = glyph.spans / length[row]
        velocity = np.vstack([*(glyph.velocity for glyph in glyphs), np.zeros((1, 6), np.float32)])
        slack = np.array([glyph.slack for glyph in glyphs])
        return cls(
            velocity, np.cumsum(length) - length, length, start, shift, letters, spans, slack
        )

"""Simulated letters to train on, each by another writer with their own style, pace and arm."""

from collections.abc import Sequence
from functools import lru_cache
from string import ascii_uppercase

import numpy as np
from scipy.ndimage import gaussian_filter1d

from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE
from sclair_tf._progress import progress_bar
from sclair_tf.data._pen import PenLetter
from sclair_tf.simulation import arm, styles
from sclair_tf.simulation._pen import air_path

_STRAY_SHARE = 0.35  # of letters that begin with a small needless move, and that end with one
_OVERSHOOT = 0.35  # of a ring, at most
_ANYWHERE = 0.25  # the share of zeros that do not begin at the top
_NARROWEST = 0.6  # of a digit's usual width
_HEIGHT = 0.12  # metres
# Without rests, strokes in just any order could be cut into other letters.
_FLOWING_ODDNESS = 0.35
_REST = 4  # samples before and after
# How far the wrist goes forward, and rolls, for each step right and up: set so that the features
# correlate as those of band:train do.
_LEAN, _TWIST = (-0.55, 0.6), (-0.35, 0.3)


def _drift(rng: np.random.Generator, count: int) -> np.ndarray:
    """Slow random waves of about unit size: (count, 3)."""
    orders = np.arange(1, 9)
    waves = np.cos(np.outer(np.arange(count) * np.pi / count, orders)) / orders
    return waves @ rng.standard_normal((len(orders), 3))


def _timed(rng: np.random.Generator, pieces: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """The fingertip's path, and each piece's span. They overlap, which rounds the corners."""
    pace, overlap = rng.lognormal(0, 0.2), rng.uniform(0.1, 0.55)
    moves, start, before = [], _REST, 0
    for piece in pieces:
        length = geometry.norm(piece[1:] - piece[:-1]).sum()
        seconds = (0.25 + 0.24 * length) * min(length / 0.25, 1) ** 0.5
        count = max(round(seconds * RATE * rng.lognormal(0, 0.15) / pace), 4)
        points = arm.traced(piece, count)
        start -= round(overlap * min(count, before, 0.45 * RATE) * rng.uniform(0.5, 1.5))
        moves.append((start + 1, points[1:] - points[:-1]))
        start, before = start + count, count
    steps = np.zeros((start + _REST, 2))
    for start, move in moves:
        steps[start : start + len(move)] += move
    path = np.cumsum(steps, axis=0)
    return path - path.mean(axis=0), np.array([(at, at + len(move)) for at, move in moves])


def _fingertip(rng: np.random.Generator, letter: str) -> np.ndarray:
    """(n, 2) metres right and up, at 62 Hz."""
    pieces = styles.drawing(rng, letter)
    if letter in "O0":  # a real hand seldom stops just where it began
        ring = pieces[0]
        if letter == "0" and rng.random() < _ANYWHERE:  # for O, real writers show this
            ring = np.roll(ring[:-1], rng.integers(len(ring)), axis=0)
        past = ring[1 : round(rng.uniform(0, _OVERSHOOT) * len(ring))] - ring[0]
        pieces = [np.vstack([ring, ring[-1] + past * rng.uniform(0.6, 1.1)])]
    if letter.isdigit():
        narrowed = rng.uniform(_NARROWEST, 1.1), 1
        pieces = [piece * narrowed for piece in pieces]
    # With a stray move before it, a 1 is a 7.
    if rng.random() < _STRAY_SHARE and letter != "1":
        pieces.insert(0, np.array([pieces[0][0] + rng.normal([0.05, -0.1], 0.15), pieces[0][0]]))
    if rng.random() < _STRAY_SHARE:
        pieces.append(np.array([pieces[-1][-1], pieces[-1][-1] + rng.normal(0, 0.12, 2)]))
    slanted = _slant(rng)
    return _timed(rng, pieces)[0] @ slanted * _HEIGHT * rng.lognormal(0, 0.4)


def _slant(rng: np.random.Generator) -> np.ndarray:
    return np.array([[rng.lognormal(0, 0.2), rng.normal(0, 0.08)], [rng.normal(0.05, 0.12), 1]])


def flowing(rng: np.random.Generator, letters: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """Letters on top of each other without a stop: the path, and each letter's span in samples."""
    pieces: list[np.ndarray] = []
    firsts, lasts = [], []
    for letter in letters:
        offset = rng.normal(0, 0.08, 2)
        drawn = [piece + offset for piece in styles.drawing(rng, letter, _FLOWING_ODDNESS)]
        if pieces:
            pieces.append(np.array([pieces[-1][-1], drawn[0][0]]))
        firsts.append(len(pieces))
        pieces += drawn
        lasts.append(len(pieces) - 1)
    path, spans = _timed(rng, pieces)
    path = gaussian_filter1d(path, rng.uniform(0.8, 2.5), axis=0, mode="nearest")
    return path @ _slant(rng) * _HEIGHT, np.column_stack([spans[firsts, 0], spans[lasts, 1] - 2])


def scribble(rng: np.random.Generator, letter: str) -> np.ndarray:
    """What the wrist of a writer drawn at random senses of `letter`: (n, 6) at 62 Hz."""
    return _sensed(rng, _fingertip(rng, letter))


def _sensed(rng: np.random.Generator, tip: np.ndarray) -> np.ndarray:
    count, size = len(tip), np.ptp(tip, axis=0).max()

    def followed(blur: float) -> np.ndarray:
        """The path as one part of the arm follows it: forward, right and up."""
        own = np.column_stack([tip @ rng.normal(_LEAN, 0.4), tip * rng.lognormal(0, 0.2, 2)])
        own += _drift(rng, count) * size * rng.uniform(0.015, 0.085)
        return gaussian_filter1d(own, blur, axis=0, mode="nearest")

    elevation = np.clip(rng.normal(0.6, 0.3), -0.2, 1.2)
    pointing = np.array([np.cos(elevation), 0, np.sin(elevation)])
    basis = geometry.writer_basis(pointing, arm.UP)
    swing = followed(0.5)[:, 1:] * rng.uniform(0.35, 0.9)
    direction = geometry.unit(arm.FOREARM * pointing + swing @ basis[1:])
    twist = swing @ rng.normal(_TWIST, 0.45) + _drift(rng, count)[:, 0] * size * 0.05
    orientation = arm.orientation_of(direction, twist / arm.FOREARM)
    samples = arm.sense(orientation, followed(rng.uniform(1.5, 4)) @ basis, RATE)
    return (samples + arm.tremor(rng, count, RATE, rng.uniform(0.5, 4))).astype(np.float32)


@lru_cache(maxsize=1)
def crowd(
    count: int, seed: int, alphabet: str = ascii_uppercase
) -> tuple[list[np.ndarray], np.ndarray]:
    """`count` letters, the alphabet over and over, and their places in it."""
    rng, places = np.random.default_rng(seed), np.arange(count) % len(alphabet)
    rows = progress_bar(range(count), desc="simulating", unit="letter", delay=1, leave=False)
    return [scribble(rng, alphabet[places[row]]) for row in rows], places


def pen_crowd(
    count: int, seed: int, alphabet: str, pen: Sequence[PenLetter]
) -> tuple[list[np.ndarray], np.ndarray]:
    """The same from real people's letters on a tablet, in either case."""
    rng, own = np.random.default_rng(seed), [one for one in pen if one.label.upper() in alphabet]
    takes, signals = [own[at] for at in np.resize(rng.permutation(len(own)), count)], []
    for take in progress_bar(takes, desc="simulating", unit="letter", delay=1, leave=False):
        path = air_path(rng, take)[0]
        tip = (path - path.mean(axis=0)) @ _slant(rng) * rng.lognormal(0, 0.4)
        signals.append(_sensed(rng, tip))
    return signals, np.array([alphabet.index(take.label.upper()) for take in takes])

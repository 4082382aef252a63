"""A letter from a tablet as an arm would draw it: slower, and with no pen to lift."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE
from sclair_tf.data._pen import PenLetter
from sclair_tf.simulation import arm

_CAPITAL, _HEIGHT = 0.5, 0.12  # a usual capital's height in the tablet's box, and in metres
_DOT = 0.08  # of the box; a smaller stroke of i or j is its dot
_DOTLESS = 0.25  # the share of those letters that lose it
_USUAL_PEN, _USUAL_ARM = 0.67, 1.3  # seconds for a capital
_REORDERED = 0.08  # the share of letters whose strokes come in another order
_BEND = 0.05  # of a letter's extent
_EDGE = 5  # samples of rest before and after


def air_path(rng: np.random.Generator, letter: PenLetter) -> tuple[np.ndarray, np.ndarray]:
    """(n, 2) metres right and up at 62 Hz, and the first and last sample of the letter in it."""
    strokes = letter.strokes
    if letter.label in "ij" and rng.random() < _DOTLESS:
        strokes = [one for one in strokes if np.ptp(one[:, 1:], axis=0).max() > _DOT] or strokes
    if rng.random() < _REORDERED:
        strokes = [strokes[at] for at in rng.permutation(len(strokes))]
    seconds, points = _joined(rng, strokes)
    extent = max(np.ptp(points, axis=0).max(), _DOT)
    points = points + _BEND * extent * _bends(rng, points / extent, seconds / seconds[-1])
    # An arm's speed varies less than a pen's, and long letters differ less from short ones.
    distance = np.cumsum([0, *geometry.norm(np.diff(points, axis=0))]) + 1e-6 * seconds
    steady = max(rng.uniform(-0.3, 0.6), 0)
    share = steady * distance / distance[-1] + (1 - steady) * seconds / seconds[-1]
    duration = _USUAL_ARM * (seconds[-1] / _USUAL_PEN) ** rng.uniform(0.5, 1)
    count = round(np.clip(duration * rng.lognormal(0, 0.1), 0.35, 3) * RATE)
    times = np.arange(-_EDGE, count + _EDGE) / (count - 1)
    path = np.column_stack([np.interp(times, share, axis) for axis in points.T])
    path = gaussian_filter1d(path, rng.uniform(0.7, 3.5), axis=0, mode="nearest")
    # In the air, many people write small letters as large as capitals.
    size = _HEIGHT / _CAPITAL * (_CAPITAL / extent) ** rng.random()
    return path * size, np.array([_EDGE, _EDGE + count])


def _bends(rng: np.random.Generator, points: np.ndarray, share: np.ndarray) -> np.ndarray:
    """Smooth offsets over the plane and over time: with nothing to see, strokes miss each other."""
    waves = np.column_stack([points, share]) @ rng.normal(0, 3, (3, 4))
    return np.asarray(np.sin(waves + rng.uniform(0, 2 * np.pi, 4)) @ rng.normal(0, 0.7, (4, 2)))


def _joined(rng: np.random.Generator, strokes: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Seconds and points, with a slightly curved move wherever the pen was up."""
    pieces, now = [], 0.0
    for at, stroke in enumerate(strokes):
        if at:
            before = strokes[at - 1][-1]
            shift = stroke[0, 1:] - before[1:]
            usual = 0.08 + 0.3 * geometry.norm(shift)
            lifted = np.clip(stroke[0, 0] - before[0], 0.1, 0.45)
            seconds = max(usual + rng.uniform(0, 1.3) * (lifted - usual), 0.05)
            done = arm.minimum_jerk(12)[1:-1, None]
            aside = np.sin(np.pi * done) * rng.normal(0, 0.08) * shift[::-1] * [1, -1]
            times = now + seconds * np.arange(1, 11) / 11
            pieces.append(np.column_stack([times, before[1:] + done * shift + aside]))
            now += seconds
        # A hand that hesitated with the pen down does not stop in the air.
        times = now + np.cumsum([0, *np.diff(stroke[:, 0]).clip(1e-3, 0.06)])
        pieces.append(np.column_stack([times, stroke[:, 1:]]))
        now = times[-1]
    joined = np.vstack(pieces)
    return joined[:, 0], joined[:, 1:]

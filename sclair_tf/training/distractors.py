"""What a spotter meets besides neatly cut letters, made from the training writers' own letters."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from sclair_edge.motion import geometry
from sclair_edge.motion.axes import MOUNTINGS, parse_axes, turned
from sclair_edge.motion.resample import RATE
from sclair_tf.data import Letters
from sclair_tf.simulation import arm
from sclair_tf.simulation.stitch import end_poses, stitch
from sclair_tf.training.augment import backwards

_TURNS = np.array([parse_axes(axes) for axes in MOUNTINGS])
_WRONG_FOREARM = _TURNS[_TURNS[:, 0, 0] != 1]
_WHOLE_TAKES = 0.35  # of the loose letters


def loose_letters(
    rng: np.random.Generator, letters: Letters, count: int
) -> tuple[list[np.ndarray], np.ndarray]:
    """Letters cut so loosely that the simulated move to them, or back from them, is included."""
    chosen = letters[rng.permutation(len(letters))[:count]]
    signals, labels = [], []
    for writer in chosen.writer_names:
        own = chosen.of_writers([writer])
        stream = stitch(
            [own.signal(i) for i in range(len(own))], rng.uniform(0.5, 1.3, len(own)), rng
        )
        for at, (start, end) in enumerate(stream.letters):
            side = rng.random()
            if at and side < 0.65:
                start = stream.returns[at - 1, 0]
            if side > 0.5:
                end = stream.returns[at, 1]
            signal = stream.samples[start:end]
            if rng.random() < _WHOLE_TAKES:
                signal = _whole_take(rng, own.signal(at))
            signals.append(signal)
        labels.append(own.y)
    return signals, np.concatenate(labels)


def _whole_take(rng: np.random.Generator, signal: np.ndarray) -> np.ndarray:
    """As a timer records it: with an unsteady wait, or some of the arm's rising and dropping."""
    around = []
    for pose in end_poses(signal):
        away = rng.normal([0, -0.7, 0], [0.6, 0.3, 0.35]) * (rng.random() < 0.55)
        count = round(rng.uniform(0.5, 1.1) * RATE)
        move = arm.reach(rng, pose, pose @ geometry.rotation_matrices(away), count, RATE)
        move += arm.tremor(rng, count, RATE, rng.uniform(1, 6))
        around.append(move[: round(rng.uniform(0.3, 1) * count)])
    return np.vstack([backwards(around[0]), signal, around[1]])


def _aimed(rng: np.random.Generator, lowered: bool) -> np.ndarray:
    heading = rng.normal(0, 0.6 if lowered else 0.25)
    elevation = rng.uniform(-1.4, -0.2) if lowered else rng.normal(0.4, 0.25)
    level = np.cos(elevation)
    direction = np.array([level * np.cos(heading), level * np.sin(heading), np.sin(elevation)])
    return arm.orientation_of(direction, rng.normal(0, 0.7 if lowered else 0.12))


def reaching(rng: np.random.Generator) -> np.ndarray:
    """A simulated return movement, or the arm going up, down or both, perhaps settling after."""
    routes = ([0, 0], [0, 0], [0, 0], [1, 0], [0, 1], [1, 0, 0], [0, 0, 1], [0, 1, 0], [1, 0, 1])
    poses = [_aimed(rng, bool(lowered)) for lowered in routes[rng.integers(len(routes))]]
    # A lowered hand goes on to do something else; a raised one only settles.
    while rng.random() < 0.4:
        size = 0.04 if poses[-1][2, 0] < 0 else 0.3
        poses.append(poses[-1] @ geometry.rotation_matrices(rng.normal(0, size, 3) * [2, 1, 1]))
    moves = [
        arm.reach(rng, start, end, round(rng.uniform(0.4, 1.3) * RATE), RATE)
        for start, end in pairwise(poses)
    ]
    signal = np.vstack(moves)
    return signal + arm.tremor(rng, len(signal), RATE, rng.uniform(0.3, 4))


def _fragment(rng: np.random.Generator, signal: np.ndarray) -> np.ndarray:
    """Some strokes of a real letter, most often its first, cut where the hand slows down."""
    speed = np.convolve(geometry.norm(signal[:, 3:]), np.ones(5), "same") + 1e-6
    done = np.cumsum(speed) / speed.sum()
    share = rng.uniform(0.12, 0.72)
    before = rng.choice([0, 1 - share, rng.uniform(0, 1 - share)], p=[0.6, 0.2, 0.2])

    def lull_near(progress: float) -> int:
        near = np.abs(done - progress) <= np.abs(done - progress).min() + 0.07
        return int(np.argmin(np.where(near, speed, np.inf)))

    start = lull_near(before) if before else 0
    return signal[start : max(lull_near(before + share), start) + 3]


def window(rng: np.random.Generator, signal: np.ndarray) -> np.ndarray:
    """A letter's length of a longer recording, in any mounting."""
    length = min(round(rng.uniform(0.4, 4.5) * RATE), len(signal))
    start = rng.integers(len(signal) - length + 1)
    return turned(signal[start : start + length], rng.choice(_TURNS))


def non_letters(
    rng: np.random.Generator, letters: Letters, background: Sequence[np.ndarray], count: int
) -> list[np.ndarray]:
    """Reaches, fragments, letters read with the wrong axis as the forearm, and `background`.

    The wrong axes teach the model to tell mountings apart. Reaches get them too, since lifting the
    arm then looks like a U.
    """

    def any_letter() -> np.ndarray:
        return letters.signal(int(rng.integers(len(letters))))

    makers = [
        lambda: reaching(rng),
        lambda: turned(reaching(rng), rng.choice(_WRONG_FOREARM)),
        lambda: _fragment(rng, any_letter()),
        lambda: turned(any_letter(), rng.choice(_WRONG_FOREARM)),
        lambda: window(rng, background[int(rng.integers(len(background)))]),
    ]
    shares = np.array([0.24, 0.1, 0.3, 0.17, 0.22 if background else 0])
    return [makers[kind]() for kind in rng.choice(len(makers), count, p=shares / shares.sum())]

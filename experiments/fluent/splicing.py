"""Test streams from real letters, joined otherwise than in training.

Training adds overlapping velocities at 31 Hz and senses the sum. Here a letter's recorded samples
stay as they are, and a cubic curve carries the arm from its last pose and speed to the next one's.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicHermiteSpline
from scipy.spatial.transform import Rotation

from sclair_edge import Recording
from sclair_edge.motion import geometry
from sclair_edge.motion.recording import GRAVITY
from sclair_edge.motion.resample import RATE
from sclair_tf.data import Letters
from sclair_tf.simulation import arm
from sclair_tf.simulation.stitch import end_poses

MOVE = (0.25, 0.55)  # seconds
_AT_REST = 0.2  # of the peak rotation rate: a letter is cut there, while the arm still moves
_WRIST = 0.28  # metres from the joint


class Manner(NamedTuple):
    """The least and most seconds of rest between letters and between words, and of a move."""

    letters: tuple[float, float]
    words: tuple[float, float]
    move: tuple[float, float] = MOVE


MANNERS = {
    "fluent": Manner((0, 0), (0.8, 1.2)),
    "no pauses": Manner((0, 0), (0, 0)),
    "slow": Manner((0.2, 1.5), (3.2, 4.6)),
}


class Written(NamedTuple):
    """spans: the start and end of each letter, in seconds."""

    text: str
    recording: Recording
    spans: np.ndarray


def _trimmed(signal: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Without its rests, and the poses at its two ends."""
    rate = geometry.norm(signal[:, 3:])
    first, last = np.flatnonzero(rate >= _AT_REST * rate.max())[[0, -1]]
    signal = signal[max(first - 1, 0) : last + 2].astype(np.float64)
    return signal, end_poses(signal)


def _carried(poses: np.ndarray, rates: np.ndarray, seconds: float) -> np.ndarray:
    """What is sensed between two poses, which are left and reached at these rotation rates."""
    turn = Rotation.from_matrix(poses[0].T @ poses[1]).as_rotvec()
    curve = CubicHermiteSpline([0, seconds], [np.zeros(3), turn], rates)
    time = np.arange(round(seconds * RATE) + 1) / RATE
    orientation = poses[0] @ Rotation.from_rotvec(curve(time)).as_matrix()
    return arm.sense(orientation, -_WRIST * orientation[..., 0], RATE)[1:-1]


def _gap(
    rng: np.random.Generator, poses: np.ndarray, rates: np.ndarray, rest: float, manner: Manner
) -> np.ndarray:
    move = rng.uniform(*manner.move)
    if not rest:
        return _carried(poses, rates, move)
    before = rng.random() * rest
    stops = [np.tile([*(GRAVITY * pose[2]), 0, 0, 0], (1, 1)) for pose in poses]
    return np.vstack(
        [
            _carried(poses[[0, 0]], rates * [[1], [0]], 0.12),
            np.repeat(stops[0], round(before * RATE), axis=0),
            _carried(poses, rates * 0, move),
            np.repeat(stops[1], round((rest - before) * RATE), axis=0),
            _carried(poses[[1, 1]], rates * [[0], [1]], 0.12),
        ]
    )


def splice(
    rng: np.random.Generator, text: str, signals: Sequence[np.ndarray], manner: Manner
) -> Written:
    """signals: a take for each letter of `text`."""
    takes = [_trimmed(signal) for signal in signals]
    spaced = [after == " " for letter, after in pairwise(text) if letter != " "]
    still = np.zeros((1, 6))
    takes = [(still, takes[0][1][[0, 0]]), *takes, (still, takes[-1][1][[1, 1]])]
    rests = [1, *(rng.uniform(*(manner.words if space else manner.letters)) for space in spaced), 1]
    pieces = []
    for ((one, here), (other, there)), rest in zip(pairwise(takes), rests, strict=True):
        poses, rates = np.array([here[1], there[0]]), np.array([one[-1, 3:], other[0, 3:]])
        gap = _gap(rng, poses, rates, rest, manner)
        pieces += [gap + arm.tremor(rng, len(gap), RATE, rng.uniform(0.7, 2.5)), other]
    edges = np.cumsum([len(piece) for piece in pieces[:-1]]) / RATE
    return Written(text, as_recording(np.vstack(pieces[:-1])), edges[:-1].reshape(-1, 2))


def as_recording(samples: np.ndarray) -> Recording:
    return Recording(
        np.arange(len(samples)) / RATE, samples[:, :3], samples[:, 3:], "a test stream"
    )


def takes_of(own: Letters) -> dict[str, list[np.ndarray]]:
    """One writer's takes of each label: those of measured units, if there are any."""
    takes = {}
    for index, label in enumerate(own.labels):
        whole = np.flatnonzero((own.y == index) & own.recovered)
        rows = whole if len(whole) else np.flatnonzero(own.y == index)
        takes[label] = [*map(own.signal, rows.tolist())]
    return takes


def spliced(
    letters: Letters, texts: Sequence[str], manner: Manner, seed: int, share: int = 1
) -> list[tuple[str, Written]]:
    """Each writer writes every `share`-th text with random takes of measured units."""
    rng, streams = np.random.default_rng(seed), []
    for at, writer in enumerate(letters.writer_names):
        takes = takes_of(letters.of_writers([writer]))
        for text in texts[at % share :: share]:
            signals = [takes[one][rng.choice(len(takes[one]))] for one in text.replace(" ", "")]
            streams.append((writer, splice(rng, text, signals, manner)))
    return streams

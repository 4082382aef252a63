"""Test sentences from pen-letters on a simulated arm, made otherwise than in training.

Training reshapes each letter's pace, size and pen lifts. Here all of a writer's letters are slowed
and scaled alike, and the hand goes straight to wherever the pen comes down.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from experiments.fluent.splicing import MANNERS, MOVE, Written
from experiments.shipped import bodies
from sclair_tf.data._pen import PenLetter
from sclair_tf.data.paths import PATH_RATE
from sclair_tf.simulation import arm

_MEDIAN_SECONDS = 1.2  # of a writer's capital in the air, as with fluent-words' people
_CAPITAL_HEIGHT = 3.2  # in the unit of fluent-words' paths
_LONGEST_LIFT = 0.3  # seconds on the tablet


def _moved(start: np.ndarray, end: np.ndarray, seconds: float) -> np.ndarray:
    done = arm.minimum_jerk(max(round(seconds * PATH_RATE), 3))[1:, None]
    return np.asarray(start + done * (end - start))


def _path(letter: PenLetter, slowness: float) -> np.ndarray:
    """At `PATH_RATE`, around its own centre."""
    pieces = []
    for before, stroke in pairwise([None, *letter.strokes]):
        assert stroke is not None
        if before is not None:
            lifted = min(stroke[0, 0] - before[-1, 0], _LONGEST_LIFT)
            pieces.append(_moved(before[-1, 1:], stroke[0, 1:], slowness * lifted))
        times = np.arange(stroke[0, 0], stroke[-1, 0] + 1e-6, 1 / (slowness * PATH_RATE))
        pieces.append(np.column_stack([np.interp(times, stroke[:, 0], at) for at in stroke.T[1:]]))
    path = np.vstack(pieces)
    return np.asarray(path - (path.min(axis=0) + path.max(axis=0)) / 2)


def _alphabet(takes: Sequence[PenLetter]) -> dict[str, list[np.ndarray]]:
    capitals = [_path(take, 1) for take in takes if take.label.isupper()]
    slowness = _MEDIAN_SECONDS * PATH_RATE / float(np.median([*map(len, capitals)]))
    size = _CAPITAL_HEIGHT / np.median([np.ptp(path[:, 1]) for path in capitals])
    paths = defaultdict(list)
    for take in takes:
        paths[take.label].append(size * _path(take, slowness))
    return paths


def _written(rng: np.random.Generator, text: str, paths: dict[str, list[np.ndarray]]) -> Written:
    pieces, spans = list[np.ndarray](), []
    for before, letter in pairwise(" " + text):
        if letter == " ":
            continue
        path = paths[letter][rng.integers(len(paths[letter]))]
        if pieces:
            rest = round(rng.uniform(*MANNERS["fluent"].words) * PATH_RATE) * (before == " ")
            last, early = pieces[-1][-1], int(rng.integers(rest + 1))
            move = _moved(last, path[0], rng.uniform(*MOVE))
            pieces += [np.tile(last, (early, 1)), move, np.tile(path[0], (rest - early, 1))]
        start = bodies.REST_SAMPLES + sum(map(len, pieces))
        spans.append((start, start + len(path)))
        pieces.append(path)
    recording = bodies.on_two_joints(rng, np.vstack(pieces))
    return Written(text.upper(), recording, np.array(spans) / PATH_RATE)


def pen_sentences(
    takes: Sequence[PenLetter], texts: Sequence[str], seed: int, share: int = 1
) -> list[tuple[str, Written]]:
    """Each writer writes every `share`-th text, in the case that the text has."""
    rng, streams = np.random.default_rng(seed), []
    for at, writer in enumerate(sorted({take.writer for take in takes})):
        paths = _alphabet([take for take in takes if take.writer == writer])
        streams += [(writer, _written(rng, text, paths)) for text in texts[at % share :: share]]
    return streams

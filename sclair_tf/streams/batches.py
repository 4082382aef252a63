"""One batch for the stream model: its frames, and what it should say in each."""

from typing import NamedTuple

import numpy as np

from sclair_edge.features import causal
from sclair_edge.motion.mounting import TURNS
from sclair_tf.streams import arms, sensing
from sclair_tf.streams.background import Background
from sclair_tf.streams.glyphs import LEVER, NO_LETTER, SYMBOLS
from sclair_tf.streams.joining import Joined, join
from sclair_tf.streams.repertoire import RECORDED, RECORDED_DIGITS, SIMULATED_DIGITS, Repertoire

FRAMES = 128
SAMPLES = FRAMES * causal.SAMPLES_A_FRAME
# A letter is due between these times after its end: late enough to tell F from E, and no later.
DUE = (0.1, 0.66)
_OTHER_ARM, _DESK = 0.15, 0.27  # of recorded letters; of other arms
_WHOLE_ARM = 0.25  # of simulated digits, for which no real writers show how sizes vary
_MISMOUNTED = 0.05
_TIMES = (np.arange(FRAMES) + 1) * causal.FRAME_SECONDS - 1 / causal.CAUSAL_RATE
_WRONG_TURNS = np.array([np.kron(np.eye(2), turn.T) for turn in TURNS[1:]], np.float32)


class StreamBatch(NamedTuple):
    """frames: (streams, FRAMES, 52). letters: (streams, most), padded with NO_LETTER.

    due: (streams, FRAMES, SYMBOLS), 1 where that one may be given.
    lengths: the frames that count. bounds: (streams, FRAMES, 2), the seconds since the due letter
    began and ended, or 0. forearm: (streams, FRAMES), 1 if mounted rightly, -1 if not, 0 unknown.
    """

    frames: np.ndarray
    letters: np.ndarray
    due: np.ndarray
    lengths: np.ndarray
    bounds: np.ndarray
    forearm: np.ndarray


def frames_of(rng: np.random.Generator, samples: np.ndarray) -> np.ndarray:
    return causal.frames(causal.track(sensing.other_sensor(rng, samples)))


def written(
    rng: np.random.Generator, stock: Repertoire, kinds: np.ndarray, commands: float = 0.0
) -> tuple[np.ndarray, Joined]:
    """Streams of writing by any arm in any posture, as a perfect sensor reads them."""
    count = len(kinds)
    large = (kinds == SIMULATED_DIGITS) & (rng.random(count) < _WHOLE_ARM)
    joined = join(rng, stock, kinds, SAMPLES, commands, large)
    other = ~np.isin(kinds, [RECORDED, RECORDED_DIGITS]) | (rng.random(count) < _OTHER_ARM)
    desk = other & (rng.random(count) < _DESK)
    matrices = arms.similar(rng, count)
    matrices[other] = arms.on_a_wall(rng, int(other.sum()))
    matrices[desk] = arms.on_a_desk(rng, int(desk.sum()))
    matrices[large, :, 3:] *= rng.uniform(1.5, 4.5, (int(large.sum()), 1, 1))
    sizes = np.exp(rng.normal(0.1 * other + 0.2 * desk, 0.25 + 0.15 * other).clip(-0.9, 0.8))
    velocity = joined.velocity @ (matrices * sizes[:, None, None]).astype(np.float32)
    unsteadiness = rng.random(count) * np.where(kinds == RECORDED, 0.4, 0.8)
    velocity = sensing.unsteady(rng, velocity, unsteadiness) + joined.gestures
    usual, anywhere = rng.normal(0.65, 0.25, count), rng.uniform(-0.95, 1.1, count)
    elevation = np.where(rng.random(count) < 0.5, usual, anywhere).clip(None, 1.2)
    elevation[desk] = rng.normal(0, 0.17, int(desk.sum()))
    return sensing.sensed(rng, velocity, elevation, other * rng.random(count) * LEVER), joined


def batch(
    rng: np.random.Generator,
    stock: Repertoire,
    kinds: np.ndarray,
    background: Background | None,
    idle: int,
    commands: float = 0.0,
) -> StreamBatch:
    """A stream of writing for each of `kinds`, and then `idle` streams of the background."""
    samples, joined = written(rng, stock, kinds, commands)
    if background:
        samples = np.concatenate([samples, background.drawn(rng, idle)])
    # In a wrong mounting there are no letters, and the model is to say that it is wrong.
    wrong = rng.random(len(samples)) < _MISMOUNTED
    samples[wrong] = samples[wrong] @ rng.choice(_WRONG_TURNS, int(wrong.sum()))
    forearm = np.where(wrong, -1, 1)[:, None] * np.ones(FRAMES, np.float32)
    forearm[len(kinds) :] *= 0.25  # the background's mounting is a guess
    targets = _targets(joined, wrong[: len(kinds)], len(samples))
    return StreamBatch(frames_of(rng, samples), *targets, forearm.astype(np.float32))


def _targets(
    joined: Joined, wrong: np.ndarray, streams: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    earliest, latest = joined.ends + DUE[0] - joined.slack, joined.ends + DUE[1] + joined.slack
    real = (joined.letters != NO_LETTER) & ~wrong[:, None]
    # A stream ends before the first letter whose time it cannot see out.
    unfinished = np.logical_or.accumulate(real & (latest > _TIMES[-1]), axis=1)
    stop = np.where(real & unfinished, earliest, np.inf).min(axis=1)
    lengths = np.full(streams, FRAMES, np.int32)
    lengths[: len(stop)] = np.searchsorted(_TIMES, stop)
    real &= ~unfinished
    stream, slot = np.nonzero(real)
    letters = np.full((streams, FRAMES // 2), NO_LETTER, np.int32)
    letters[stream, np.cumsum(real, axis=1)[real] - 1] = joined.letters[real]

    which, frame = np.nonzero(
        (earliest[real][:, None] <= _TIMES) & (latest[real][:, None] >= _TIMES)
    )
    stream, slot = stream[which], slot[which]
    due = np.zeros((streams, FRAMES, len(SYMBOLS)), np.float32)
    due[stream, frame, joined.letters[stream, slot]] = 1
    since = _TIMES[frame] - np.array([joined.starts[stream, slot], joined.ends[stream, slot]])
    bounds = np.zeros((streams, FRAMES, 2), np.float32)
    bounds[stream, frame] = (since * (joined.slack[stream, slot] == 0)).T
    return letters, due, lengths, bounds

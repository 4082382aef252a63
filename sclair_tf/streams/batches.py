"""One batch for the stream model: its frames, and what it should give in each."""

from typing import NamedTuple

import numpy as np

from sclair_edge.features import causal
from sclair_edge.motion.mounting import TURNS
from sclair_edge.stream.network import DUE, DUE_AGAIN
from sclair_tf.streams import arms, sensing
from sclair_tf.streams.background import Background
from sclair_tf.streams.glyphs import LABELS, LEVER, NO_LETTER, SWING, SYMBOLS
from sclair_tf.streams.joining import Joined, join
from sclair_tf.streams.repertoire import RECORDED, RECORDED_DIGITS, SIMULATED_DIGITS, Repertoire

FRAMES = 128
SAMPLES = FRAMES * causal.SAMPLES_A_FRAME
_LEAST_WINDOW = 2.1 * causal.FRAME_SECONDS  # room for a blank between two equal letters
_OTHER_ARM, _DESK = 0.15, 0.27  # of recorded letters; of other arms
_SWEEPING = 0.25  # of simulated digits, for which no real writers show how sizes vary
_SWUNG = (5, 13)  # radians a metre of path: a whole arm swings through 35 to 90° for a letter
_MISMOUNTED = 0.05
_NOISELESS = 1.5  # streams for each one that loses samples
_ANY_LEVER = 0.25  # of other arms
_TIMES = (np.arange(FRAMES) + 1) * causal.FRAME_SECONDS - 1 / causal.CAUSAL_RATE
_WRONG_TURNS = np.array([np.kron(np.eye(2), turn.T) for turn in TURNS[1:]], np.float32)


class Variety(NamedTuple):
    """The shares of streams that are written from the shoulder, are quick, and lose samples."""

    whole_arm: float = 0.0
    quick: float = 0.0
    lossy: float = 0.0


_PLAIN = Variety()


class Targets(NamedTuple):
    """letters: (streams, most), padded with NO_LETTER. lengths: the frames that count.

    due: (streams, FRAMES, SYMBOLS), 1 where that one may be given.
    bounds: (streams, FRAMES, 2), the seconds since the due letter began and ended, or 0.
    """

    letters: np.ndarray
    due: np.ndarray
    lengths: np.ndarray
    bounds: np.ndarray


class StreamBatch(NamedTuple):
    """frames: (streams, FRAMES, 52). first, later: for the two outputs of letters.

    forearm: (streams, FRAMES), 1 if mounted rightly, -1 if not, and less if that is a guess.
    """

    frames: np.ndarray
    first: Targets
    later: Targets
    forearm: np.ndarray


def frames_of(rng: np.random.Generator, samples: np.ndarray, lossy: float = 0.0) -> np.ndarray:
    samples = sensing.other_sensor(rng, samples)
    if (noiseless := rng.random(len(samples)) < _NOISELESS * lossy).any():
        samples[noiseless] = sensing.with_dead_band(rng, samples[noiseless])
    if (losing := rng.random(len(samples)) < lossy).any():
        samples[losing] = sensing.with_losses(rng, samples[losing])
    return causal.frames(causal.track(samples))


def written(
    rng: np.random.Generator,
    stock: Repertoire,
    kinds: np.ndarray,
    commands: float = 0.0,
    variety: Variety = _PLAIN,
) -> tuple[np.ndarray, Joined]:
    """Streams of writing by any arm in any posture, as a perfect sensor reads them."""
    count = len(kinds)
    sweeping = (kinds == SIMULATED_DIGITS) & (rng.random(count) < _SWEEPING)
    whole_arm = ~sweeping & (rng.random(count) < variety.whole_arm)
    quick = ~sweeping & ~whole_arm & (rng.random(count) < variety.quick)
    pace = np.select(
        [sweeping, whole_arm, quick],
        np.exp(rng.uniform(np.log([0.53, 0.6, 1.4]), np.log([0.9, 1.2, 2.8]), (count, 3))).T,
        1,
    )
    joined = join(rng, stock, kinds, SAMPLES, commands, pace, whole_arm)
    other = ~np.isin(kinds, [RECORDED, RECORDED_DIGITS]) | (rng.random(count) < _OTHER_ARM)
    other |= whole_arm
    desk = other & ~whole_arm & (rng.random(count) < _DESK)
    matrices = arms.similar(rng, count)
    matrices[other] = arms.on_a_wall(rng, int(other.sum()))
    matrices[desk] = arms.on_a_desk(rng, int(desk.sum()))
    # A sensor in the hand may be flicked from the wrist, or be carried along with hardly a turn.
    held = other & ~whole_arm & ~sweeping & (rng.random(count) < _ANY_LEVER)
    leverage = held * rng.uniform(-1.4, 0.9, count)
    matrices[..., :3] *= np.exp(0.7 * leverage)[:, None, None]
    matrices[..., 3:] *= np.exp(-leverage.clip(0))[:, None, None]
    # A straight arm's travel follows from its turning, so `sensed` adds most of that.
    travel = np.select([sweeping, whole_arm], rng.uniform([1.5, 0], [4.5, 0.4], (count, 2)).T, 1)
    matrices[..., 3:] *= travel[:, None, None]
    sizes = np.exp(rng.normal(0.1 * other + 0.2 * desk, 0.25 + 0.15 * other).clip(-0.9, 0.8))
    turning = np.linalg.norm(SWING @ matrices[..., 1:3], axis=-1).mean(axis=-1)
    least, most = np.log(_SWUNG)
    sizes = np.where(whole_arm, np.exp(rng.uniform(least, most, count)) / turning, sizes)
    velocity = joined.velocity @ (matrices * sizes[:, None, None]).astype(np.float32)
    velocity[~whole_arm, :, 3:] += joined.lowering[~whole_arm, :, 3:]
    unsteadiness = rng.random(count) * np.where(kinds == RECORDED, 0.4, 0.8)
    velocity = sensing.unsteady(rng, velocity, unsteadiness) + joined.gestures
    usual, anywhere = rng.normal(0.65, 0.25, count), rng.uniform(-0.95, 1.1, count)
    elevation = np.where(rng.random(count) < 0.5, usual, anywhere).clip(None, 1.2)
    elevation[desk] = rng.normal(0, 0.17, int(desk.sum()))
    elevation[whole_arm] = rng.normal(0.15, 0.3, int(whole_arm.sum()))
    lever = (other & ~whole_arm) * rng.random(count) * LEVER
    lowered = joined.pose[:, None] + joined.lowering[..., :3].cumsum(axis=1) / causal.CAUSAL_RATE
    reach = whole_arm * rng.uniform(0.25, 0.6, count)
    return sensing.sensed(rng, velocity, elevation, lever, lowered, reach), joined


def batch(
    rng: np.random.Generator,
    stock: Repertoire,
    kinds: np.ndarray,
    background: Background | None,
    idle: int,
    commands: float = 0.0,
    variety: Variety = _PLAIN,
) -> StreamBatch:
    """A stream of writing for each of `kinds`, and then `idle` streams of the background."""
    samples, joined = written(rng, stock, kinds, commands, variety)
    if background:
        samples = np.concatenate([samples, background.drawn(rng, idle)])
    # In a wrong mounting there are no letters, and the model is to say that it is wrong.
    wrong = rng.random(len(samples)) < _MISMOUNTED
    samples[wrong] = samples[wrong] @ rng.choice(_WRONG_TURNS, int(wrong.sum()))
    forearm = np.where(wrong, -1, 1)[:, None] * np.ones(FRAMES, np.float32)
    forearm[len(kinds) :] *= 0.25  # the background's mounting is a guess
    first, later = (
        _targets(joined, wrong[: len(kinds)], len(samples), window, len(stock.labels))
        for window in (DUE, DUE_AGAIN)
    )
    frames = frames_of(rng, samples, variety.lossy)
    return StreamBatch(frames, first, later, forearm.astype(np.float32))


def _targets(
    joined: Joined, wrong: np.ndarray, streams: int, window: tuple[float, float], labels: int
) -> Targets:
    earliest = joined.ends + window[0] - joined.slack
    # Quick letters take turns, or a frame's bounds would be those of two letters.
    coming = np.where(joined.letters == NO_LETTER, np.inf, joined.ends)[:, :0:-1]
    following = np.minimum.accumulate(coming, axis=1)[:, ::-1]
    room = np.pad(following, ((0, 0), (0, 1)), constant_values=np.inf) - joined.ends
    latest = earliest + room.clip(_LEAST_WINDOW, window[1] - window[0]) + 2 * joined.slack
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
    due = np.zeros((streams, FRAMES, len(SYMBOLS) - len(LABELS) + labels), np.float32)
    due[stream, frame, joined.letters[stream, slot]] = 1
    since = _TIMES[frame] - np.array([joined.starts[stream, slot], joined.ends[stream, slot]])
    bounds = np.zeros((streams, FRAMES, 2), np.float32)
    bounds[stream, frame] = (since * (joined.slack[stream, slot] == 0)).T
    return Targets(letters, due, lengths, bounds)

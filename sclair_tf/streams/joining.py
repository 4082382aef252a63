"""Running glyphs together at every pace, with a move from each one's end to the next one's start.

Arrays are (streams, slots, ...): a slot is one glyph and the gap that follows it.
"""

from typing import NamedTuple

import numpy as np

from sclair_edge.features.causal import CAUSAL_RATE
from sclair_edge.motion.resample import RATE
from sclair_tf.streams.glyphs import LEVER, NO_LETTER, SWING, Bank
from sclair_tf.streams.repertoire import PEN_DIGITS, PLAIN_MOVE, RECORDED, REST, SWERVE, Repertoire

_SLOT_SECONDS = 0.45  # about the least that a slot takes on average
_QUICKEST = 0.33  # of a glyph's own time
_FLUENT, _BRISK, _SLOW = range(3)
_MANNERS = (0.62, 0.16, 0.22)
_ONE_WRITER, _REAL_MOVE, _NO_MOVES, _ADVANCING = 0.5, 0.6, 0.07, 0.2
_WORD_END, _LOWERED, _FIDGET = 0.18, 0.03, 0.05
_LOWERED_WHOLE_ARM, _OPENS_LOWERED = 0.3, 0.27
_RESTED_COMMAND = 0.4
_MOVE_CHOICES = 10
_SWERVE = 0.08  # of a move's length
_IN_METRES = np.array([0.3 * LEVER, LEVER, LEVER, 0.4, 0.7, 0.7], np.float32)


class Joined(NamedTuple):
    """velocity, gestures, lowering: (streams, samples, 6) at 31 Hz.

    The commands and the arm's going down and up are kept apart, since no other arm's way of
    writing changes them. pose: (streams, 3), the radians by which the arm is lowered at first.
    The rest are (streams, letters), padded with NO_LETTER. starts, ends, slack: seconds.
    """

    velocity: np.ndarray
    gestures: np.ndarray
    lowering: np.ndarray
    pose: np.ndarray
    letters: np.ndarray
    starts: np.ndarray
    ends: np.ndarray
    slack: np.ndarray


def join(
    rng: np.random.Generator,
    stock: Repertoire,
    kinds: np.ndarray,
    samples: int,
    commands: float,
    pace: np.ndarray,
    whole_arm: np.ndarray,
) -> Joined:
    """A stream for each of the repertoire's `kinds`.

    commands: their share of the slots. pace: for each stream, above 1 if it is quicker than usual.
    whole_arm: for each stream, whether it is written from the shoulder, and so is often lowered.
    """
    bank, shape = stock.bank, (len(kinds), round(samples / CAUSAL_RATE / _SLOT_SECONDS) + 1)
    each = (len(kinds), 1)
    manner = rng.choice(3, each, p=_MANNERS)
    pace, whole_arm = pace[:, None], whole_arm[:, None]
    lowering = np.where(whole_arm, _LOWERED_WHOLE_ARM, _LOWERED)
    lowered = rng.random(shape) < lowering + _OPENS_LOWERED * (np.arange(shape[1]) == 0)
    idle = lowered | (rng.random(shape) < _FIDGET * (manner + 0.3))
    chosen = np.where(idle, REST, _chosen(rng, stock, kinds, shape))
    gesture = ~idle & ~whole_arm & (rng.random(shape) < commands)
    chosen[gesture] = stock.commands[0] + rng.integers(stock.commands[1], size=gesture.sum())

    slowness = np.exp(rng.normal(-0.08 + 0.1 * manner, 0.22, each) + rng.normal(0, 0.09, shape))
    stretch = np.maximum(slowness.clip(0.55, 2) / np.where(gesture, 1, pace), _QUICKEST)
    seconds = bank.length[chosen] / RATE * stretch
    seconds = np.where(idle, rng.uniform(0.05, 0.6, shape) * (1 + 2 * lowered), seconds)
    sizes = _sizes(rng, shape) * slowness[..., None] ** 0.4
    sizes /= np.where(gesture, 1, np.maximum(pace, 1) ** rng.uniform(0, 0.5, each))[..., None]

    beside = gesture | np.roll(gesture, -1, axis=1)
    word_end = rng.random(shape) < np.where(beside, _RESTED_COMMAND, _WORD_END)
    # A swipe may start where the hand is, or further back, and with the forearm nearer to level.
    wound, dropped = (
        rng.uniform([-0.3, -0.5], [1.3, 0.8], (*shape, 2)).clip(0, 1).transpose(2, 0, 1)
    )
    starts = bank.start[chosen] * sizes * np.where(gesture, wound, 1)[..., None]
    starts += _places(rng, word_end, idle)
    shifts = np.roll(starts, -1, axis=1) - starts - bank.shift[chosen] * sizes
    far = lowered | np.roll(lowered, -1, axis=1)
    shifts *= (far | (rng.random(each) >= _NO_MOVES))[..., None]
    down = rng.normal([0, 1.3, 0, -0.12, 0, -0.35], [0.7, 0.3, 0.45, 0.1, 0.1, 0.12], (*shape, 6))
    down *= (lowered + gesture * dropped)[..., None]
    drops = np.roll(down, -1, axis=1) - down
    before, moving, after = _gaps(rng, manner, pace, word_end, far, shifts + drops)

    slots = seconds + before + moving + after
    opening = np.maximum(rng.uniform(-0.5, 1.5, each), 0)
    begins = opening + np.cumsum(slots, axis=1) - slots
    velocity, gestures, lowering = np.zeros((3, len(kinds), samples, 6), np.float32)
    warp = np.where(
        gesture[..., None],
        _add(rng, gestures, bank, chosen, begins, seconds, sizes * gesture[..., None]),
        _add(rng, velocity, bank, chosen, begins, seconds, sizes * ~gesture[..., None]),
    )
    leaving = begins + seconds + before
    for glyph, gains in _moves(rng, stock, shifts, (kinds == RECORDED) | (kinds >= PEN_DIGITS)):
        _add(rng, velocity, bank, glyph, leaving, moving, gains)
    for glyph, gains in _plain_moves(rng, drops):
        _add(rng, lowering, bank, glyph, leaving, moving, gains)

    shares = bank.spans[chosen]
    shares = shares - _bend(shares, warp[..., None, None, :])[0]
    times = begins[..., None, None] + shares * seconds[..., None, None]
    letters = np.where(times[..., 0] < samples / CAUSAL_RATE, bank.letters[chosen], NO_LETTER)
    slack = np.broadcast_to((bank.slack[chosen] * np.minimum(stretch, 1))[..., None], letters.shape)
    columns = (letters, times[..., 0], times[..., 1], slack)
    marks = (column.reshape(len(kinds), -1) for column in columns)
    return Joined(velocity, gestures, lowering, down[:, 0, :3], *marks)


def _chosen(
    rng: np.random.Generator, stock: Repertoire, kinds: np.ndarray, shape: tuple[int, int]
) -> np.ndarray:
    """Half of the streams mix writers, so that one letter says little about the next one's form."""
    pools = stock.kinds[kinds]
    writers = stock.writers[pools[:, 0] + rng.integers(pools[:, 1])]
    pools = np.where(rng.random((len(kinds), 1)) < _ONE_WRITER, writers, pools)
    return np.asarray(pools[:, :1] + rng.integers(pools[:, 1:], size=shape))


def _sizes(rng: np.random.Generator, shape: tuple[int, int]) -> np.ndarray:
    """Each letter's own size, width, height, twist and depth, as gains of the six velocities."""
    own = rng.standard_normal((*shape, 5)) * [0.12, 0.12, 0.12, 0.35, 0.25]
    return np.exp(own[..., :1] + own[..., [3, 2, 1, 4, 1, 2]])


def _places(rng: np.random.Generator, word_end: np.ndarray, idle: np.ndarray) -> np.ndarray:
    """Where each glyph's centre is: on top of the last, or to its right."""
    shape = word_end.shape
    centres = rng.normal(0, 0.014, (*shape, 2)) * (1 + 3 * idle[..., None])
    slot = np.arange(shape[1])
    into_word = slot - np.maximum.accumulate(np.roll(word_end, 1, axis=1) * slot, axis=1)
    advance = rng.uniform(0.02, 0.08, (shape[0], 1)) * (rng.random((shape[0], 1)) < _ADVANCING)
    centres[..., 0] += advance * (into_word % 6 - 2)
    return np.asarray(centres @ SWING)


def _gaps(
    rng: np.random.Generator,
    manner: np.ndarray,
    pace: np.ndarray,
    word_end: np.ndarray,
    far: np.ndarray,
    shifts: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The seconds before, of and after each move. Below zero, it overlaps the letter."""
    shape, each = word_end.shape, manner.shape
    usual = rng.uniform(0.22, np.choose(manner, [0.55, 0.7, 1.1]))
    reach = (np.linalg.norm(shifts * _IN_METRES, axis=-1) / 0.12).clip(0.5, 3) ** 0.3
    near = usual * reach * rng.lognormal(0, 0.2, shape)
    moving = np.where(far, rng.uniform(0.5, 1.4, shape), np.maximum(near / pace, 0.1))
    longest = np.choose(manner, [0, 0.25, 0.9]) * rng.uniform(0.3, 1, each)
    overlap = rng.uniform(0, 0.2, each) * np.choose(manner, [1, 0.6, 0.6])
    rests = rng.random((2, *shape)) * longest - rng.uniform(0.3, 1, (2, *shape)) * overlap
    pause = word_end * rng.uniform(0.2, 1.6, shape)
    share = rng.uniform(-0.3, 1.3, shape).clip(0, 1)
    rests = np.maximum(rests / pace + pause * np.array([share, 1 - share]), -0.4 * moving)
    return rests[0], moving, rests[1]


def _moves(
    rng: np.random.Generator, stock: Repertoire, shifts: np.ndarray, real: np.ndarray
) -> list[tuple[np.ndarray, np.ndarray]]:
    """A real stroke that goes about the right way, a plain move for what is left, and a swerve.

    With plain moves alone, a model would tell moves from strokes by their smoothness.
    """
    first, count = stock.strokes
    choices = first + rng.integers(count, size=(*shifts.shape[:2], _MOVE_CHOICES))
    offered = stock.bank.shift[choices] * _IN_METRES
    lengths = np.linalg.norm(offered, axis=-1) + 1e-3
    along = np.einsum("skci,ski->skc", offered, shifts * _IN_METRES) / lengths
    best = along.argmax(axis=-1)[..., None]
    stroke = np.take_along_axis(choices, best, -1)[..., 0]
    gain = np.take_along_axis(along / lengths, best, -1).clip(0, 2)
    gain *= (real & (rng.random(len(real)) < _REAL_MOVE))[:, None, None]
    left = shifts - gain * stock.bank.shift[stroke]
    return [(stroke, np.repeat(gain, 6, axis=-1)), *_plain_moves(rng, left)]


def _plain_moves(
    rng: np.random.Generator, shifts: np.ndarray
) -> list[tuple[np.ndarray, np.ndarray]]:
    shape = shifts.shape[:2]
    aside = rng.normal(0, _SWERVE, (*shape, 2)) @ SWING
    aside[..., 0] = rng.normal(0, _SWERVE / LEVER, shape)
    aside *= np.linalg.norm(shifts * _IN_METRES, axis=-1, keepdims=True)
    return [(np.full(shape, PLAIN_MOVE), shifts), (np.full(shape, SWERVE), aside)]


def _bend(share: np.ndarray, warp: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """How far an uneven pace has run ahead at `share` of a glyph's time, and the pace there."""
    angle = np.pi * warp[..., 1] * share
    return warp[..., 0] * np.sin(angle) / (np.pi * warp[..., 1]), 1 + warp[..., 0] * np.cos(angle)


def _add(
    rng: np.random.Generator,
    velocity: np.ndarray,
    bank: Bank,
    glyphs: np.ndarray,
    begins: np.ndarray,
    seconds: np.ndarray,
    gains: np.ndarray,
) -> np.ndarray:
    """Play each glyph in its time, at an uneven pace, which is returned. They may not overlap."""
    streams, samples = velocity.shape[:2]
    warp = np.stack([rng.uniform(-0.3, 0.3, glyphs.shape), rng.integers(1, 5, glyphs.shape)], -1)
    first, stop = np.ceil(np.array([begins, begins + seconds]) * CAUSAL_RATE).clip(0, samples)
    counts = ((stop - first) * gains.any(axis=-1)).astype(int).ravel()
    length = bank.length[glyphs]
    pieces = np.stack(
        [
            (first - begins * CAUSAL_RATE) / (seconds * CAUSAL_RATE),
            1 / (seconds * CAUSAL_RATE),
            length - 1,
            length / RATE / seconds,
            *np.moveaxis(warp, -1, 0),
        ],
        axis=-1,
    )
    own = np.repeat(pieces.reshape(-1, 6).astype(np.float32), counts, axis=0)
    step = np.arange(len(own)) - np.repeat(np.cumsum(counts) - counts, counts)
    share = own[:, 0] + step.astype(np.float32) * own[:, 1]
    ahead, pace = _bend(share, own[:, 4:])
    part, whole = np.modf((share + ahead).clip(0, 1) * own[:, 2])
    rows = np.repeat(bank.first[glyphs].ravel(), counts) + whole.astype(int)
    low, high = bank.velocity.take(rows, axis=0), bank.velocity.take(rows + 1, axis=0)
    played = (low + part[:, None] * (high - low)) * (pace * own[:, 3])[:, None]
    played *= np.repeat(gains.reshape(-1, 6).astype(np.float32), counts, axis=0)
    targets = (first + np.arange(streams)[:, None] * samples).astype(int).ravel()
    velocity.reshape(-1, 6)[np.repeat(targets, counts) + step] += played
    return warp

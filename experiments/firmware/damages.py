"""Simulated streams that are damaged on purpose."""

import string
from collections.abc import Callable

import numpy as np

from experiments.firmware.replay import WRAP, Stream
from experiments.firmware.streams import written
from sclair_edge.motion.recording import GRAVITY

_FULL_SCALE = np.repeat([16 * GRAVITY, np.radians(2000)], 3)


def random_bits(count: int) -> Stream:
    rng = np.random.default_rng(0)
    bits = rng.integers(0, WRAP, (count, 6), dtype=np.uint32).view(np.float32)
    wild = rng.uniform(-1, 1, bits.shape) * 10 ** rng.uniform(-3, 4, (count // 10, 1)).repeat(
        10, axis=0
    )
    steps = rng.choice([0, 1, 16_129, 16_129, 60_000, 500_000, -5000], 2 * len(bits))
    steps[::50] = 600_000  # ends the run, or the model would sleep through the shaking
    return Stream(np.cumsum(steps), np.vstack([bits, wild.astype(np.float32)]))


def _not_finite(stream: Stream, rng: np.random.Generator) -> Stream:
    samples, rows = stream.samples.copy(), rng.integers(1, len(stream.time), 400)
    samples[rows, rng.integers(0, 6, 400)] = rng.choice([np.nan, np.inf, -np.inf, 3e38, 1e4], 400)
    samples[3000:3100] = np.nan
    return stream._replace(samples=samples)


def _saturated(stream: Stream, rng: np.random.Generator) -> Stream:
    """A narrow range that clips the strokes, and knocks that peg every channel of a wide one."""
    samples = stream.samples.copy()
    samples[:, 3:] = samples[:, 3:].clip(-1.2, 1.2)
    for row in rng.integers(0, len(samples), 12):
        samples[row : row + rng.integers(1, 150)] = _FULL_SCALE * rng.choice([-1, 1], 6)
    return stream._replace(samples=samples)


def _endless_motion(stream: Stream, rng: np.random.Generator) -> Stream:
    """Three minutes each of shaking and of steady turning, and then the writing."""
    seconds = np.arange(18_000)[:, None] / 100
    waves = sum(np.sin(seconds * rng.uniform(2, 25, 6) + rng.uniform(0, 6, 6)) for _ in range(4))
    turning = rng.normal([0, 0, 0, 3, 0, 0], 0.05, (len(seconds), 6))
    before = np.vstack([waves, turning]) + np.array([-6, 0, 7, 0, 0, 0])
    samples = np.vstack([before, stream.samples]).astype(np.float32)
    return Stream(np.arange(len(samples)) * 10_000, samples)


def _wrapping_clock(stream: Stream, rng: np.random.Generator) -> Stream:
    return stream._replace(clock=WRAP - 1_100_000)  # inside the first letter


def _ragged_clock(stream: Stream, rng: np.random.Generator) -> Stream:
    """Jitter that makes samples late, repeated times, and gaps short and long."""
    time = stream.time + rng.integers(0, 14_000, len(stream.time)) // 2000 * 2000
    for row in rng.integers(1, len(time), 12):
        time[row:] += rng.choice([100_000, 450_000, 600_000, 60_000_000])
    time[0] = 0
    return stream._replace(time=time)


DAMAGES: dict[str, Callable[[Stream, np.random.Generator], Stream]] = {
    "not finite": _not_finite,
    "saturated": _saturated,
    "endless motion": _endless_motion,
    "wrapping clock": _wrapping_clock,
    "ragged clock": _ragged_clock,
}


def damaged(name: str, fluent: bool = False) -> Stream:
    """The alphabet, in an order and at a pace of this damage's own."""
    rng = np.random.default_rng(list(DAMAGES).index(name))
    text = "".join(rng.permutation(list(string.ascii_uppercase)))
    return DAMAGES[name](written(text, fluent=fluent, pace=rng.uniform(0.8, 1.2)), rng)

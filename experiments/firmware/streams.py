"""The streams that both recognisers are given: simulated, damaged on purpose, and real."""

import string
from collections.abc import Callable
from typing import Any

import numpy as np

from experiments.firmware.replay import WRAP, Stream
from experiments.shipped.recordings import STREAM_AXES, daily_files, wrist_streams
from sclair_edge import Recording, read
from sclair_edge.motion.axes import MOUNTINGS, parse_axes, turned
from sclair_edge.motion.recording import GRAVITY
from sclair_tf.simulation.writer import simulate

_FULL_SCALE = np.repeat([16 * GRAVITY, np.radians(2000)], 3)


def stream_of(recording: Recording, axes: str = "x,y,z") -> Stream:
    """`recording` is in the device's axes."""
    time = np.rint((recording.time - recording.time[0]) * 1e6).astype(np.int64)
    return Stream(time, np.hstack([recording.acc, recording.gyro]).astype(np.float32), axes)


def written(text: str, axes: str = "x,y,z", **style: Any) -> Stream:
    stream = stream_of(simulate(text, **style).recording, axes)
    return stream._replace(samples=turned(stream.samples, parse_axes(axes).T).astype(np.float32))


def simulated() -> list[Stream]:
    """A writer for each mounting, each with 12 letters and a rate and style of their own."""
    rng = np.random.default_rng(0)
    return [
        written(
            "".join(rng.choice(list(string.ascii_uppercase), 12)),
            axes,
            seed=seed,
            rate=(25, 50, 62, 104, 119, 400)[seed % 6],
            pace=rng.uniform(0.7, 1.3),
            height=rng.uniform(0.08, 0.2),
            elevation=rng.uniform(5, 55),
            roll=rng.uniform(-60, 60),
        )
        for seed, axes in enumerate(MOUNTINGS)
    ]


def real_writing() -> list[Stream]:
    return [stream_of(recording, STREAM_AXES) for _, recording, _ in wrist_streams()]


def real_daily_motion() -> list[Stream]:
    """Of the people that no model learnt from."""
    return [stream_of(read(path)) for path in daily_files("unseen")]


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


def damaged(name: str) -> Stream:
    """The alphabet, in an order and at a pace of this damage's own."""
    rng = np.random.default_rng(list(DAMAGES).index(name))
    text = "".join(rng.permutation(list(string.ascii_uppercase)))
    return DAMAGES[name](written(text, pace=rng.uniform(0.8, 1.2)), rng)

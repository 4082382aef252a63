"""The streams that both recognisers are given: simulated, damaged on purpose, and real."""

import string
from collections.abc import Callable
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np

from experiments.firmware.replay import WRAP, Stream
from experiments.fluent.splicing import MANNERS, spliced
from experiments.runner.store import letters_of
from experiments.shipped.recordings import (
    STREAM_AXES,
    daily_files,
    everyday_files,
    plain,
    wrist_streams,
)
from experiments.shipped.sentences import SENTENCES
from sclair_edge import Recording, read
from sclair_edge.motion.axes import MOUNTINGS, parse_axes, turned
from sclair_edge.motion.recording import GRAVITY
from sclair_edge.text.lexicon import english
from sclair_edge.text.word_table import MOST_WORDS
from sclair_tf.firmware.bundle import AUTO
from sclair_tf.simulation.writer import simulate

AWKWARD_LABEL = 'é1"\\n??= %s*'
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


def fluent() -> list[Stream]:
    """A simulated sentence for each mounting. Half are not told it, and a third have commands."""
    rng, given = np.random.default_rng(0), []
    for seed, (axes, text) in enumerate(zip(MOUNTINGS, SENTENCES["validation"], strict=False)):
        commands = seed % 3 == 0
        stream = written(
            text.upper()
            + commands * f" <delete> <digits> {rng.integers(10_000)} <pause> NO <pause>",
            axes,
            fluent=True,
            seed=seed,
            rate=(25, 50, 62, 104, 200)[seed % 5],
            pace=rng.uniform(0.8, 1.3),
            height=rng.uniform(0.08, 0.2),
            elevation=rng.uniform(-20, 55),
            roll=rng.uniform(-60, 60),
        )
        given.append(stream._replace(axes=AUTO if seed % 2 else axes, commands=commands))
    return given


def spliced_sentences(every: int) -> list[Stream]:
    """Of band:validation's real letters. They are not told their mounting."""
    made = spliced(
        letters_of("band:validation"), SENTENCES["validation"], MANNERS["fluent"], 0, every
    )
    return [
        stream_of(one.recording.remounted(axes), AUTO)
        for (_, one), axes in zip(made, cycle(MOUNTINGS))
    ]


def real_everyday(every: int) -> list[Stream]:
    return [stream_of(plain(path), AUTO) for path in everyday_files("unseen")[::every]]


def still(seconds: int) -> Stream:
    samples = np.random.default_rng(0).normal([-6, 0, 7.7, 0, 0, 0], 0.02, (50 * seconds, 6))
    return Stream(np.arange(len(samples)) * 20_000, samples.astype(np.float32), AUTO)


def write_lexicon(path: Path, group: str = "validation") -> Path:
    """The sentences' words, and the commonest others up to all that firmware takes."""
    counts = english()
    own = {word for text in SENTENCES[group] for word in text.upper().split()}
    common = sorted((word for word in counts if word.isalpha()), key=lambda word: -counts[word])
    words = [*dict.fromkeys([*sorted(own), *common])][:MOST_WORDS]
    path.write_text("".join(f"{word} {counts.get(word, 1e6):.0f}\n" for word in words))
    return path


def real_writing() -> list[Stream]:
    return [stream_of(recording, STREAM_AXES) for _, recording, _ in wrist_streams()]


def real_daily_motion() -> list[Stream]:
    """Of the people that no model learnt from."""
    return [stream_of(read(path)) for path in daily_files("unseen")]


def joined(first: Stream, second: Stream, pause: float) -> Stream:
    time = np.concatenate([first.time, second.time + first.time[-1] + round(pause * 1e6)])
    return Stream(time, np.vstack([first.samples, second.samples]))


def random_bits(count: int) -> Stream:
    rng = np.random.default_rng(0)
    bits = rng.integers(0, WRAP, (count, 6), dtype=np.uint32).view(np.float32)
    wild = rng.uniform(-1, 1, bits.shape) * 10 ** rng.uniform(-3, 4, (count // 10, 1)).repeat(
        10, axis=0
    )
    steps = rng.choice([0, 1, 16_129, 16_129, 60_000, 500_000, -5000], 2 * len(bits))
    return Stream(np.cumsum(steps), np.vstack([bits, wild.astype(np.float32)]))


def twisting(seconds: float) -> Recording:
    """To and fro about the forearm, which is no letter, with a second of rest around it."""
    time = np.arange(-1, seconds + 1, 0.01)
    share = (time / seconds).clip(0, 1)
    roll = 0.6 * np.sin(6 * np.pi * share) * np.abs(np.sin(np.pi * share)) ** 0.5
    acc = 9.81 * np.column_stack([0 * time - 0.6, 0.8 * np.sin(roll), 0.8 * np.cos(roll)])
    gyro = np.outer(np.gradient(roll, time), [1, 0.2, 0.1])
    return Recording(time, acc, gyro + np.random.default_rng(0).normal(0, 0.01, gyro.shape))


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

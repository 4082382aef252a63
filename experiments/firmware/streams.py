"""The streams that both recognisers are given, simulated and real."""

import string
from itertools import cycle
from typing import Any

import numpy as np

from experiments.firmware.replay import Stream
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
from sclair_tf.firmware.bundle import AUTO
from sclair_tf.simulation.writer import simulate

AWKWARD_LABEL = 'é1"\\n??= %s*'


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


def real_writing() -> list[Stream]:
    return [stream_of(recording, STREAM_AXES) for _, recording, _ in wrist_streams()]


def real_daily_motion() -> list[Stream]:
    """Of the people that no model learnt from."""
    return [stream_of(read(path)) for path in daily_files("unseen")]


def joined(first: Stream, second: Stream, pause: float) -> Stream:
    time = np.concatenate([first.time, second.time + first.time[-1] + round(pause * 1e6)])
    return Stream(time, np.vstack([first.samples, second.samples]))


def twisting(seconds: float) -> Recording:
    """To and fro about the forearm, which is no letter, with a second of rest around it."""
    time = np.arange(-1, seconds + 1, 0.01)
    share = (time / seconds).clip(0, 1)
    roll = 0.6 * np.sin(6 * np.pi * share) * np.abs(np.sin(np.pi * share)) ** 0.5
    acc = 9.81 * np.column_stack([0 * time - 0.6, 0.8 * np.sin(roll), 0.8 * np.cos(roll)])
    gyro = np.outer(np.gradient(roll, time), [1, 0.2, 0.1])
    return Recording(time, acc, gyro + np.random.default_rng(0).normal(0, 0.01, gyro.shape))

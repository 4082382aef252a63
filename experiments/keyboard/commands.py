"""Real gestures spliced into real letters' words, and what writing and daily life set off."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from experiments.fluent.splicing import MANNERS, Written, splice, takes_of
from experiments.runner.store import letters_of
from experiments.shipped import recordings
from experiments.shipped.sentences import SENTENCES
from sclair_edge import Command, Recognizer, Recording
from sclair_edge.stream.symbols import COMMANDS
from sclair_tf.streams import glyphs
from sclair_tf.streams.commands import is_whole

Scores = dict[str, Any]
_OTHER_WRIST = np.array([1, -1, 1, -1, 1, -1])
_GESTURE = "#"


@cache
def gestures(group: str) -> list[tuple[str, np.ndarray]]:
    """Every take, whole or not. Every other twist is mirrored, to go the other way."""
    takes = recordings.forearm(recordings.COMMAND_GESTURES, group)
    named = [(takes.labels[label], takes.signal(row)) for row, label in enumerate(takes.y)]
    return [
        (name, signal * _OTHER_WRIST if name == "delete" and row % 2 else signal)
        for row, (name, signal) in enumerate(named)
    ]


def amid_writing(group: str, manner: str, seed: int) -> Iterator[tuple[str, int, Written]]:
    """Each take between two words, with its place among the stream's spans."""
    rng, letters = np.random.default_rng(seed), letters_of(f"band:{group}")
    writers = [takes_of(letters.of_writers([writer])) for writer in letters.writer_names]
    words = " ".join(SENTENCES[group]).split()
    for name, gesture in gestures(group):
        takes = {**writers[rng.integers(len(writers))], _GESTURE: [gesture]}
        before, after = rng.choice(words, 2)
        text = f"{before} {_GESTURE} {after}"
        signals = [takes[one][rng.integers(len(takes[one]))] for one in text.replace(" ", "")]
        yield name, len(before), splice(rng, text, signals, MANNERS[manner])


def _given(recognizer: Recognizer, recording: Recording, paused: bool) -> list[Command]:
    """With the modes held, so that one false command does not hide the next."""
    recognizer.reset()
    given = []
    for start in range(0, len(recording), round(recording.rate)):
        recognizer.modes.paused, recognizer.modes.digits = paused, False
        rows = slice(start, start + round(recording.rate))
        given += recognizer.push(recording.time[rows], recording.acc[rows], recording.gyro[rows])
    return [one for one in given + recognizer.flush() if isinstance(one, Command)]


def found(recognizer: Recognizer, group: str, manner: str, seed: int) -> Scores:
    """The share of takes that give their command, in their place, and no other one there.

    whole: those that go out the right way and come back, by the rule that training uses.
    """
    right = []
    for name, place, (_, recording, spans) in amid_writing(group, manner, seed):
        start, end = spans[place]
        there = [one for one in _given(recognizer, recording, False) if start < one.end < end + 1]
        right.append([one.command for one in there] == [name])
    names = np.array([name for name, _ in gestures(group)])
    whole = np.array([is_whole(name, glyphs.from_signal(at, 0)) for name, at in gestures(group)])
    hits = np.array(right)
    return {
        name: {
            "takes": int(own.sum()),
            "found": hits[own].mean(),
            "whole": int(whole[own].sum()),
            "whole_found": hits[own & whole].mean(),
        }
        for name in COMMANDS
        for own in [names == name]
    }


def woken(recognizer: Recognizer, group: str, seed: int) -> float:
    """The share of the pause gestures that end a pause, each alone between two rests."""
    rng, takes = (
        np.random.default_rng(seed),
        [at for name, at in gestures(group) if name == "pause"],
    )
    alone = [splice(rng, _GESTURE, [take], MANNERS["fluent"]).recording for take in takes]
    return float(np.mean([len(_given(recognizer, one, True)) == 1 for one in alone]))


def fired(recognizer: Recognizer, streams: list[tuple[str, Written]]) -> Scores:
    given = [at.command for _, one in streams for at in _given(recognizer, one.recording, False)]
    return {"letters": sum(len(one.spans) for _, one in streams), "commands": dict(Counter(given))}


def in_daily_life(recognizer: Recognizer, group: str) -> Scores:
    hours, wakings, commands = 0.0, 0, Counter[str]()
    for recording in map(recordings.plain, recordings.everyday_files(group)):
        hours += recording.duration / 3600
        wakings += len(_given(recognizer, recording, True))
        commands.update(one.command for one in _given(recognizer, recording, False))
    return {"hours": hours, "wakings": wakings, "commands": dict(commands)}

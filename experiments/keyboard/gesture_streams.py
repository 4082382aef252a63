"""One person's gestures from forearm-gestures, spliced among letters, and what is found there."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from string import ascii_uppercase
from typing import Any, NamedTuple

import numpy as np

from experiments.fluent.splicing import MANNERS, Manner, Written, splice, spliced
from experiments.runner.store import letters_of
from experiments.shipped import recordings
from experiments.shipped.sentences import SENTENCES
from experiments.shipped.stream_scores import PAUSES, covers
from sclair_edge import Recognizer, Recording, SclairError
from sclair_edge.motion.axes import parse_axes, turned
from sclair_edge.spotting.single import letter_signal
from sclair_tf.data import Letters

GESTURES = (
    *("circle_cclk", "circle_clk", "swipe_down", "swipe_left"),
    *("swipe_right", "swipe_up", "twist_right"),
)
OWN_LETTERS = tuple("PSV")
TAUGHT, _SENTENCES, _DAILY = 5, 2, 1
_WORN = parse_axes(recordings.FOREARM_AXES).T


Named = tuple[list[str], Written]  # with a name for each span


class Person(NamedTuple):
    """All in the device's axes. taught: gestures' first takes. streams: by their manner."""

    taught: list[tuple[str, Recording]]
    streams: dict[str, list[Named]]

    def saved(self, folder: Path) -> Path:
        """The taught takes, as `<label>/*.csv`, but for any that the commands would refuse."""
        for number, (name, take) in enumerate(self.taught):
            with suppress(SclairError):
                letter_signal(take)
                take.save(folder / name / f"{number:02}.csv")
        return folder


def people(group: str, seed: int) -> Iterator[Person]:
    """The group "validation" is everyone whose number does not divide by 4.

    Between rests are their other takes, their own P, S and V, and a band writer's alphabet. The
    fluent sentences are that writer's.
    """
    groups = ("unseen",) if group == "unseen" else ("fit", "validation")
    takes = recordings.forearm({name: name for name in (*GESTURES, *OWN_LETTERS)}, *groups)
    band = letters_of(f"band:{group}")
    for number, name in enumerate(takes.writer_names):
        writer = band.writer_names[number % len(band.writer_names)]
        rng = np.random.default_rng([seed, number])
        yield _person(rng, takes.of_writers([name]), band.of_writers([writer]), group, seed)


def _worn(recording: Recording) -> Recording:
    samples = turned(np.hstack([recording.acc, recording.gyro]), _WORN)
    return Recording(recording.time, samples[:, :3], samples[:, 3:], recording.source)


def _person(rng: np.random.Generator, own: Letters, band: Letters, group: str, seed: int) -> Person:
    first, written = [], []
    for index, name in enumerate(own.labels):
        rows = np.flatnonzero(own.y == index)
        kept = TAUGHT * (name in GESTURES)
        first += [(name, _worn(own.recording(row))) for row in rows[:kept]]
        written += [(name if kept else f"own {name}", own.signal(row)) for row in rows[kept:]]
    for index, name in enumerate(band.labels):
        rows = np.flatnonzero((band.y == index) & band.recovered)
        written += [(name, band.signal(row)) for row in rng.permutation(rows)[:1]]
    names, signals = zip(*(written[at] for at in rng.permutation(len(written))), strict=True)
    stream = splice(rng, "#" * len(names), signals, Manner(PAUSES, PAUSES))
    texts = rng.permutation(SENTENCES[group])[:_SENTENCES].tolist()
    sentences = [one for _, one in spliced(band, texts, MANNERS["fluent"], seed)]
    stream, *sentences = (
        one._replace(recording=_worn(one.recording)) for one in (stream, *sentences)
    )
    fluent = [([*one.text.replace(" ", "")], one) for one in sentences]
    return Person(first, {"rests": [(list(names), stream)], "fluent": fluent})


Counts = dict[str, Counter[tuple[str, str]]]


def counted(recognizer: Recognizer, one: Person) -> Counts:
    """By manner and name, the movements: "written", and "hit" if a gesture is found there rightly,
    with no letter or other gesture beside it, or if a letter fires any gesture."""
    gestures = {name for name, _ in one.taught}
    written, hit = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for manner, streams in one.streams.items():
        for names, stream in streams:
            given = recognizer.recognize(stream.recording).letters
            for name, span in zip(names, stream.spans, strict=True):
                there = [seen.letter for seen in given if covers(seen, *span)]
                written[manner, name] += 1
                hit[manner, name] += (
                    there == [name] if name in gestures else bool(gestures & {*there})
                )
    return {"written": written, "hit": hit}


def shares(counts: Sequence[Counts], gestures: Sequence[str] = GESTURES) -> dict[str, Any]:
    """ "found" is between rests, as are the person's "own" letters and the "alphabet"."""
    written, hit = (sum((one[key] for one in counts), Counter()) for key in ("written", "hit"))

    def share(manner: str, *names: str) -> float | None:
        total = sum(written[manner, name] for name in names)
        return sum(hit[manner, name] for name in names) / total if total else None

    return {
        "people": len(counts),
        "takes": sum(written["rests", name] for name in gestures),
        "found": share("rests", *gestures),
        "found_by_gesture": {name: share("rests", name) for name in gestures},
        "found_in_sentences": {name: share(name, *gestures) for name in ("fluent", "no pauses")},
        "fired": {
            "own": share("rests", *(f"own {name}" for name in OWN_LETTERS)),
            "alphabet": share("rests", *ascii_uppercase),
            "fluent": share("fluent", *ascii_uppercase),
        },
        "fired_by_letter": {
            name: share("rests", name) for name in ascii_uppercase if hit["rests", name]
        },
    }


def daily_life(group: str, count: int) -> list[list[Recording]]:
    """The recordings of everyday's people of this group, dealt out among so many profiles."""
    files = recordings.everyday_files(group)
    return [[*map(recordings.plain, files[at::count][:_DAILY])] for at in range(count)]


def fired_in(recognizer: Recognizer, daily: Sequence[Recording], gestures: Sequence[str]) -> int:
    """With the forearm along x, as everyday's is."""
    return sum(
        seen.letter in gestures for one in daily for seen in recognizer.recognize(one).letters
    )

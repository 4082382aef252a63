"""One person's gestures from forearm-gestures, spliced among letters, and what is found there."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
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
TAUGHT, _SENTENCES = 5, 2
_WORN = parse_axes(recordings.FOREARM_AXES).T


class Person(NamedTuple):
    """All in the device's axes. taught: gestures' first takes. names: of each span of `stream`.

    The stream has the other takes, the person's own P, S and V, and a band writer's alphabet, each
    between rests. sentences: that writer's, fluent.
    """

    taught: list[tuple[str, Recording]]
    names: list[str]
    stream: Written
    sentences: list[Written]

    def saved(self, folder: Path) -> Path:
        """The taught takes, as `<label>/*.csv`, but for any that the commands would refuse."""
        for number, (name, take) in enumerate(self.taught):
            with suppress(SclairError):
                letter_signal(take)
                take.save(folder / name / f"{number:02}.csv")
        return folder


def people(group: str, seed: int) -> Iterator[Person]:
    """The group "validation" is everyone whose number does not divide by 4."""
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
    return Person(first, list(names), stream, sentences)


def counted(recognizer: Recognizer, one: Person) -> dict[str, Counter[str]]:
    """By name, the movements: "written", and "hit" if a gesture is found there rightly, with no
    letter or other gesture beside it, or if a letter fires any gesture."""
    written, hit = Counter(one.names), Counter[str]()
    given = recognizer.recognize(one.stream.recording).letters
    for name, span in zip(one.names, one.stream.spans, strict=True):
        there = [seen.letter for seen in given if covers(seen, *span)]
        hit[name] += there == [name] if name in GESTURES else bool(set(there) & set(GESTURES))
    for sentence in one.sentences:
        written["fluent"] += len(sentence.spans)
        read = recognizer.recognize(sentence.recording).letters
        hit["fluent"] += sum(seen.letter in GESTURES for seen in read)
    return {"written": written, "hit": hit}


def shares(counts: Sequence[dict[str, Counter[str]]]) -> dict[str, Any]:
    written, hit = (sum((one[key] for one in counts), Counter[str]()) for key in ("written", "hit"))

    def share(*names: str) -> float:
        return sum(hit[name] for name in names) / sum(written[name] for name in names)

    alphabet = sorted(name for name in written if len(name) == 1)
    return {
        "people": len(counts),
        "takes": sum(written[name] for name in GESTURES),
        "found": share(*GESTURES),
        "found_by_gesture": {name: share(name) for name in GESTURES},
        "fired": {
            "own": share(*(f"own {name}" for name in OWN_LETTERS)),
            "alphabet": share(*alphabet),
            "fluent": share("fluent"),
        },
        "fired_by_letter": {name: share(name) for name in alphabet if hit[name]},
    }

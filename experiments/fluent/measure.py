"""The stream model and its decoder, on people that they never met. Seed 0, int8, no flags.

Spliced sentences and everyday motion are read by the held-out stream model, with the letter model
that lacks the same writers. The shipped models read whatever they have not learnt from.
"""

import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from experiments.fluent import runs, scores
from experiments.fluent.splicing import MANNERS, Written, spliced
from experiments.runner.store import letters_of
from experiments.shipped import bodies, recordings, stream_scores
from experiments.shipped.compact_runs import as_shipped
from experiments.shipped.parts import measure_parts
from experiments.shipped.sentences import SENTENCES
from experiments.shipped.spotting import mountings_found
from sclair_edge import Profile, Recognizer, WordDecoder, enroll
from sclair_edge.models.model import shipped
from sclair_tf.data import Letters

SEED, ENROLLED = 0, 3
LETTER_SPLITS = {"unseen": "standard", "validation": "fit"}


@cache
def english() -> WordDecoder:
    return WordDecoder(Recognizer().labels)


def letter_model(group: str) -> Path:
    return as_shipped(LETTER_SPLITS[group])


def held_out(
    group: str = "unseen", profile: Profile | None = None, words: bool = False
) -> Recognizer:
    stream = runs.held_out() / "model.tflite"
    return Recognizer(letter_model(group), stream=stream, profile=profile, words=words)


@cache
def streams(group: str, manner: str) -> list[tuple[str, Written]]:
    """Slow streams are long, so each writer has every other sentence."""
    share = 2 if manner == "slow" else 1
    return spliced(letters_of(f"band:{group}"), SENTENCES[group], MANNERS[manner], SEED, share)


def sentences(group: str) -> dict[str, Any]:
    read = partial(scores.sentences, held_out(group), english())
    return {manner: read(streams(group, manner)) for manner in MANNERS}


def spotter() -> dict[str, Any]:
    """The letter model alone on the same streams, with the same decoder."""
    read = partial(scores.sentences, Recognizer(letter_model("unseen")), english())
    return {
        **{manner: read(streams("unseen", manner)) for manner in MANNERS},
        "paths": paths(Recognizer(shipped())),
        "everyday": scores.quiet(Recognizer(shipped()), english(), "unseen"),
    }


def postures() -> dict[str, Any]:
    rng = np.random.default_rng(SEED)
    read = partial(scores.sentences, held_out(), english(), streams("unseen", "fluent"))
    return {
        "lowered": read(partial(bodies.lowered, degrees=60)),
        "walking": read(partial(bodies.walking, rng)),
    }


def profiles() -> dict[str, Any]:
    """Each writer enrols their first takes, and writes sentences with the others."""
    letters, results = letters_of("band:validation"), []
    for at, writer in enumerate(letters.writer_names):
        own = letters.of_writers([writer])
        first = np.arange(len(own)) - np.searchsorted(own.y, own.y) < ENROLLED
        written = spliced(
            own[~first], SENTENCES["validation"][at % 2 :: 2], MANNERS["fluent"], SEED
        )
        readers = held_out("validation"), held_out("validation", _profile(own[first]))
        results.append([scores.sentences(reader, english(), written) for reader in readers])
    return {
        name: {
            key: np.average([own[key] for own in side], weights=[own["words"] for own in side])
            for key in ("word_error", "letter_error")
        }
        for name, side in zip(("without", "with"), zip(*results, strict=True), strict=True)
    }


def _profile(takes: Letters) -> Profile:
    with tempfile.TemporaryDirectory() as folder:
        for row, label in enumerate(takes.y):
            takes.recording(row).save(Path(folder, takes.labels[label], f"{row}.csv"))
        return enroll(folder, model=letter_model("validation"))


def paths(recognizer: Recognizer) -> dict[str, Any]:
    decoder = WordDecoder(recognizer.labels, recordings.folder("fluent-words") / "vocabulary.txt")
    takes = scores.traced(recordings.word_paths("unseen"), SEED)
    return scores.single_words(recognizer, decoder, takes)


def lone_letters() -> dict[str, Any]:
    """watch-letters' takes as streams: each must give its letter and no other."""
    readers = {"wall": held_out(), "desk": Recognizer()}
    return {
        surface: np.mean([reader.recognize(take).text == letter for letter, take in takes])
        for surface, reader in readers.items()
        for takes in [recordings.watch_takes(surface)]
    }


CELLS: dict[str, Callable[[], dict[str, Any]]] = {
    "unseen": partial(sentences, "unseen"),
    "validation": partial(sentences, "validation"),
    "paths": lambda: paths(Recognizer()),
    "wrist-streams": lambda: stream_scores.score_wrist_streams(Recognizer()),
    "everyday": lambda: {
        "held_out": scores.quiet(held_out(), english(), "unseen"),
        "shipped": scores.quiet(Recognizer(), english(), "unseen"),
        "daily-motion": stream_scores.score_daily(Recognizer(), "unseen"),
    },
    "postures": postures,
    "delays": lambda: scores.delays(held_out(words=True), streams("unseen", "fluent")[::5]),
    "profiles": profiles,
    "watch-letters": lone_letters,
    "mountings": lambda: mountings_found(Recognizer()),
    "spotter": spotter,
}


if __name__ == "__main__":
    measure_parts(__doc__, "fluent", CELLS, SEED)

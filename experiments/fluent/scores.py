"""How well a recogniser and a decoder read fluent streams, and how quiet they are otherwise."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from experiments.fluent.splicing import Written
from experiments.shipped import bodies, recordings
from experiments.shipped.stream_scores import covers, edit_distance, pushes, words_of
from sclair_edge import Recognizer, Recording, WordDecoder
from sclair_tf.data.paths import WordPath

Scores = dict[str, Any]


def sentences(
    recognizer: Recognizer,
    decoder: WordDecoder,
    streams: Iterable[tuple[str, Written]],
    change: Callable[[Recording], Recording] = lambda recording: recording,
) -> Scores:
    """Each sentence is a recording of its own, so the mounting and the pace are found anew."""
    totals: Counter[str] = Counter()
    by_writer: dict[str, Counter[str]] = defaultdict(Counter)
    for writer, (text, recording, _) in streams:
        result = recognizer.recognize(change(recording))
        words, letters = text.split(), text.replace(" ", "")
        counts = {
            "words": len(words),
            "word_errors": edit_distance(words, words_of(decoder, result.letters)),
            "letters": len(letters),
            "letter_errors": edit_distance(letters, result.text),
        }
        totals.update(counts)
        by_writer[writer].update(counts)
    return {
        "words": totals["words"],
        "word_error": totals["word_errors"] / totals["words"],
        "letter_error": totals["letter_errors"] / totals["letters"],
        "word_error_by_writer": {
            writer: own["word_errors"] / own["words"] for writer, own in by_writer.items()
        },
    }


def traced(paths: Sequence[WordPath], seed: int, pace: float = 1) -> list[tuple[str, Recording]]:
    rng = np.random.default_rng(seed)
    points = (path.points if pace == 1 else bodies.hurried(path.points, pace) for path in paths)
    return [
        (at.word, bodies.on_two_joints(rng, own)) for at, own in zip(paths, points, strict=True)
    ]


def single_words(
    recognizer: Recognizer, decoder: WordDecoder, takes: Sequence[tuple[str, Recording]]
) -> Scores:
    results = [(word, recognizer.recognize(recording)) for word, recording in takes]
    right = [words_of(decoder, result.letters) == [word] for word, result in results]
    errors = sum(edit_distance(word, result.text) for word, result in results)
    return {
        "words": len(takes),
        "right": float(np.mean(right)),
        "letter_error": errors / sum(len(word) for word, _ in takes),
    }


def _false(recognizer: Recognizer, decoder: WordDecoder, path: Path) -> np.ndarray:
    """The hours of a recording without writing, and the letters and words read in it."""
    recording = recordings.plain(path)
    letters = recognizer.recognize(recording).letters
    return np.array([recording.duration / 3600, len(letters), len(decoder.decode(letters))])


def _rates(counts: Iterable[np.ndarray]) -> Scores:
    hours, letters, words = np.sum([*counts], axis=0).tolist()
    return {"hours": hours, "letters_an_hour": letters / hours, "words_an_hour": words / hours}


def false_rates(recognizer: Recognizer, decoder: WordDecoder, files: Iterable[Path]) -> Scores:
    return _rates(_false(recognizer, decoder, path) for path in files)


def quiet(recognizer: Recognizer, decoder: WordDecoder, group: str) -> Scores:
    """False letters and words in everyday motion, in all and in the activities left out."""
    counts: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(3))
    for path in recordings.everyday_files(group):
        counts[recordings.activity(path)] += _false(recognizer, decoder, path)
    return {
        **_rates(counts.values()),
        "unseen_activities": _rates(counts[name] for name in recordings.UNSEEN_ACTIVITIES),
        "letters_by_activity": {name: int(own[1]) for name, own in counts.items()},
    }


def delays(recognizer: Recognizer, streams: Iterable[tuple[str, Written]]) -> Scores:
    """From a letter's true end to its showing, and from the next word's start to a final word.

    recognizer: one with `words`.
    """
    shown, final = [], []
    for _, (text, recording, spans) in streams:
        starts = spans[np.cumsum([len(word) for word in text.split()[:-1]]), 0]
        for letters, now, flushed in pushes(recognizer, recording):
            for letter in letters:
                shown += [now - end for start, end in spans if covers(letter, start, end)][:1]
            # Those that only the flush made final would have waited for another sentence.
            arrived = np.inf if flushed else now
            for word in (one for one in recognizer.words() if one.final):
                final += [arrived - start for start in starts if start > word.end - 0.3][:1]
    return {
        "letter_median": float(np.median(shown)),
        "letters_within_0.8_s": float(np.mean(np.array(shown) <= 0.8)),
        "word_median": float(np.median(final)),
        "words_within_2_s": float(np.mean(np.array(final) <= 2)),
    }

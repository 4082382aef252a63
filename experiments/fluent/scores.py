"""How well a recogniser and a decoder read fluent streams, and how quiet they are otherwise."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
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


def traced(paths: Sequence[WordPath], seed: int) -> list[tuple[str, Recording]]:
    rng = np.random.default_rng(seed)
    return [(path.word, bodies.on_two_joints(rng, path.points)) for path in paths]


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


def quiet(recognizer: Recognizer, decoder: WordDecoder, group: str) -> Scores:
    """False letters and words in everyday motion, in all and in the activities left out."""
    counts: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(3))
    for path in recordings.everyday_files(group):
        recording = recordings.plain(path)
        letters = recognizer.recognize(recording).letters
        found = recording.duration / 3600, len(letters), len(decoder.decode(letters))
        counts[recordings.activity(path)] += found

    def rates(activities: Iterable[str]) -> Scores:
        hours, letters, words = np.sum([counts[name] for name in activities], axis=0).tolist()
        return {"hours": hours, "letters_an_hour": letters / hours, "words_an_hour": words / hours}

    return {
        **rates(counts),
        "unseen_activities": rates(recordings.UNSEEN_ACTIVITIES),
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

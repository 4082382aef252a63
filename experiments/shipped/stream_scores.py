"""How well a recogniser finds letters in continuous recordings."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from experiments.shipped import recordings
from sclair_edge import Letter, Recognizer, Recording, WordDecoder, read
from sclair_tf.data import Letters
from sclair_tf.simulation.stitch import Stream, stitch

LETTERS_A_STREAM = 30
PAUSES = (0.5, 2.0)
_CHUNK = 3  # samples pushed at once when measuring delay


def edit_distance(truth: Sequence[object], found: Sequence[object]) -> int:
    row = list(range(len(found) + 1))
    for done, wanted in enumerate(truth, 1):
        above, row = row, [done]
        for at, got in enumerate(found):
            row.append(min(above[at] + (wanted != got), above[at + 1] + 1, row[at] + 1))
    return row[-1]


def words_of(decoder: WordDecoder, letters: Sequence[Letter]) -> list[str]:
    """Apostrophes are not written in the air, so they are not scored."""
    return [word.word.replace("'", "") for word in decoder.decode(letters)]


def stitched(letters: Letters, seed: int) -> Iterator[tuple[list[str], Stream]]:
    """Each writer's letters of measured units, shuffled into streams."""
    rng = np.random.default_rng(seed)
    for writer in letters.writer_names:
        order = rng.permutation(np.flatnonzero((letters.writers == writer) & letters.recovered))
        for start in range(0, len(order), LETTERS_A_STREAM):
            rows = order[start : start + LETTERS_A_STREAM]
            stream = stitch([letters.signal(i) for i in rows], rng.uniform(*PAUSES, len(rows)), rng)
            yield [letters.labels[label] for label in letters.y[rows]], stream


def score_stitched(recognizer: Recognizer, letters: Letters, seed: int) -> dict[str, Any]:
    pairs = [
        (truth, recognizer.recognize(stream.recording).text)
        for truth, stream in stitched(letters, seed)
    ]
    written = sum(len(truth) for truth, _ in pairs)
    return {
        "letters": written,
        "letters_reported": sum(len(text) for _, text in pairs),
        "letter_error_rate": sum(edit_distance(*pair) for pair in pairs) / written,
    }


def score_daily(recognizer: Recognizer, group: str) -> dict[str, Any]:
    takes = [read(path) for path in recordings.daily_files(group)]
    minutes = sum(take.duration for take in takes) / 60
    false = sum(len(recognizer.recognize(take).letters) for take in takes)
    return {"minutes": minutes, "letters": false, "letters_a_minute": false / minutes}


def covers(letter: Letter, start: float, end: float) -> bool:
    """They overlap for half of the shorter one; some marks include the move to the first stroke."""
    overlap = min(letter.end, end) - max(letter.start, start)
    return overlap >= min(end - start, letter.end - letter.start) / 2


def pushes(
    recognizer: Recognizer, recording: Recording
) -> Iterator[tuple[list[Letter], float, bool]]:
    """Stream the recording: each push's letters, its time, and whether it is the flush."""
    recognizer.reset()
    for start in range(0, len(recording), _CHUNK):
        rows = slice(start, start + _CHUNK)
        letters = recognizer.push(recording.time[rows], recording.acc[rows], recording.gyro[rows])
        yield letters, float(recording.time[rows][-1]), False
    yield recognizer.flush(), float(recording.time[-1]), True


def arrivals(recognizer: Recognizer, recording: Recording) -> list[tuple[Letter, float]]:
    """Each letter with the time of the sample that brought it."""
    return [(one, now) for letters, now, _ in pushes(recognizer, recording) for one in letters]


def score_wrist_streams(recognizer: Recognizer) -> dict[str, Any]:
    takes: dict[str, dict[str, Any]] = {}
    delays, mark_delays = [], []
    for own, recording, marks in recordings.wrist_streams():
        found = arrivals(recognizer, recording)
        delays += [arrived - letter.end for letter, arrived in found]
        hits = [
            [
                arrived - end
                for one, arrived in found
                if one.letter == own and covers(one, start, end)
            ]
            for start, end in marks
        ]
        mark_delays += [hit[0] for hit in hits if hit]
        takes[own] = {
            "marked": len(marks),
            "found_and_right": sum(map(bool, hits)),
            "others": "".join(letter.letter for letter, _ in found if letter.letter != own),
        }
    marked = sum(take["marked"] for take in takes.values())
    return {
        "marked": marked,
        "found_and_right": len(mark_delays) / marked,
        "others_of_marked": sum(len(take["others"]) for take in takes.values()) / marked,
        "longest_delay_after_reported_end": max(delays),
        "median_delay_after_mark": float(np.median(mark_delays)),
        "within_0.7_s_of_mark": float(np.mean(np.array(mark_delays) <= 0.7)),
        "takes": takes,
    }

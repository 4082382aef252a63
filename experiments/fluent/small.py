"""The small stream model beside the main one, each read as Python does and as firmware does.

Held-out models, int8, seed 0: every third spliced sentence, and every third everyday recording.
Small letters are pen strokes on a simulated arm.
"""

import tempfile
from pathlib import Path
from typing import Any

from experiments.fluent import measure, runs
from experiments.fluent.pen_sentences import pen_sentences
from experiments.fluent.splicing import Written
from experiments.fluent.word_list import write_lexicon
from experiments.shipped import recordings
from experiments.shipped.compact_runs import RESULTS
from experiments.shipped.sentences import SENTENCES
from experiments.shipped.stream_scores import edit_distance
from sclair_edge import Recognizer, Result
from sclair_edge.system import atomic
from sclair_edge.text.bounded import BoundedDecoder

EVERY = 3


def _letter_error(written: list[Written], results: list[Result]) -> float:
    letters = [one.text.replace(" ", "").upper() for one in written]
    texts = (result.text for result in results)
    return sum(map(edit_distance, letters, texts)) / sum(map(len, letters))


def scored(recognizer: Recognizer, decoder: BoundedDecoder) -> dict[str, float]:
    """On the unseen writers and people."""
    written = [one for _, one in measure.streams("unseen", "fluent")[::EVERY]]
    results = [recognizer.recognize(one.recording) for one in written]
    lower = [text.lower() for text in SENTENCES["unseen"]]
    takes = recordings.pen_letters("unseen")
    pen = [one for _, one in pen_sentences(takes, lower, measure.SEED, EVERY)]
    words = [one.text.split() for one in written]
    decoded = (decoder.decode(result.letters) for result in results)
    idle = [recordings.plain(path) for path in recordings.everyday_files("unseen")[::EVERY]]
    false = sum(len(recognizer.recognize(recording).letters) for recording in idle)
    return {
        "letter_error": _letter_error(written, results),
        "small_letter_error": _letter_error(
            pen, [recognizer.recognize(one.recording) for one in pen]
        ),
        "word_error": sum(map(edit_distance, words, decoded)) / sum(map(len, words)),
        "false_letters_an_hour": 3600 * false / sum(recording.duration for recording in idle),
    }


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        decoder = BoundedDecoder(write_lexicon(Path(folder, "words.txt"), "unseen"))
    result: dict[str, Any] = {"seed": measure.SEED}
    for size, run in {"main": runs.held_out(), "small": runs.small_held_out()}.items():
        for way in ("default", "firmware"):
            recognizer = Recognizer(
                measure.letter_model("unseen"),
                stream=run / "model.tflite",
                firmware=way == "firmware",
            )
            result.setdefault(size, {})[way] = scored(recognizer, decoder)
            print(size, way, result[size][way], flush=True)
    atomic.write_json(RESULTS / "fluent" / "small.json", result)


if __name__ == "__main__":
    main()

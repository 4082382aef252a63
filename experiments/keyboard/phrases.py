"""What 30 stitched phrases teach of the hardest validation writer, by `train` and by `enroll`.

Held-out models, seed 0, int8. The other phrases are stitched from other takes. The false words are
those of every second recording of everyday's validation people.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from experiments.fluent import runs
from experiments.fluent.measure import SEED, letter_model
from experiments.fluent.splicing import MANNERS, splice, takes_of
from experiments.runner.store import letters_of
from experiments.shipped import recordings
from experiments.shipped.compact_runs import RESULTS
from experiments.shipped.sentences import SENTENCES
from sclair_edge import Recognizer, WordDecoder, enroll_writing
from sclair_edge.system import atomic
from sclair_tf.data.phrases import Phrase
from sclair_tf.phrase_scores import evaluate_phrases

TAUGHT = 30


def phrases_of(writer: str, half: int, texts: list[str]) -> list[Phrase]:
    """Stitched from the even or the odd takes."""
    rng = np.random.default_rng([SEED, half])
    takes = takes_of(letters_of("band:validation").of_writers([writer]))
    own = {label: signals[half::2] or signals for label, signals in takes.items()}

    def written(text: str) -> Phrase:
        signals = [own[one][rng.integers(len(own[one]))] for one in text.replace(" ", "")]
        return Phrase(writer, text, splice(rng, text, signals, MANNERS["fluent"]).recording)

    return [*map(written, texts)]


def tuned(phrases: list[Phrase], folder: Path) -> tuple[Path, float]:
    """By the commands. Also the processor seconds of the training."""
    for number, (_, text, recording) in enumerate(phrases):
        recording.save(folder / "me.phrases" / f"{number:03}.csv")
        (folder / "me.phrases" / f"{number:03}.txt").write_text(text)
    sclair, data = [sys.executable, "-m", "sclair_tf"], folder / "me.phrases"
    start, before = runs.held_out() / "model.keras", sum(os.times()[2:4])
    train = ["train", data, "--encoder", "stream", "--start", start, "-o", folder]
    subprocess.run([*sclair, *map(str, train)], check=True)
    seconds = sum(os.times()[2:4]) - before
    export = ["export", folder / "model.keras", "--data", data, "-o", folder / "model.tflite"]
    subprocess.run([*sclair, *map(str, export)], check=True)
    return folder / "model.tflite", seconds


def measure() -> dict[str, Any]:
    model, stream = letter_model("validation"), runs.held_out() / "model.tflite"
    plain, texts = Recognizer(model, stream=stream), list(SENTENCES["validation"])
    errors = {
        writer: evaluate_phrases(phrases_of(writer, 0, texts[:5]), plain)["letter_error"]
        for writer in letters_of("band:validation").writer_names
    }
    writer = max(errors, key=errors.__getitem__)
    taught = phrases_of(writer, 0, np.resize(texts, TAUGHT).tolist())
    tested = phrases_of(writer, 1, list(SENTENCES["unseen"]))
    daily = [*map(recordings.plain, recordings.everyday_files("validation")[::2])]

    def scored(recognizer: Recognizer) -> dict[str, Any]:
        report, decoder = evaluate_phrases(tested, recognizer), WordDecoder(recognizer.labels)
        false = sum(len(decoder.decode(recognizer.recognize(one).letters)) for one in daily)
        own = {name: report[name] for name in ("letters", "letter_error", "word_error")}
        print(own, false, flush=True)
        return own | {"false_words": false}

    hours = sum(one.duration for one in daily) / 3600
    result = {"seed": SEED, "writer": writer, "hours": hours, "before": scored(plain)}
    with tempfile.TemporaryDirectory() as folder:
        file, result["processor_seconds"] = tuned(taught, Path(folder))
        result["train"] = scored(Recognizer(model, stream=file))
    _, said, written = zip(*taught, strict=True)
    profile = enroll_writing(written, texts=said, model=model, stream=stream)
    return result | {"enroll": scored(Recognizer(model, stream=stream, profile=profile))}


if __name__ == "__main__":
    atomic.write_json(RESULTS / "keyboard" / "phrases.json", measure())

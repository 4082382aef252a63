"""What pruning costs: word error with our two files of English, and with all the trigrams.

The sentences are those of `experiments.fluent.measure`: stitched, seed 0, held-out models.
"""

import argparse
import tempfile
from collections import Counter
from pathlib import Path

from experiments.english.build import unpruned
from experiments.fluent import measure
from experiments.fluent.splicing import MANNERS
from experiments.shipped.compact_runs import RESULTS
from experiments.shipped.stream_scores import edit_distance, words_of
from sclair_edge import WordDecoder
from sclair_edge.models.model import shipped
from sclair_edge.system import atomic


def word_errors(group: str, files: dict[str, Path]) -> dict[str, float]:
    """Over all three manners of writing."""
    recognizer, errors, words = measure.held_out(group), Counter[str](), 0
    decoders = {name: WordDecoder(recognizer.labels, path) for name, path in files.items()}
    for manner in MANNERS:
        for _, (text, recording, _) in measure.streams(group, manner):
            letters = recognizer.recognize(recording).letters
            words += len(text.split())
            for name, decoder in decoders.items():
                errors[name] += edit_distance(text.split(), words_of(decoder, letters))
    return {name: errors[name] / words for name in files}


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        unpruned(whole := Path(folder, "whole.lexicon"))
        files = {name: shipped(f"{name}.lexicon") for name in ("english", "english-small")}
        files = {"unpruned": whole, **files}
        result = {"bytes": {name: path.stat().st_size for name, path in files.items()}}
        errors = {group: word_errors(group, files) for group in measure.LETTER_SPLITS}
    atomic.write_json(RESULTS / "core" / "english.json", {"seed": measure.SEED, **result, **errors})
    print(result, errors)


if __name__ == "__main__":
    main()

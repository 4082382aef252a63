"""watch-letters as `--single` reads it: each take alone, its mounting not given. Seed 0, int8.

The shipped model has learnt from the wall's writers, so each of them is read by a model that was
trained in the same way without their fold. It has met no desk writer.
"""

from pathlib import Path

import numpy as np

from experiments.shipped import recordings
from experiments.shipped.compact_runs import RESULTS, as_shipped
from experiments.shipped.folds import held_out
from sclair_edge import Recognizer
from sclair_edge.models.model import shipped
from sclair_edge.system import atomic

FOLDS = 3


def _right(model: Path, surface: str, writers: tuple[str, ...] = ()) -> list[bool]:
    recognizer = Recognizer(model)
    return [
        recognizer.spell([take]).text == letter
        for letter, take in recordings.watch_takes(surface)
        if not writers or f"{surface}/{recordings.writer_of(take)}" in writers
    ]


if __name__ == "__main__":
    groups = held_out(recordings.training_letters("wall").writer_names, FOLDS)
    folds = [_right(as_shipped("all", without=own), "wall", own) for own in groups]
    scores = {"wall": np.concatenate(folds), "desk": np.array(_right(shipped(), "desk"))}
    result = {name: {"takes": len(own), "right": own.mean()} for name, own in scores.items()}
    atomic.write_json(RESULTS / "surfaces.json", result)
    print(result)

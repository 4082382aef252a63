"""Whether pen letters teach the letter model other forms, and what capitals pay. Seed 0, int8.

It chooses a recipe, so it reads only validation people and watch-letters, with the mounting given.
The pen letters are on a simulated arm.
"""

from string import ascii_lowercase, ascii_uppercase
from typing import Any

import numpy as np

from experiments.fluent.pen_sentences import pen_sentences
from experiments.shipped import recordings
from experiments.shipped.compact_runs import RESULTS, trained
from sclair_edge.models.model import Model
from sclair_edge.motion.axes import OUR_AXES
from sclair_edge.motion.resample import resample
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf.data import Letters

SEED, _ROUNDS, _MARGIN = 0, 3, 0.05
RECIPES: dict[str, dict[str, Any]] = {
    "as shipped": {},
    "with pen letters": {"pen": 0.4},
    "with pen letters, 70 epochs": {"pen": 0.4, "epochs": 70},
}


def _pen(alphabet: str) -> Letters:
    streams = pen_sentences(recordings.pen_letters("validation"), [alphabet] * _ROUNDS, SEED)
    cuts = [
        (resample(one.recording.between(start - _MARGIN, end + _MARGIN)), label, writer)
        for writer, one in streams
        for label, (start, end) in zip(one.text, one.spans, strict=True)
    ]
    return Letters.of("pen", *map(list, zip(*cuts, strict=True)))


def main() -> None:
    sets = {"band": data.load("band:validation")}
    sets |= {"pen capitals": _pen(ascii_uppercase), "pen small letters": _pen(ascii_lowercase)}
    for surface in ("wall", "desk"):
        sets[surface] = recordings.in_our_axes(surface, recordings.watch_takes(surface), OUR_AXES)
    result: dict[str, Any] = {"seed": SEED}
    for name, changes in RECIPES.items():
        predict = Model(trained("fit", **changes) / "model.tflite").predict
        result[name] = {
            at: np.mean(predict(own.features("arm"))["probabilities"].argmax(axis=1) == own.y)
            for at, own in sets.items()
        }
    atomic.write_json(RESULTS / "hands" / "letter-recipes.json", result)
    print(result)


if __name__ == "__main__":
    main()

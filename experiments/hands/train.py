"""Train a stream model on real people's forms, at any size and pace. It is not shipped yet.

It learns from no validation or unseen person. The run resumes if it was interrupted.
"""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from experiments.fluent import runs
from experiments.shipped import recordings
from sclair_tf.training.stream_recipe import StreamRecipe

RECIPE = StreamRecipe(
    epochs=32,
    steps=1500,
    shape={"width": 80, "hidden": 104, "dilations": (1, 2, 4, 8, 1, 2, 4, 2), "later": True},
    traced=0.22,
    simulated=0.25,
    pen=1.0,
    digits=0.11,
    commands=0.05,
    idle=0.21,
    whole_arm=0.14,
    quick=0.22,
    lossy=0.12,
)
FURTHER = replace(RECIPE, seed=1, epochs=11, learning_rate=1.3e-3, commands=0.07)


def _material() -> dict[str, Any]:
    material = runs.fitted_material()
    material["background"] += runs.signals(recordings.desk_work_files("fit"))
    return material | {"pen": recordings.pen_letters("fit")}


def held_out() -> Path:
    first = runs.trained("any-hand", RECIPE, _material)
    return runs.trained("any-hand", FURTHER, lambda: _material() | runs.after(first))


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    print(held_out())

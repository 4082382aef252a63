"""Training and exporting the four networks."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from experiments.benchmark.entrants import SEED, TRAINING
from experiments.runner import machine
from experiments.shipped.compact_runs import trained
from experiments.shipped.stopwatch import Stopwatch
from sclair_tf import data
from sclair_tf.quiet import start_tensorflow
from sclair_tf.training.recipe import Recipe

# Each one's best in experiments/results/README.md.
_PAPER_LOSSES = {"cnn": "supcon", "cnn-bilstm": "npairs"}


class Network(NamedTuple):
    """content: the .tflite file. cost: of loading the letters and training, without the export."""

    content: bytes
    precision: str
    cost: dict[str, Any]


def train_ours(tiny: bool, folder: Path) -> Network:
    run = trained("standard", tiny, runs=folder)
    cost = json.loads((run / "cost.json").read_text())
    return Network((run / "model.tflite").read_bytes(), "int8", cost)


def train_papers(encoder: str, folder: Path) -> Network:
    watch = Stopwatch()
    start_tensorflow("training")
    from sclair_tf.export import export
    from sclair_tf.training.train import train

    letters = data.load(TRAINING)
    precision = "mixed_bfloat16" if machine.has_bfloat16() else "float32"
    loss = _PAPER_LOSSES[encoder]
    recipe = Recipe.of(encoder, loss=loss, seed=SEED, precision=precision, per_class=0)
    model, info = train(letters, recipe, folder / "run")
    cost = watch.cost()
    exported = export(model, info, letters)
    return Network(exported.content, exported.precision, cost)

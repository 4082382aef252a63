"""Training the stream model for an experiment: once, and resuming if it was interrupted."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from experiments.runner.cell import short_digest
from experiments.shipped import recordings
from experiments.shipped.compact_runs import ROOT
from experiments.shipped.stopwatch import Stopwatch
from sclair_edge import read
from sclair_edge.motion.resample import resample
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf.quiet import start_tensorflow
from sclair_tf.training.stream_recipe import StreamRecipe

RUNS = ROOT / "runs" / "stream"
RECIPE = StreamRecipe(precision="mixed_bfloat16")
# The shipped model goes on from the held-out one, with everyone's letters.
FURTHER = replace(RECIPE, epochs=7, learning_rate=7e-4, seed=1)


def _signals(files: Iterable[Path]) -> list[np.ndarray]:
    return [resample(recordings.plain(path)) for path in files]


def held_out(**changes: Any) -> Path:
    """The run that figures come from: no validation or unseen person, nor unseen activity."""

    def material() -> dict[str, Any]:
        everyday = recordings.everyday_files("fit")
        left_out = recordings.UNSEEN_ACTIVITIES
        return {
            "letters": recordings.training_letters("band:fit", "noraxon", "phone"),
            "validation": data.load("band:validation"),
            "background": _signals(
                at for at in everyday if recordings.activity(at) not in left_out
            ),
            "paths": recordings.word_paths("fit"),
        }

    return _trained("fit", replace(RECIPE, **changes), material)


def for_shipping() -> Path:
    """wrist-streams, desk writers, and the unseen people of paths and daily life stay unseen."""
    first = held_out()

    def material() -> dict[str, Any]:
        from sclair_tf.keras_file import load_model

        daily = [resample(read(path)) for path in recordings.daily_files("fit", "validation")]
        return {
            "letters": recordings.training_letters("band", "noraxon", "phone", "wall"),
            "background": _signals(recordings.everyday_files("fit", "validation")) + daily,
            "paths": recordings.word_paths("fit", "validation"),
            "start": load_model(first / "model.keras")[0],
        }

    return _trained(f"all-after-{first.name}", FURTHER, material)


def _trained(name: str, recipe: StreamRecipe, material: Callable[[], dict[str, Any]]) -> Path:
    """The folder with model.keras and its int8 model.tflite. Delete it to train again."""
    folder = RUNS / f"{name}-{short_digest(recipe.settings())}"
    if not (folder / "model.tflite").exists():
        start_tensorflow("training", small_network=True)
        from sclair_tf.export import export
        from sclair_tf.keras_file import load_model
        from sclair_tf.training.train import train

        if not (folder / "model.keras").exists():
            watch = Stopwatch()
            train(recipe=recipe, folder=folder, **material())
            atomic.write_json(folder / "cost.json", watch.cost())
        result = export(*load_model(folder / "model.keras"), data.load("band:fit"))
        atomic.write_json(folder / "export.json", {"agreement": result.agreement})
        atomic.write_bytes(folder / "model.tflite", result.content)
    return folder

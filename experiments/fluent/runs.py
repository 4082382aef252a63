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
# Three stages, each going on from the last: letters alone, all symbols, and everyone's takes.
LETTERS_ALONE = StreamRecipe(precision="mixed_bfloat16", digits=0, commands=0, varied=0)
RECIPE = StreamRecipe(
    precision="mixed_bfloat16", seed=1, epochs=44, learning_rate=2e-3, traced=0.16, idle=0.21
)
FURTHER = replace(RECIPE, epochs=9, learning_rate=7e-4, seed=2)


def _signals(files: Iterable[Path]) -> list[np.ndarray]:
    return [resample(recordings.plain(path)) for path in files]


def _fitted(*more: str) -> dict[str, Any]:
    """No validation or unseen person, nor unseen activity."""
    everyday, left_out = recordings.everyday_files("fit"), recordings.UNSEEN_ACTIVITIES
    return {
        "letters": recordings.training_letters("band:fit", "noraxon", "phone", *more),
        "validation": data.load("band:validation"),
        "background": _signals(at for at in everyday if recordings.activity(at) not in left_out),
        "paths": recordings.word_paths("fit"),
    }


def _after(run: Path) -> dict[str, Any]:
    from sclair_tf.keras_file import load_model

    return {"start": load_model(run / "model.keras")[0]}


def letters_alone() -> Path:
    return _trained("letters", LETTERS_ALONE, _fitted)


def held_out(**changes: Any) -> Path:
    """The run that figures come from. Its only digits are simulated ones."""
    return _trained(
        "fit",
        replace(RECIPE, **changes),
        lambda: _after(letters_alone()) | _fitted("forearm:fit", "commands:fit"),
    )


def for_shipping() -> Path:
    """wrist-streams, desk writers, and the unseen people of the other sets stay unseen."""
    first = held_out()

    def material() -> dict[str, Any]:
        takes = "band", "noraxon", "phone", "wall", "forearm", "commands", "digits"
        daily = [resample(read(path)) for path in recordings.daily_files("fit", "validation")]
        return {
            "letters": recordings.training_letters(*takes),
            "background": _signals(recordings.everyday_files("fit", "validation")) + daily,
            "paths": recordings.word_paths("fit", "validation"),
            **_after(first),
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

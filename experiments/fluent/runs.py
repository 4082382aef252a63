"""Training the stream model for an experiment: once, and resuming if it was interrupted."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from experiments.runner.cell import short_digest
from experiments.runner.machine import has_bfloat16
from experiments.shipped import recordings
from experiments.shipped.compact_runs import KEPT, ROOT
from experiments.shipped.stopwatch import Stopwatch
from sclair_edge import read
from sclair_edge.motion.resample import resample
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf.quiet import start_tensorflow
from sclair_tf.training.stream_recipe import SMALL, StreamRecipe

RUNS = ROOT / "runs" / "stream"
_FOREARM = "forearm:fit", "commands:fit"
# Four stages, each going on from the last: letters alone, all symbols, weights that suit int8, and
# everyone's takes.
_UNBOUNDED = StreamRecipe(precision="mixed_bfloat16", skewed=0, largest_weight=None)
LETTERS_ALONE = replace(_UNBOUNDED, digits=0, commands=0, varied=0)
ALL_SYMBOLS = replace(_UNBOUNDED, seed=1, epochs=44, learning_rate=2e-3, traced=0.16, idle=0.21)
RECIPE = StreamRecipe(
    precision="mixed_bfloat16",
    seed=5,
    epochs=32,
    learning_rate=1.2e-3,
    weight_decay=0.03,
    traced=0.18,
    idle=0.21,
    digits=0.11,
    commands=0.06,
)
FURTHER = replace(RECIPE, epochs=9, learning_rate=5e-4, seed=2)
# The small model has three, the first from nothing, and each with a main model for its teacher.
SMALL_FIRST = replace(RECIPE, **SMALL, epochs=50, seed=3)
SMALL_RECIPE = replace(
    SMALL_FIRST, epochs=36, learning_rate=2.5e-3, weight_decay=0.01, idle=0.17, digits=0.09, seed=6
)
SMALL_FURTHER = replace(SMALL_RECIPE, epochs=9, learning_rate=1e-3, seed=4)


def signals(files: Iterable[Path]) -> list[np.ndarray]:
    return [resample(recordings.plain(path)) for path in files]


def _fitted(*more: str) -> dict[str, Any]:
    """No validation or unseen person, nor unseen activity."""
    everyday, left_out = recordings.everyday_files("fit"), recordings.UNSEEN_ACTIVITIES
    return {
        "letters": recordings.training_letters("band:fit", "noraxon", "phone", *more),
        "validation": data.load("band:validation"),
        "background": signals(at for at in everyday if recordings.activity(at) not in left_out),
        "paths": recordings.word_paths("fit"),
    }


def fitted_material() -> dict[str, Any]:
    return _fitted(*_FOREARM)


def after(run: Path, role: str = "start") -> dict[str, Any]:
    from sclair_tf.keras_file import load_model

    return {role: load_model(run / "model.keras")[0]}


def letters_alone() -> Path:
    return trained("letters", LETTERS_ALONE, _fitted)


def all_symbols() -> Path:
    return trained("symbols", ALL_SYMBOLS, lambda: after(letters_alone()) | fitted_material())


def held_out(**changes: Any) -> Path:
    """The run that figures come from. Its only digits are simulated ones."""
    return trained(
        "fit",
        replace(RECIPE, **changes),
        lambda: after(all_symbols()) | fitted_material(),
    )


def small_first() -> Path:
    return trained(
        "small-first", SMALL_FIRST, lambda: after(all_symbols(), "teacher") | fitted_material()
    )


def small_held_out(**changes: Any) -> Path:
    return trained(
        "small-fit",
        replace(SMALL_RECIPE, **changes),
        lambda: after(small_first()) | after(held_out(), "teacher") | fitted_material(),
    )


def _everyone() -> dict[str, Any]:
    """wrist-streams, desk writers, and the unseen people of the other sets stay unseen."""
    takes = "band", "noraxon", "phone", "wall", "forearm", "commands", "digits"
    daily = [resample(read(path)) for path in recordings.daily_files("fit", "validation")]
    return {
        "letters": recordings.training_letters(*takes),
        "background": signals(recordings.everyday_files("fit", "validation")) + daily,
        "paths": recordings.word_paths("fit", "validation"),
    }


def for_shipping() -> Path:
    first = held_out()
    return trained(f"all-after-{first.name}", FURTHER, lambda: _everyone() | after(first))


def small_for_shipping() -> Path:
    first = small_held_out()
    return trained(
        f"all-after-{first.name}",
        SMALL_FURTHER,
        lambda: _everyone() | after(first) | after(for_shipping(), "teacher"),
    )


def trained(name: str, recipe: StreamRecipe, material: Callable[[], dict[str, Any]]) -> Path:
    """The folder with model.keras and its int8 model.tflite. Delete it to train again."""
    folder = RUNS / f"{name}-{short_digest(recipe.settings())}"
    if (KEPT / folder.name).exists():
        return KEPT / folder.name
    if not (folder / "model.tflite").exists():
        start_tensorflow("training", small_network=True)
        from sclair_tf.export import export
        from sclair_tf.keras_file import load_model
        from sclair_tf.training.train import train

        if not (folder / "model.keras").exists():
            if not has_bfloat16():  # where it is emulated, it takes twice as long
                recipe = replace(recipe, precision="float32")
            watch = Stopwatch()
            train(recipe=recipe, folder=folder, **material())
            atomic.write_json(folder / "cost.json", watch.cost())
        result = export(*load_model(folder / "model.keras"), data.load("band:fit"))
        atomic.write_json(folder / "export.json", {"agreement": result.agreement})
        atomic.write_bytes(folder / "model.tflite", result.content)
    return folder

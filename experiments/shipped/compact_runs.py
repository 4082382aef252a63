"""Training the compact model for an experiment: once, and resuming if it was interrupted."""

import shutil
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from experiments.runner.cell import short_digest
from experiments.shipped import recordings
from experiments.shipped.stopwatch import Stopwatch
from sclair_edge import read
from sclair_edge.motion.resample import resample
from sclair_edge.system import atomic
from sclair_tf.data import Letters
from sclair_tf.quiet import start_tensorflow
from sclair_tf.training.recipe import TINY, Recipe

ROOT = Path(__file__).parents[2]
RUNS = ROOT / "runs" / "compact"
# Weights that figures rest on. Some take hours, and another processor trains other ones.
KEPT = ROOT / "experiments" / "held_out"
RESULTS = ROOT / "experiments" / "results"
_EVERYDAY_STEP = 5  # every fifth recording is more than the non-letters can use
# Who a model learns from: the letters, and the groups of the background's people. The wall's
# writers have one take of each letter where the others have ten, so theirs count three times.
SPLITS = {
    "fit": (["band:fit"], ["fit"]),
    "standard": (["band:train"], ["fit", "validation"]),
    "standard+noraxon": (["band:train", "noraxon"], ["fit", "validation"]),
    "band": (["band"], ["fit", "validation"]),
    "all": (["band", "noraxon", "phone", "forearm", "wall", "wall", "wall"], ["fit", "validation"]),
}
# What the shipped letter model adds to the default recipe; `hands.letters` chose it.
ANY_HAND: dict[str, Any] = {"pen": 0.4, "epochs": 70}


def as_shipped(split: str, without: Sequence[str] = ()) -> Path:
    """The int8 letter model of a split, by the shipped model's recipe."""
    return trained(split, without=without, **ANY_HAND) / "model.tflite"


def trained(
    split: str,
    tiny: bool = False,
    *,
    runs: Path = RUNS,
    without: Sequence[str] = (),
    **changes: Any,
) -> Path:
    """The folder with model.keras and its int8 model.tflite. Delete it to train again.

    without: writers of the split to hold out.
    """
    recipe = Recipe.of(**{**(TINY if tiny else {}), **changes})
    names, people = SPLITS[split]

    def letters() -> Letters:
        return recordings.training_letters(*names).without_writers(without)

    return trained_on(split + "-tiny" * tiny, recipe, letters, people, runs, without)


def trained_on(
    name: str,
    recipe: Recipe,
    takes: Callable[[], Letters],
    people: Sequence[str] = ("fit", "validation"),
    runs: Path = RUNS,
    without: Sequence[str] = (),
    kept: Sequence[str] = (),
) -> Path:
    """people: the groups of daily-motion and everyday that are its background.

    kept: if given, the only labels that the finished model has.
    """
    folder = runs / f"{name}-{short_digest([recipe.settings(), without])}"
    if runs == RUNS and not folder.exists() and (KEPT / folder.name).exists():
        shutil.copytree(KEPT / folder.name, folder)
    if not (folder / "model.tflite").exists():
        resumed = folder.exists()
        watch = Stopwatch()
        start_tensorflow("training", small_network=True)
        from sclair_tf.encoders.compact import narrowed
        from sclair_tf.export import export
        from sclair_tf.keras_file import save_model
        from sclair_tf.training.train import train

        letters = takes()
        background = [resample(read(path)) for path in recordings.daily_files(*people)]
        background += recordings.everyday_signals(*people, every=_EVERYDAY_STEP)
        pen = recordings.pen_letters(*people) if recipe.pen else []
        model, info = train(letters, recipe, folder, background=background, pen=pen)
        if kept:
            model = narrowed(model, [info.labels.index(label) for label in kept], **recipe.shape)
            info, letters = replace(info, labels=tuple(kept)), letters.of_labels(kept)
            save_model(model, info, folder / "model.keras")
        atomic.write_json(folder / "cost.json", {**watch.cost(), "resumed": resumed})
        atomic.write_bytes(folder / "model.tflite", export(model, info, letters).content)
    return folder

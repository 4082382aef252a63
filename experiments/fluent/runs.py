"""The stream models' recipes. A run is trained once, and resumes if it was interrupted."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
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
from sclair_tf.training.stream_recipe import StreamRecipe

RUNS = ROOT / "runs" / "stream"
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
# The learning rate starts again twice: on the same people, and then on everyone.
AGAIN = replace(RECIPE, seed=1, epochs=11, learning_rate=1.3e-3, commands=0.07)
ON_EVERYONE = replace(AGAIN, seed=2, epochs=12, learning_rate=1e-3)
# The small model learns the same streams from nothing, and the main model's outputs for them.
SMALL = replace(
    RECIPE,
    seed=3,
    epochs=40,
    shape={"width": 40, "hidden": 40, "dilations": (1, 2, 4, 8, 2), "later": True},
    learning_rate=3.5e-3,
    weight_decay=0.015,
    commands=0.06,
    idle=0.17,
)
SMALL_ON_EVERYONE = replace(SMALL, seed=4, epochs=8, learning_rate=1.2e-3)


def signals(files: Iterable[Path]) -> list[np.ndarray]:
    return [resample(recordings.plain(path)) for path in files]


def _with_desk_and_pen(material: dict[str, Any], *groups: str) -> dict[str, Any]:
    background = material["background"] + signals(recordings.desk_work_files(*groups))
    return material | {"background": background, "pen": recordings.pen_letters(*groups)}


def fitted_material() -> dict[str, Any]:
    """No validation or unseen person, nor unseen activity. Its only digits are simulated ones."""
    everyday, left_out = recordings.everyday_files("fit"), recordings.UNSEEN_ACTIVITIES
    takes = "band:fit", "noraxon", "phone", "forearm:fit", "commands:fit"
    material = {
        "letters": recordings.training_letters(*takes),
        "validation": data.load("band:validation"),
        "background": signals(at for at in everyday if recordings.activity(at) not in left_out),
        "paths": recordings.word_paths("fit"),
    }
    return _with_desk_and_pen(material, "fit")


def everyone() -> dict[str, Any]:
    """wrist-streams, desk writers, and the unseen people of the other sets stay unseen."""
    takes = "band", "noraxon", "phone", "wall", "forearm", "commands", "digits"
    groups = "fit", "validation"
    daily = [resample(read(path)) for path in recordings.daily_files(*groups)]
    material = {
        "letters": recordings.training_letters(*takes),
        "background": signals(recordings.everyday_files(*groups)) + daily,
        "paths": recordings.word_paths(*groups),
    }
    return _with_desk_and_pen(material, *groups)


def after(run: Path, role: str = "start") -> dict[str, Any]:
    from sclair_tf.keras_file import load_model

    return {role: load_model(run / "model.keras")[0]}


def held_out() -> Path:
    """The run that figures come from."""
    first = partial(trained, "any-hand", RECIPE, fitted_material)
    return trained("any-hand", AGAIN, lambda: after(first()) | fitted_material())


def for_shipping() -> Path:
    first = held_out()
    return trained(f"all-after-{first.name}", ON_EVERYONE, lambda: everyone() | after(first))


def small_held_out() -> Path:
    return trained("small", SMALL, lambda: after(held_out(), "teacher") | fitted_material())


def small_for_shipping() -> Path:
    """Its teacher is the main model in exported/, so ship that one first."""
    first = small_held_out()

    def material() -> dict[str, Any]:
        from sclair_tf.keras_file import load_model

        return everyone() | after(first) | {"teacher": load_model("stream")[0]}

    return trained(f"all-after-{first.name}", SMALL_ON_EVERYONE, material)


def released_held_out() -> Path:
    """The held-out model of release 268d622, which has one output and reads only capitals.

    It stands in for users' own stream models. That release has its recipe.
    """
    return KEPT / "fit-9979b90fae"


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

"""Each measurement that a retraining can outdate: its command, and what it depends on."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from experiments.fluent import runs
from experiments.runner.cell import short_digest
from experiments.shipped.compact_runs import ROOT
from sclair_tf.training.few_takes_recipe import FewTakesRecipe
from sclair_tf.training.recipe import TINY, Recipe


@dataclass(frozen=True)
class Measurement:
    """command: run in the checkout. inputs: by name, each a file or settings that JSON can hold."""

    command: str
    inputs: dict[str, Any]

    def digests(self) -> dict[str, str]:
        return {name: _digest(value) for name, value in self.inputs.items()}


def _digest(value: Any) -> str:
    if isinstance(value, Path):
        return hashlib.sha256(value.read_bytes()).hexdigest()[:12]
    return short_digest(value)


def files(*names: str) -> dict[str, Path]:
    return {name: ROOT / name for name in names}


RECIPE = {"recipe": Recipe.of().settings()}
# A new file under the same recipe means new training code, which outdates held-out models too.
LETTERS = RECIPE | files("exported/letters.tflite")
BOTH = (
    LETTERS | {"tiny recipe": Recipe.of(**TINY).settings()} | files("exported/letters-tiny.tflite")
)
JUDGE = files("edge/sclair_edge/core/judge.json")
STREAM = {"stream recipe": runs.RECIPE.settings()} | files("exported/stream.tflite")
SMALL = {"small recipe": runs.SMALL_RECIPE.settings()} | files("exported/stream-small.tflite")
_FIRMWARE = "python -m experiments.firmware.measure --only"
FEW_TAKES = {"few takes recipe": FewTakesRecipe().settings()}
_SHIPPED = "python -m experiments.shipped"

MEASUREMENTS = {
    "letters": Measurement(f"{_SHIPPED}.letters", BOTH),
    "folds": Measurement(f"{_SHIPPED}.folds", LETTERS),
    "surfaces": Measurement(f"{_SHIPPED}.surfaces", LETTERS),
    "digits": Measurement(f"{_SHIPPED}.digits", files("exported/digits.tflite")),
    "keyboard": Measurement("python -m experiments.keyboard.measure", LETTERS | STREAM),
    "spotting": Measurement(f"{_SHIPPED}.spotting", LETTERS | JUDGE),
    "enrolment": Measurement(f"{_SHIPPED}.enrolment", LETTERS | JUDGE),
    "gestures": Measurement(
        "python -m experiments.keyboard.gestures", LETTERS | STREAM | JUDGE | FEW_TAKES
    ),
    "learning": Measurement("python -m experiments.keyboard.learning", LETTERS | STREAM),
    "words": Measurement(f"{_SHIPPED}.words", LETTERS | JUDGE),
    "sensor-check": Measurement(f"{_SHIPPED}.sensor_check", LETTERS | STREAM),
    "footprint": Measurement(f"{_SHIPPED}.footprint", LETTERS | STREAM),
    "fluent": Measurement("python -m experiments.fluent.measure", LETTERS | STREAM | JUDGE),
    "small": Measurement("python -m experiments.fluent.small", LETTERS | STREAM | SMALL),
    "firmware": Measurement(f"{_FIRMWARE} letters letters-tiny", BOTH | JUDGE),
    "fluent-firmware": Measurement(f"{_FIRMWARE} stream stream-small", LETTERS | STREAM | SMALL),
    "benchmark": Measurement("make benchmark-letters ARGS=", BOTH),
    "benchmark-streams": Measurement(
        "python -m experiments.benchmark.streams", LETTERS | STREAM | JUDGE
    ),
    "ablation": Measurement(f"{_SHIPPED}.ablation", RECIPE),
}

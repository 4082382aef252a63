"""Each measurement that new models or code can outdate: its command, and what it depends on."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from experiments.fluent import runs
from experiments.runner.cell import short_digest
from experiments.shipped.compact_runs import ANY_HAND, ROOT
from sclair_tf.training.few_takes_recipe import FewTakesRecipe
from sclair_tf.training.recipe import TINY, Recipe

_COMMENTS = {".py": r'""".*?"""|#[^\n]*', ".c": r"/\*.*?\*/"}


@dataclass(frozen=True)
class Code:
    """The source files that match `patterns`. Comments and layout change no figure."""

    patterns: tuple[str, ...]
    root: Path = ROOT

    def statements(self) -> list[str]:
        paths = sorted(path for pattern in self.patterns for path in self.root.glob(pattern))
        comments = (_COMMENTS.get(path.suffix, _COMMENTS[".c"]) for path in paths)
        return [
            re.sub(rf"(?s){own}|\s", "", path.read_text(encoding="utf-8"))
            for path, own in zip(paths, comments, strict=True)
        ]


@dataclass(frozen=True)
class Measurement:
    """command: run in the checkout. inputs: by name, each a file, `Code` or settings for JSON."""

    command: str
    inputs: dict[str, Any]

    def digests(self) -> dict[str, str]:
        return {name: _digest(value) for name, value in self.inputs.items()}


def _digest(value: Any) -> str:
    if isinstance(value, Path):
        return hashlib.sha256(value.read_bytes()).hexdigest()[:12]
    return short_digest(value.statements() if isinstance(value, Code) else value)


def files(*names: str) -> dict[str, Path]:
    return {name: ROOT / name for name in names}


RECIPE = {"recipe": Recipe.of().settings()}
_PYTHON = "core features models motion profiles spotting stream text".split()  # noqa: SIM905
_BINDING = (f"edge/sclair_edge/{name}/[!_]*.py" for name in _PYTHON)
# All that lies between the samples and the words, apart from the models.
CORE: dict[str, Any] = {
    "the recogniser's code": Code(("edge/c/*.[ch]", "edge/sclair_edge/*.py", *_BINDING))
}
CORE |= files("edge/sclair_edge/profiles/weights.json")
CORE |= files("edge/sclair_edge/core/weights.json", "exported/english.lexicon")
# A new file under the same recipe means new training code, which outdates held-out models too.
LETTERS = RECIPE | ANY_HAND | files("exported/letters.tflite")
BOTH = (
    LETTERS | {"tiny recipe": Recipe.of(**TINY).settings()} | files("exported/letters-tiny.tflite")
)
JUDGE = CORE | files("edge/sclair_edge/core/judge.json")
STREAM = CORE | {"stream recipe": runs.RECIPE.settings()} | files("exported/stream.tflite")
STREAM |= files("edge/sclair_edge/core/gate.json")
SMALL = {"small recipe": runs.SMALL.settings()} | files("exported/stream-small.tflite")
SHIM = {"the firmware's code": Code(("edge/c/firmware/sclair*", "sclair_tf/firmware/*.py"))}
APPS = {"the keyboards' code": Code(("edge/apps/shared/*", "edge/apps/usb/*.[ch]"))}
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
    "phrases": Measurement("python -m experiments.keyboard.phrases", LETTERS | STREAM),
    "words": Measurement(f"{_SHIPPED}.words", LETTERS | JUDGE),
    "sensor-check": Measurement(f"{_SHIPPED}.sensor_check", LETTERS | STREAM),
    "footprint": Measurement(f"{_SHIPPED}.footprint", LETTERS | STREAM),
    "fluent": Measurement("python -m experiments.fluent.measure", LETTERS | STREAM | JUDGE),
    "small": Measurement("python -m experiments.fluent.small", LETTERS | STREAM | SMALL),
    "messages": Measurement("python -m experiments.english.messages", LETTERS | STREAM),
    "hands": Measurement("python -m experiments.hands.measure", LETTERS | STREAM),
    "gate": Measurement("python -m experiments.hands.gate", LETTERS | STREAM),
    "english": Measurement(
        "python -m experiments.english.measure",
        LETTERS | STREAM | files("exported/english-small.lexicon"),
    ),
    "firmware": Measurement(f"{_FIRMWARE} letters letters-tiny", BOTH | JUDGE | SHIM),
    "fluent-firmware": Measurement(
        f"{_FIRMWARE} stream stream-small", LETTERS | STREAM | SMALL | SHIM
    ),
    "devices": Measurement(
        "python -m experiments.firmware.devices",
        LETTERS | STREAM | SMALL | SHIM | files("exported/english-small.lexicon") | APPS,
    ),
    "speed": Measurement("python -m experiments.core.speed", LETTERS | STREAM),
    "benchmark": Measurement("make benchmark-letters ARGS=", BOTH),
    "benchmark-streams": Measurement(
        "python -m experiments.benchmark.streams", LETTERS | STREAM | JUDGE
    ),
    "benchmark-site": Measurement(
        "python -m experiments.benchmark.site",
        files("sclair_tf/web/static/core.wasm", "exported/english.lexicon")
        | {"the page's code": Code(("sclair_tf/*/static/*.js",))},
    ),
    "ablation": Measurement(f"{_SHIPPED}.ablation", RECIPE),
}

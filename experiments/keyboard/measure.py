"""Commands in streams, on people that the held-out models never met. Seed 0, int8."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from experiments.fluent import runs
from experiments.fluent.measure import SEED, letter_model, streams
from experiments.keyboard import commands
from experiments.shipped import recordings
from experiments.shipped.parts import measure_parts
from sclair_edge import Recognizer
from sclair_edge.models.model import shipped

_MANNERS = "fluent", "no pauses"


def gestures(group: str) -> dict[str, Any]:
    stream = runs.held_out() / "model.tflite"
    recognizer = Recognizer(letter_model(group), stream=stream, commands=True)
    return {
        "found": {manner: commands.found(recognizer, group, manner, SEED) for manner in _MANNERS},
        "woken": commands.woken(recognizer, group, SEED),
        "fired": commands.fired(recognizer, streams(group, "no pauses")),
        "daily_life": commands.in_daily_life(recognizer, group),
    }


def swipes() -> dict[str, Any]:
    """The share of each gesture that passes for a letter with a model that knows no gestures."""
    spotter = Recognizer(shipped())
    lettered: dict[str, list[bool]] = {}
    for name, take in recordings.forearm_takes("validation"):
        if len(name) > 1:
            lettered.setdefault(name, []).append(bool(spotter.recognize(take).letters))
    return {name: np.mean(own) for name, own in lettered.items()}


CELLS: dict[str, Callable[[], dict[str, Any]]] = {
    "unseen": partial(gestures, "unseen"),
    "validation": partial(gestures, "validation"),
    "shipped": lambda: commands.in_daily_life(Recognizer(commands=True), "unseen"),
    "swipes": swipes,
}

if __name__ == "__main__":
    measure_parts(__doc__, "keyboard", CELLS, SEED)

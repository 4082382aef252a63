"""Running a model on the real TFLite Micro interpreter, as built for this computer."""

from importlib.util import find_spec
from typing import Any

import numpy as np

from sclair_edge.models.model import Model, Opened
from sclair_tf.firmware.graph import Graph
from sclair_tf.quiet import silenced

_LARGEST_ARENA_KB = 8192


def is_installed() -> bool:
    return find_spec("tflite_micro") is not None


def start(model: Opened, kilobytes: float = _LARGEST_ARENA_KB) -> Any:
    """An interpreter with an arena of that many times 1024 bytes; None if the model won't start."""
    from tflite_micro.python.tflite_micro import runtime

    try:
        with silenced():
            return runtime.Interpreter.from_bytes(model.content, arena_size=int(1024 * kilobytes))
    except RuntimeError:
        return None


def smallest_arena(model: Opened, step: int) -> int | None:
    """In bytes, a multiple of `step`. None if the model does not run there."""
    if start(model) is None:
        return None
    # In an arena far too small TFLite Micro can crash, so this comes down in small steps.
    enough = step * (Graph(model.content).estimated_arena // step + 1)
    while not start(model, enough / 1024):
        enough *= 2
    for size in (max(enough // 16 // step, 1) * step, step):
        while enough > size and start(model, (enough - size) / 1024):
            enough -= size
    return enough


def smallest_arena_kb(model: Opened) -> int | None:
    """None if the model does not run there."""
    arena = smallest_arena(model, 1024)
    return arena and arena // 1024


def on_micro(model: Model, features: np.ndarray) -> dict[str, Any] | None:
    """The smallest arena and the agreement with LiteRT; None if it does not run there."""
    arena = smallest_arena_kb(model)
    if arena is None:
        return None
    interpreter, answers = start(model), []
    for letter in model.quantise(features):
        interpreter.set_input(letter[None], 0)
        interpreter.invoke()
        answers.append(interpreter.get_output(0).argmax())
    same = np.equal(answers, model.predict(features)["probabilities"].argmax(axis=1))
    return {"arena_kb": arena, "letters": len(same), "same_as_litert": int(same.sum())}

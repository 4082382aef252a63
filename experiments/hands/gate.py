"""What the gate saves in daily life, and what it costs. The held-out models, seed 0, int8."""

from collections.abc import Iterable
from functools import partial
from typing import Any
from unittest.mock import patch

from experiments.fluent import measure, runs, scores
from experiments.shipped import bodies, recordings
from experiments.shipped.parts import measure_parts
from sclair_edge import Recognizer, Recording
from sclair_edge.features.causal import FRAME_SECONDS
from sclair_edge.host import Setup
from sclair_edge.motion.axes import OUR_AXES
from sclair_edge.stream.network import StreamModel

_SILENCE_SECONDS = 20  # so that the gate is shut when the writing begins


def awake(daily: Iterable[Recording], axes: str | None = OUR_AXES) -> float:
    """The model's steps for each frame, with those that it catches up on."""
    steps, frames, step = list[None](), 0.0, StreamModel.step_in_c

    def counted(*given: Any) -> bool:
        steps.append(None)
        return step(*given)

    with patch.object(StreamModel, "step_in_c", counted):
        recognizer = Recognizer(stream=runs.held_out() / "model.tflite", axes=axes)
        for recording in daily:
            recognizer.recognize(recording)
            frames += recording.duration / FRAME_SECONDS
    return len(steps) / frames


def measured(group: str) -> dict[str, Any]:
    daily = [*map(recordings.plain, recordings.everyday_files(group))]
    after_silence = partial(bodies.rested, before=_SILENCE_SECONDS)

    def figures() -> dict[str, float]:
        streams = measure.streams(group, "fluent")
        read = scores.sentences(measure.held_out(group), measure.english(), streams, after_silence)
        errors = {name: read[name] for name in ("letter_error", "word_error")}
        return {"awake": awake(daily), "awake_without_axes": awake(daily, None), **errors}

    with patch.object(Setup, "gate", None):
        without = figures()
    return {"without": without, "with": figures()}


if __name__ == "__main__":
    cells = {f"gate-{group}": partial(measured, group) for group in measure.LETTER_SPLITS}
    measure_parts(__doc__, "hands", cells, measure.SEED)

"""Running the stream model, one frame at a time."""

import os
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sclair_edge.errors import SclairError
from sclair_edge.features.causal import CAUSAL
from sclair_edge.models.model import Opened, decoder_of, shipped

LETTER_HEAD, DIGIT_HEAD, COMMAND_HEAD = "logits", "digits", "commands"


class Opinion(NamedTuple):
    """What the model says at one frame, as int8; `StreamModel` gives the numbers.

    heads: the logits of each that was asked for.
    """

    heads: list[np.ndarray]
    bounds: np.ndarray
    forearm: float


class StreamModel(Opened):
    """A model from `sclair train --encoder stream`; the shipped one by default.

    The caller keeps the state, so one model can follow several streams.
    heads: the outputs to read. Each is CTC's logits of its own symbols, with the blank last.
    """

    def __init__(
        self,
        file: str | os.PathLike[str] | bytes | None = None,
        heads: Sequence[str] = (LETTER_HEAD,),
    ) -> None:
        super().__init__(shipped("stream.tflite") if file is None else file)
        if self.info.features != CAUSAL:
            raise SclairError(
                f"{self.source}: reads cut letters; give a model of 'sclair train --encoder stream'"
            )
        self._frame, self._state = (self.inputs[name] for name in ("frame", "state"))
        self.heads = tuple(heads)
        names = "next_state", "bounds", "forearm", *heads
        self._places = [self.outputs[name]["index"] for name in names]
        # All heads have one scale.
        self.bounds, forearm, self.logits = (decoder_of(self.outputs[at]) for at in names[1:4])
        self._forearm = forearm(np.arange(256).astype(np.int8)).tolist()

    def fresh_state(self) -> np.ndarray:
        return np.full(self._state["shape"], self._state["quantization"][1], np.int8)

    def quantise(self, frames: np.ndarray) -> np.ndarray:
        """(n, 52) causal features as the (n, 1, 52) that `step` takes row by row."""
        scale, zero = self._frame["quantization"]
        steps = np.rint(frames / scale) + zero
        return np.minimum(np.maximum(steps, -128), 127).astype(np.int8)[:, None]

    def step(self, frame: np.ndarray, state: np.ndarray) -> tuple[Opinion, np.ndarray]:
        interpreter = self._interpreter
        interpreter.set_tensor(self._frame["index"], frame)
        interpreter.set_tensor(self._state["index"], state)
        interpreter.invoke()
        state, bounds, forearm, *heads = map(interpreter.get_tensor, self._places)
        return Opinion(heads, bounds[0], self._forearm[forearm.item()]), state

    def logits_of(self, frames: np.ndarray) -> np.ndarray:
        """For a whole stream of (n, 52) features, those of the first head."""
        state, rows = self.fresh_state(), []
        for frame in self.quantise(frames):
            opinion, state = self.step(frame, state)
            rows.append(opinion.heads[0][0])
        return self.logits(np.array(rows))

"""Running the stream model, one frame at a time.

Like a letter model, it has one input and no state, so any engine runs both in the same way.
The input "step" holds the frame, then each block's inputs from two dilations and one dilation ago.
The outputs "letters" and "rest" together hold the values of `HEADS`, then each block's new input.
A model with a later output appends `LATER_HEADS` to "rest", so there are still only two outputs.
"""

import os
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from sclair_edge.core import ffi
from sclair_edge.errors import SclairError
from sclair_edge.features.causal import CAUSAL, FRAME_SIZE, LIMIT
from sclair_edge.models.model import Opened, decoder_of, shipped
from sclair_edge.stream.symbols import COMMANDS, DIGITS

LETTER_HEAD, DIGIT_HEAD, COMMAND_HEAD = "logits", "digits", "commands"
TAPS = 2  # the earlier inputs that a block sees
FRAME_STEP, LOGIT_STEP, LOGIT_ZERO = 2 * LIMIT / 255, 1 / 8, -32
# Each head's (size for A to Z, step, zero). A value is (int8 - zero) * step. The blank comes last.
HEADS = {
    LETTER_HEAD: (26 + 1, LOGIT_STEP, LOGIT_ZERO),
    DIGIT_HEAD: (len(DIGITS) + 1, LOGIT_STEP, LOGIT_ZERO),
    COMMAND_HEAD: (len(COMMANDS) + 1, LOGIT_STEP, LOGIT_ZERO),
    "bounds": (2, 6 / 255, -128),
    "forearm": (1, 1 / 16, 0),
}


def _places(labels: int) -> dict[str, slice]:
    sizes = {name: size for name, (size, _, _) in HEADS.items()} | {LETTER_HEAD: labels + 1}
    ends = accumulate(sizes.values())
    return {name: slice(end - sizes[name], end) for name, end in zip(sizes, ends, strict=True)}


PLACES = _places(26)
HEAD_VALUES = PLACES["forearm"].stop
LATER_HEADS = {"later": HEADS[LETTER_HEAD], "later_bounds": HEADS["bounds"]}
# A letter is due between these seconds after its end: late enough to tell F from E, and no later.
DUE = (0.1, 0.66)
DUE_AGAIN = (0.85, 1.6)  # at the later output, which has seen how the writing went on


def _decoder(head: str) -> Callable[[np.ndarray], np.ndarray]:
    return decoder_of({"quantization": HEADS[head][1:], "dtype": np.int8})


class Opinion(NamedTuple):
    """The model's int8 outputs for one frame. `StreamModel.logits` and `.bounds` dequantise them.

    heads: the logits of each requested head.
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
        if "dilations" not in self.info.recipe:
            raise SclairError(f"{self.source}: has no step that we know; export its .keras again")
        self.heads = tuple(heads)
        self.bounds, self.logits = _decoder("bounds"), _decoder(LETTER_HEAD)
        self._forearm = _decoder("forearm")(np.arange(256).astype(np.int8)).tolist()
        # Each of these gives a view of a tensor, which must be gone before the next run.
        self._input = self._interpreter.tensor(self.inputs["step"]["index"])
        names = "letters", "rest"
        self._outputs = [self._interpreter.tensor(self.outputs[name]["index"]) for name in names]
        self.dilations: list[int] = self.info.recipe["dilations"]
        self.width = (
            int(self.inputs["step"]["shape"][1] - FRAME_SIZE) // TAPS // len(self.dilations)
        )
        self.memory = TAPS * sum(self.dilations) + 1  # frames
        self._places = places = _places(len(self.info.labels))
        own = places["forearm"].stop + self.width * len(self.dilations)
        self._present = slice(places["forearm"].stop, own)
        # The core trusts these sizes.
        self._input_bytes = self._input().nbytes
        sizes = self._input_bytes, sum(output().nbytes for output in self._outputs)
        self.revises = sizes[1] == own + places[LETTER_HEAD].stop + HEADS["bounds"][0]
        own = sizes[1] if self.revises else own
        wanted = FRAME_SIZE + TAPS * self.width * len(self.dilations), own
        if (
            sizes != wanted
            or self.outputs["letters"]["shape"][-1] != len(self.info.labels)
            or not 0 < min(self.dilations) <= max(self.dilations) < 256
        ):
            raise SclairError(f"{self.source}: has no step that we know; export its .keras again")
        # The state has a row for each input that a block still needs, its oldest first.
        taps, kept, rows = list[int](), list[int](), TAPS * sum(self.dilations)
        for block, dilation in enumerate(self.dilations):
            past = range(len(kept), len(kept) + TAPS * dilation)
            taps += past[::dilation]
            kept += [*past[1:], rows + block]
        self._taps, self._kept = np.array(taps), np.array(kept)

    def fresh_state(self) -> np.ndarray:
        return np.full((len(self._kept), self.width), -128, np.int8)

    def quantise(self, frames: np.ndarray) -> np.ndarray:
        """(n, 52) causal features as `step` takes them row by row."""
        return np.minimum(np.maximum(np.rint(frames / FRAME_STEP), -128), 127).astype(np.int8)

    def step(self, frame: np.ndarray, state: np.ndarray) -> tuple[Opinion, np.ndarray]:
        out = self.run(np.concatenate([frame, state.take(self._taps, 0).ravel()]))
        state = np.concatenate([state, out[self._present].reshape(-1, self.width)])
        at = self._places
        heads, forearm = [out[at[head]] for head in self.heads], out[at["forearm"]].item()
        opinion = Opinion(heads, out[at["bounds"]], self._forearm[forearm])
        return opinion, state.take(self._kept, 0)

    def run(self, given: np.ndarray) -> np.ndarray:
        """From the input's bytes to those of all outputs."""
        self._input()[:] = given
        self._interpreter.invoke()
        return np.concatenate([output()[0] for output in self._outputs])

    def fields(self) -> dict[str, Any]:
        """The fields of a `sclair_stream_network`."""
        due = [round(1e6 * DUE[1]), round(1e6 * DUE_AGAIN[1]) * self.revises]
        shape = {"width": self.width, "blocks": len(self.dilations), "dilations": self.dilations}
        return {**shape, "due_us": due, "bridges": bool(self.info.recipe.get("lossy"))}

    def step_in_c(self, _: object, given: Any, outputs: Any) -> bool:
        """The core's callback."""
        ffi.memmove(self._input(), given, self._input_bytes)
        self._interpreter.invoke()
        out = b"".join([output() for output in self._outputs])
        ffi.memmove(outputs, out, len(out))
        return True

    def logits_of(self, frames: np.ndarray) -> np.ndarray:
        """The first head's logits for a whole stream of (n, 52) features."""
        state, rows = self.fresh_state(), []
        for frame in self.quantise(frames):
            opinion, state = self.step(frame, state)
            rows.append(opinion.heads[0])
        return self.logits(np.array(rows))

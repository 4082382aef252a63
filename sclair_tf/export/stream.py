"""The stream model as a .tflite that takes one frame at a time, and recomputes nothing.

Every tensor's range is fixed by the network itself, so nothing is calibrated.
"""

from collections.abc import Sequence
from dataclasses import replace

import keras
import numpy as np

from sclair_edge import SclairError
from sclair_edge.features import causal
from sclair_edge.models.description import ModelInfo
from sclair_edge.stream.network import FRAME_STEP, HEADS, LATER_HEADS, TAPS, StreamModel
from sclair_tf.data import Letters
from sclair_tf.data.phrases import Phrase
from sclair_tf.export.exported import Exported
from sclair_tf.export.flatbuffer import operators
from sclair_tf.export.int8_graph import Int8Graph, Span
from sclair_tf.streams import batches
from sclair_tf.streams.phrases import stream_examples
from sclair_tf.streams.repertoire import RECORDED, Repertoire

_ACTIVE, _STEP = (0.0, 6.0), 6 / 255
_CHANGE = (-6.0, 6.0)  # a larger one would be clipped away
_COMPARED_LETTERS, _COMPARED_STREAMS, _COMPARED_PHRASES = 1000, 100, 40


def export_stream(
    model: keras.Model,
    info: ModelInfo,
    letters: Letters | Sequence[Phrase],
    precision: str = "int8",
) -> Exported:
    """Convert, and compare with Keras on phrases, or on streams that are joined from letters."""
    if precision != "int8":
        raise SclairError(f"{precision}: a stream model is always int8; leave out --precision")
    content = convert(model, info)
    rng = np.random.default_rng(0)
    if isinstance(letters, Letters):
        some = letters[rng.permutation(len(letters))[:_COMPARED_LETTERS]]
        stock = Repertoire.of(some, (), 0, 0, labels=info.labels)
        samples, _ = batches.written(rng, stock, np.full(_COMPARED_STREAMS, RECORDED))
        frames = batches.frames_of(rng, samples)
    else:
        phrases = letters[:_COMPARED_STREAMS]
        frames, _ = next(stream_examples(phrases, _COMPARED_PHRASES, labels=info.labels))
    ours, lite = np.asarray(model(frames)["logits"]), StreamModel(content)
    theirs = np.array([lite.logits_of(stream) for stream in frames])
    lettered = ours.argmax(axis=-1) < len(info.labels)
    same = ours[..., :-1].argmax(axis=-1) == theirs[..., :-1].argmax(axis=-1)
    agreement = float(same[lettered].mean()) if lettered.any() else 0.0
    return Exported(content, precision, operators(content), agreement, int(lettered.sum()))


def convert(model: keras.Model, info: ModelInfo) -> bytes:
    """`sclair_edge.stream.network` describes the tensors."""
    convolutions = [layer for layer in model.layers if isinstance(layer, keras.layers.Conv1D)]
    sizes = [causal.FRAME_SIZE, *[TAPS * model.get_layer("stem").units] * len(convolutions)]
    graph = Int8Graph()
    given = graph.tensor(sum(sizes), _ACTIVE)
    frame, *pasts = graph.split(given, sizes)

    def dense(name: str, x: int, span: Span) -> int:
        kernel, bias = model.get_layer(name).get_weights()
        return graph.dense(x, kernel, bias, span)

    # A tensor has one scale, so the frame and the heads are moved into that of the activations.
    kernel, bias = model.get_layer("stem").get_weights()
    x = graph.dense(frame, kernel * FRAME_STEP / _STEP, bias, _ACTIVE, centre=128 * _STEP)
    present = []
    for block, past in enumerate(pasts):
        present.append(x)
        wide = dense(f"look_back_{block}", graph.joined(past, x), _ACTIVE)
        x = graph.add(x, dense(f"change_{block}", wide, _CHANGE))

    def heads(steps: dict[str, tuple[int, float, int]]) -> np.ndarray:
        """Their kernels side by side, with their biases as the last row."""
        parts = []
        for name, (_, step, zero) in steps.items():
            kernel, bias = model.get_layer(name).get_weights()
            parts.append(np.vstack([kernel / step, bias / step + zero + 128]) * _STEP)
        return np.hstack(parts)

    parts = np.hsplit(heads(HEADS), [len(info.labels)])
    parts += [heads(LATER_HEADS)] if "later" in model.output else []
    letters, others, *later = (graph.dense(x, part[:-1], part[-1], _ACTIVE) for part in parts)
    outputs = {"letters": letters, "rest": graph.joined(others, *present, *later)}
    dilations = [layer.dilation_rate[0] for layer in convolutions]
    described = replace(info, recipe={**info.recipe, "dilations": dilations})
    return graph.file({"step": given}, outputs, described)

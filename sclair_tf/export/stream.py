"""The stream model as a .tflite that takes one frame and a state, and recomputes nothing.

Every tensor's range is fixed by the network itself, so nothing is calibrated.
"""

import tempfile
from typing import Any

import keras
import numpy as np
import tensorflow as tf

from sclair_edge import SclairError
from sclair_edge.features import causal
from sclair_edge.models.description import ModelInfo
from sclair_edge.stream.network import StreamModel
from sclair_tf.data import Letters
from sclair_tf.export.exported import Exported
from sclair_tf.export.flatbuffer import described, operators
from sclair_tf.quiet import silenced
from sclair_tf.streams import batches
from sclair_tf.streams.repertoire import RECORDED, Repertoire

_ACTIVE = (0.0, 6.0)
_CHANGE = (-6.0, 6.0)  # a larger one would be clipped away
_OUTPUTS = {"logits": (-12.0, 20.0), "bounds": (0.0, 6.0), "forearm": (-8.0, 8.0)}
_OUTPUTS |= dict.fromkeys(["digits", "commands"], _OUTPUTS["logits"])
_COMPARED_LETTERS, _COMPARED_STREAMS = 1000, 100


def export_stream(
    model: keras.Model, info: ModelInfo, letters: Letters, precision: str = "int8"
) -> Exported:
    """Convert, and compare with Keras on streams that are joined from `letters`."""
    if precision != "int8":
        raise SclairError(f"{precision}: a stream model is always int8; leave out --precision")
    content = described(_convert(model), info)
    rng = np.random.default_rng(0)
    stock = Repertoire.of(letters[rng.permutation(len(letters))[:_COMPARED_LETTERS]], (), 0, 0)
    samples, _ = batches.written(rng, stock, np.full(_COMPARED_STREAMS, RECORDED))
    frames = batches.frames_of(rng, samples)
    ours, lite = np.asarray(model(frames)["logits"]), StreamModel(content)
    theirs = np.array([lite.logits_of(stream) for stream in frames])
    lettered = ours.argmax(axis=-1) < len(info.labels)
    same = ours[..., :-1].argmax(axis=-1) == theirs[..., :-1].argmax(axis=-1)
    agreement = float(same[lettered].mean()) if lettered.any() else 0.0
    return Exported(content, precision, operators(content), agreement, int(lettered.sum()))


def _int8(values: Any, span: tuple[float, float], weights: bool = False) -> Any:
    return tf.quantization.fake_quant_with_min_max_args(values, *span, narrow_range=weights)


def _dense(layer: keras.Layer, x: Any, span: tuple[float, float]) -> Any:
    with tf.init_scope():
        kernel, bias = layer.get_weights()
    peak = max(float(np.abs(kernel).max()), 1e-3)
    kernel = _int8(tf.constant(kernel.reshape(-1, len(bias))), (-peak, peak), weights=True)
    y = tf.nn.bias_add(tf.matmul(x, kernel), bias)
    return _int8(tf.nn.relu6(y) if span == _ACTIVE else y, span)


def _convert(model: keras.Model) -> bytes:
    convolutions = [layer for layer in model.layers if isinstance(layer, keras.layers.Conv1D)]
    width = model.get_layer("stem").units
    strides = [layer.dilation_rate[0] * width for layer in convolutions]
    taps = convolutions[0].kernel_size[0] - 1

    def step(frame: Any, state: Any) -> dict[str, Any]:
        state, kept, first = _int8(state, _ACTIVE), [], 0
        x = _dense(model.get_layer("stem"), _int8(frame, (-causal.LIMIT, causal.LIMIT)), _ACTIVE)

        def joined(*parts: Any) -> Any:
            return _int8(tf.concat(parts, axis=1), _ACTIVE)

        def stored(start: int, size: int) -> Any:
            return _int8(tf.slice(state, [0, start], [1, size]), _ACTIVE)

        for block, (convolution, stride) in enumerate(zip(convolutions, strides, strict=True)):
            past = [stored(first + tap * stride, width) for tap in range(taps)]
            kept.append(joined(stored(first + width, taps * stride - width), x))
            wide = _dense(convolution, joined(*past, x), _ACTIVE)
            change = _dense(model.get_layer(f"change_{block}"), wide, _CHANGE)
            x = _int8(tf.nn.relu6(x + change), _ACTIVE)
            first += taps * stride
        outputs = {name: _dense(model.get_layer(name), x, span) for name, span in _OUTPUTS.items()}
        return {**outputs, "next_state": joined(*kept)}

    sizes = {"frame": causal.FRAME_SIZE, "state": taps * sum(strides)}
    signature = [tf.TensorSpec((1, size), tf.float32, name) for name, size in sizes.items()]
    with silenced(), tempfile.TemporaryDirectory() as folder:
        function = tf.function(step, autograph=False).get_concrete_function(*signature)
        tf.saved_model.save(tf.Module(), folder, function)
        converter = tf.lite.TFLiteConverter.from_saved_model(folder)
        converter.optimizations = [tf.lite.Optimize.DEFAULT]
        converter.inference_input_type = converter.inference_output_type = tf.int8
        return bytes(converter.convert())

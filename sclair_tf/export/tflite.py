"""From a Keras classifier to a .tflite file, and how well the two agree."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace

import keras
import numpy as np
import tensorflow as tf

from sclair_edge import SclairError
from sclair_edge.features.causal import CAUSAL
from sclair_edge.models.description import ModelInfo
from sclair_edge.models.model import Model
from sclair_edge.motion.axes import parse_axes, turned
from sclair_tf import keras_file
from sclair_tf.cli import complain
from sclair_tf.data import Letters
from sclair_tf.data.phrases import Phrase
from sclair_tf.encoders.aircontour import FOREST
from sclair_tf.export import recurrent
from sclair_tf.export.exported import Exported
from sclair_tf.export.flatbuffer import described, operators
from sclair_tf.export.stream import export_stream
from sclair_tf.quiet import silenced

PRECISIONS = ("int8", "float16", "float32")
_CALIBRATION_LETTERS = 500
_COMPARED_LETTERS = 2000


def export(
    model: keras.Model,
    info: ModelInfo,
    letters: Letters | Sequence[Phrase],
    precision: str = "int8",
) -> Exported:
    """Convert a Keras model to a .tflite file that carries `info`. Nothing is written.

    letters: real ones, best from its training. Some calibrate int8, and others, where there are
    enough, measure the agreement with Keras. precision: "int8", "float16" or "float32".
    A stream model needs no calibration, and may be compared on phrases instead.

    >>> Path("m.tflite").write_bytes(export(*load_model("run/model.keras"), load("takes")).content)
    """
    if precision not in PRECISIONS:
        raise SclairError(f"{precision}: is no precision; use {', '.join(PRECISIONS)}")
    if info.features == CAUSAL:
        return export_stream(model, info, letters, precision)
    if not isinstance(letters, Letters):
        raise SclairError("export: phrases suit only a stream model; give cut letters as --data")
    if model.name == FOREST and precision != "float32":
        complain(f"{precision}: cannot hold a forest's node numbers; exporting float32")
        precision = "float32"
    order = np.random.default_rng(0).permutation(len(letters))
    features = letters[order[: _CALIBRATION_LETTERS + _COMPARED_LETTERS]].features(info.features)
    compared = features[-_COMPARED_LETTERS:]
    ours = keras_file.classify(model, compared)["probabilities"].argmax(axis=1)
    calibration = features[:_CALIBRATION_LETTERS]
    if "letter_logit" in model.output:
        misread = _misread(letters[order[: _CALIBRATION_LETTERS // 5]])
        calibration = np.concatenate([calibration, misread.features(info.features)])

    def attempt(network: keras.Model, precision: str) -> Exported:
        content = described(_convert(network, calibration, precision), info)
        theirs = Model(content).predict(compared)["probabilities"].argmax(axis=1)
        agreement = float(np.mean(ours == theirs))
        return Exported(content, precision, operators(content), agreement, len(compared))

    if recurrent.is_recurrent(model):
        return recurrent.best_export(attempt, model, precision)
    return attempt(model, precision)


def _misread(letters: Letters) -> Letters:
    """The same letters in a wrong mounting; without them, int8's range has no room for a "no"."""
    return replace(letters, samples=turned(letters.samples, parse_axes("y,z,x")))


def _convert(model: keras.Model, calibration: np.ndarray, precision: str) -> bytes:
    def letters() -> Iterator[list[np.ndarray]]:
        return ([letter[None]] for letter in calibration)

    # A fixed batch of 1 leaves no shape arithmetic in the graph.
    signature = [tf.TensorSpec((1, *model.input_shape[1:]), tf.float32, "features")]
    with silenced(), tempfile.TemporaryDirectory() as folder:
        archive = keras.export.ExportArchive()
        archive.track(model)
        archive.add_endpoint("serving_default", lambda x: model(x, training=False), signature)
        archive.write_out(folder, verbose=False)
        converter = tf.lite.TFLiteConverter.from_saved_model(folder)
        if precision != "float32":
            converter.optimizations = [tf.lite.Optimize.DEFAULT]
        if precision == "float16":
            converter.target_spec.supported_types = [tf.float16]
        if precision == recurrent.WIDE_ACTIVATIONS:
            converter.representative_dataset = letters
            converter.target_spec.supported_ops = recurrent.WIDE_OPERATORS
        if precision == "int8":
            converter.representative_dataset = letters
            converter.target_spec.supported_ops = [tf.lite.OpsSet.TFLITE_BUILTINS_INT8]
            converter.inference_input_type = converter.inference_output_type = tf.int8
            # Older microcontroller builds have no per-channel Dense.
            converter._experimental_disable_per_channel_quantization_for_dense_layers = True
        return bytes(converter.convert())

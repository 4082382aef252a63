"""LSTMs for TFLite, written out step by step in ordinary operators.

Keras' loop converts to WHILE or Flex operators, which the int8 converter cannot handle. TFLite's
fused LSTM keeps its state between calls, so each letter would depend on the one before.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import keras
import tensorflow as tf
from keras import layers, ops
from tensorflow.lite.python.convert_phase import ConverterError

from sclair_tf.cli import complain
from sclair_tf.export.exported import Exported
from sclair_tf.training.twin import with_lstm

WIDE_ACTIVATIONS = "int8 weights with int16 activations"
WIDE_OPERATORS = [
    tf.lite.OpsSet.EXPERIMENTAL_TFLITE_BUILTINS_ACTIVATIONS_INT16_WEIGHTS_INT8,
    tf.lite.OpsSet.TFLITE_BUILTINS,  # L2_NORMALIZATION has no int16 form
]
_WIDENING = ("int8", WIDE_ACTIVATIONS, "float16")
_CLOSE_ENOUGH = 0.99


@keras.saving.register_keras_serializable("sclair")
class UnrolledLSTM(layers.LSTM):
    """The weights and the last output of a default LSTM, for a batch of one."""

    def call(
        self, sequences: Any, initial_state: Any = None, mask: Any = None, training: bool = False
    ) -> Any:
        # The bias goes in once, here: in the loop each step would store its own int32 copy.
        inputs = ops.unstack(sequences @ self.cell.kernel + self.cell.bias, axis=1)
        output = cell = None
        for gates in reversed(inputs) if self.go_backwards else inputs:
            if output is not None:
                gates = gates + output @ self.cell.recurrent_kernel
            enter, keep, candidate, show = ops.split(gates, 4, axis=1)
            entering = ops.sigmoid(enter) * ops.tanh(candidate)
            cell = entering if cell is None else ops.sigmoid(keep) * cell + entering
            output = ops.sigmoid(show) * ops.tanh(cell)
        return output


def is_recurrent(model: keras.Model) -> bool:
    return any(isinstance(layer, layers.RNN) for layer in model._flatten_layers())


def best_export(
    attempt: Callable[[keras.Model, str], Exported], model: keras.Model, precision: str
) -> Exported:
    """For int8, the narrowest form that agrees with Keras, saying what was passed over.

    A cell sums over the whole letter, and 8 bits are often too few for that.
    """
    network = with_lstm(model, UnrolledLSTM)
    for layer in network._flatten_layers():
        if isinstance(layer, layers.RNN):
            layer.unroll = True  # Keras' own way, for the other kinds in a user's encoder
    if precision != "int8":
        return attempt(network, precision)
    for narrow, wider in pairwise(_WIDENING):
        try:
            result = attempt(network, narrow)
        except (ConverterError, RuntimeError, ValueError):
            complain(f"{narrow}: does not convert; trying {wider}")
            continue
        if result.agreement >= _CLOSE_ENOUGH:
            return result
        complain(f"{narrow}: agrees with Keras on only {result.agreement:.1%}; trying {wider}")
    return attempt(network, _WIDENING[-1])

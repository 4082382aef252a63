"""Keras' LSTM with back-propagation through time written out, for training on a CPU.

Automatic differentiation of the loop adds up the recurrent kernel's gradient step by step. Here
it is one matrix product after the loop, and XLA fuses the gates of each step.
"""

from typing import Any

import keras
import tensorflow as tf


@keras.saving.register_keras_serializable("sclair")
class FusedLSTM(keras.layers.LSTM):
    """The weights and the last output of a default LSTM: no mask, state, dropout or sequence."""

    def call(
        self, sequences: Any, initial_state: Any = None, mask: Any = None, training: bool = False
    ) -> Any:
        kernel, recurrent, bias = (
            tf.cast(keras.ops.convert_to_tensor(weight), sequences.dtype)
            for weight in (self.cell.kernel, self.cell.recurrent_kernel, self.cell.bias)
        )
        steps = tf.transpose(sequences, (1, 0, 2))
        return _last_output(steps[::-1] if self.go_backwards else steps, kernel, recurrent, bias)


@tf.custom_gradient
def _last_output(steps: Any, kernel: Any, recurrent: Any, bias: Any) -> Any:
    """steps: (time, batch, channels)."""
    channels = steps.shape[2]
    weights = tf.concat([kernel, bias[None], recurrent], axis=0)
    last, seen, gates, cells = _forward(steps, weights)

    def gradient(d_last: Any) -> Any:
        d_gates = _backward(d_last, gates, cells, tf.transpose(recurrent))
        d_gates = tf.reshape(d_gates, (-1, weights.shape[1]))
        d_weights = tf.matmul(tf.reshape(seen, (-1, weights.shape[0])), d_gates, transpose_a=True)
        d_steps = tf.reshape(tf.matmul(d_gates, kernel, transpose_b=True), tf.shape(steps))
        return d_steps, d_weights[:channels], d_weights[channels + 1 :], d_weights[channels]

    return last, gradient


def _activations(gates: Any, old_cell: Any) -> tuple[Any, ...]:
    enter, keep, candidate, show = tf.split(tf.cast(gates, tf.float32), 4, axis=1)
    enter, keep, show = tf.sigmoid(enter), tf.sigmoid(keep), tf.sigmoid(show)
    candidate = tf.tanh(candidate)
    return enter, keep, candidate, show, keep * old_cell + enter * candidate


@tf.function(jit_compile=True)
def _forward(steps: Any, weights: Any) -> tuple[Any, ...]:
    """The last output, and of each step: what it multiplied, its raw gates, the cell before it."""
    count, batch = tf.shape(steps)[0], tf.shape(steps)[1]
    cell = tf.zeros((batch, weights.shape[1] // 4))
    output, one = tf.cast(cell, steps.dtype), tf.ones((batch, 1), steps.dtype)
    seen, gates = tf.TensorArray(steps.dtype, count), tf.TensorArray(steps.dtype, count)
    cells = tf.TensorArray(tf.float32, count)
    for at in tf.range(count):
        joined = tf.concat([steps[at], one, output], axis=1)
        raw = joined @ weights
        seen, gates, cells = seen.write(at, joined), gates.write(at, raw), cells.write(at, cell)
        *_, show, cell = _activations(raw, cell)
        output = tf.cast(show * tf.tanh(cell), steps.dtype)
    return output, seen.stack(), gates.stack(), cells.stack()


@tf.function(jit_compile=True)
def _backward(d_output: Any, gates: Any, cells: Any, recurrent_transposed: Any) -> Any:
    """The gradient with respect to every step's raw gates."""
    count = tf.shape(gates)[0]
    d_cell = tf.zeros_like(cells[0])
    d_output = tf.ensure_shape(d_output, d_cell.shape)
    d_gates = tf.TensorArray(gates.dtype, count)
    for back in tf.range(count):
        at = count - 1 - back
        enter, keep, candidate, show, cell = _activations(gates[at], cells[at])
        squashed, d_shown = tf.tanh(cell), tf.cast(d_output, tf.float32)
        d_cell += d_shown * show * (1 - squashed**2)
        parts = [
            d_cell * candidate * enter * (1 - enter),
            d_cell * cells[at] * keep * (1 - keep),
            d_cell * enter * (1 - candidate**2),
            d_shown * squashed * show * (1 - show),
        ]
        d_raw = tf.cast(tf.concat(parts, axis=1), gates.dtype)
        d_gates = d_gates.write(at, d_raw)
        d_output, d_cell = d_raw @ recurrent_transposed, d_cell * keep
    return d_gates.stack()

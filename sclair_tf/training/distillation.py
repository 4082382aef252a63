"""Learning from a larger stream model's outputs, frame by frame (Hinton et al. 2015)."""

from typing import Any

import tensorflow as tf

_TEMPERATURE, _NAMING = 2.0, 0.125


def _divergence(teacher: Any, student: Any) -> Any:
    wanted = tf.nn.log_softmax(tf.stop_gradient(teacher))
    return tf.reduce_sum(tf.exp(wanted) * (wanted - tf.nn.log_softmax(student)), axis=-1)


def distilled(teacher: Any, student: Any, due: Any) -> Any:
    """A loss for each stream, from (streams, frames, symbols and blank) logits.

    due: (streams, frames), 1 where a symbol may be given. The blank drowns what the teacher knows
    of look-alikes, so there the symbols are also compared without it, and softened.
    """
    which = _divergence(teacher[..., :-1] / _TEMPERATURE, student[..., :-1] / _TEMPERATURE)
    both = _divergence(teacher, student) + _NAMING * _TEMPERATURE**2 * due * which
    return tf.reduce_sum(both, axis=-1)

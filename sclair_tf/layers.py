"""Keras layers that are not stock. Import one before loading a model that holds it."""

from typing import Any

import keras
from keras import ops


@keras.saving.register_keras_serializable("sclair")
class GradientReversal(keras.layers.Layer):
    """The identity on any shape, whose gradient is multiplied by minus `weight`.

    From DANN (Ganin et al. 2016). A `weight` in the call, such as a schedule's tensor, replaces
    the layer's own.

    >>> domain = keras.layers.Dense(1)(GradientReversal(0.5)(embedding))
    """

    def __init__(self, weight: float = 1.0, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.weight = float(weight)
        self.supports_masking = True

    def __call__(self, inputs: Any, weight: Any = None, **kwargs: Any) -> Any:
        # Keras takes a plain number only by keyword.
        return super().__call__(inputs, weight=weight, **kwargs)

    def call(self, inputs: Any, weight: Any = None) -> Any:
        fixed = ops.stop_gradient(inputs)
        return fixed - (self.weight if weight is None else weight) * (inputs - fixed)

    def get_config(self) -> dict[str, Any]:
        return {**super().get_config(), "weight": self.weight}

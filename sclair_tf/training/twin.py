"""A faster copy of a classifier to train on, so that the saved one stays stock and float32."""

from typing import Any

import keras
from keras import layers

from sclair_tf.training.fused_lstm import FusedLSTM

_COSTLY = (layers.Conv1D, layers.Conv2D, layers.MaxPooling1D)
# What the classes that stand in for an LSTM can do.
_PLAIN = {
    **dict.fromkeys(("return_sequences", "return_state", "stateful"), False),
    **{"activation": "tanh", "recurrent_activation": "sigmoid", "use_bias": True},
    **{"dropout": 0, "recurrent_dropout": 0},
}


def training_twin(model: keras.Model, precision: str = "float32") -> keras.Model:
    """The same function and weights; bring them back with `model.set_weights`.

    Convolutions and LSTMs multiply in `precision`. Weights and all other layers stay float32.
    """
    return with_lstm(model, FusedLSTM, precision)


def with_lstm(
    model: keras.Model, kind: type[layers.LSTM], precision: str = "float32"
) -> keras.Model:
    """A copy in which every plain LSTM is of another class that has the same weights."""
    masked = any(isinstance(layer, layers.Masking) for layer in model._flatten_layers())

    def plain(layer: Any) -> bool:
        usual = isinstance(layer, layers.LSTM) and _PLAIN.items() <= layer.get_config().items()
        return usual and not masked

    def swapped(lstm: layers.LSTM) -> layers.LSTM:
        return kind.from_config({**lstm.get_config(), "dtype": precision})

    def copy(layer: Any) -> Any:
        if isinstance(layer, keras.Sequential | keras.Function):
            return keras.models.clone_model(layer, clone_function=copy)
        if isinstance(layer, layers.Bidirectional) and plain(layer.forward_layer):
            forward, backward = swapped(layer.forward_layer), swapped(layer.backward_layer)
            return layers.Bidirectional(
                forward, layer.merge_mode, backward_layer=backward, name=layer.name, dtype=precision
            )
        if plain(layer):
            return swapped(layer)
        changes = {"dtype": precision} if isinstance(layer, _COSTLY) else {}
        return type(layer).from_config({**layer.get_config(), **changes})

    twin = keras.models.clone_model(model, clone_function=copy)
    twin.set_weights(model.get_weights())
    return twin

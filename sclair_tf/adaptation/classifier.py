"""Any Keras classifier in the form that the methods work on."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import keras
import numpy as np
from keras import activations, layers
from scipy.special import softmax

from sclair_edge import SclairError

_NO_HEAD = (
    "the model has no embedding and head to adapt; give a functional or Sequential one with one "
    "input and one output, which ends in a Dense layer with a bias and at most a softmax"
)


@contextmanager
def with_embedding(model: keras.Model, sample: np.ndarray, classes: int) -> Iterator[keras.Model]:
    """`model` with the outputs "probabilities" and "embedding", and a head named "classifier".

    What is learnt inside the block ends up in `model`. sample: a few rows of its features.
    """
    if len(getattr(model, "inputs", None) or ()) != 1:
        raise SclairError(_NO_HEAD)
    if (shape := tuple(model.inputs[0].shape[1:])) != sample.shape[1:]:
        raise SclairError(
            f"{model.name}: reads {shape}, but its features are {sample.shape[1:]}; "
            "build it on that shape, or name its own feature set in the ModelInfo"
        )
    outputs = getattr(model, "output", None)
    named = isinstance(outputs, dict) and {"probabilities", "embedding"} <= set(outputs)
    if named and "classifier" in [layer.name for layer in model.layers]:
        yield model
        return
    copy = _with_named_head(model, classes)
    head = copy.get_layer("classifier")
    normalised = head.activation is activations.softmax
    probabilities = head.output if normalised else layers.Softmax()(head.output)
    outputs = {"probabilities": probabilities, "embedding": head.input}
    classifier = keras.Model(copy.inputs[0], outputs)
    own, ours = np.asarray(keras.tree.flatten(model(sample))[0]), classifier(sample)
    if not any(
        one.shape == ours["probabilities"].shape
        and np.allclose(one, ours["probabilities"], atol=1e-3)
        for one in (own, softmax(own, axis=-1))
    ):
        raise SclairError(_NO_HEAD)
    yield classifier
    model.set_weights(copy.get_weights())


def _with_named_head(model: keras.Model, classes: int) -> keras.Model:
    """A copy whose last Dense layer is named "classifier"."""
    head = next((one for one in reversed(model.layers) if isinstance(one, layers.Dense)), None)
    if (
        head is None
        or not head.use_bias
        or head.activation not in (activations.linear, activations.softmax)
        or [len(output.shape) for output in model.outputs] != [2]
    ):
        raise SclairError(_NO_HEAD)
    if head.units != classes:
        raise SclairError(
            f"{model.name}: has {head.units} outputs for {classes} labels; "
            "give the ModelInfo one label for each"
        )

    def renamed(layer: Any) -> Any:
        name = "classifier" if layer is head else f"own_{layer.name}"
        try:
            return type(layer).from_config({**layer.get_config(), "name": name})
        except (NotImplementedError, TypeError, ValueError) as error:
            raise SclairError(
                f"{layer.name}: cannot be copied from its config; make it a Layer with get_config"
            ) from error

    copy = keras.models.clone_model(model, clone_function=renamed)
    copy.set_weights(model.get_weights())
    return copy

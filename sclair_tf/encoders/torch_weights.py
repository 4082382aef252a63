"""Weights of timm's and torchvision's image networks, from safetensors and without PyTorch."""

import re
from typing import Any

import keras
import numpy as np
from keras import layers

from sclair_tf.encoders import _hub
from sclair_tf.extras import require
from sclair_tf.training.picture_settings import HUB_PREFIX

_EPSILON = 1e-5
_CLASSIFIER = ("fc.", "classifier.", "head.", "pre_logits.")
_PARTS = {
    layers.Conv2D: ("weight", "bias"),
    layers.BatchNormalization: ("weight", "bias", "running_mean", "running_var"),
}


def as_in_torch(network: keras.Model) -> keras.Model:
    """An untrained copy that pads and normalises as PyTorch does.

    With a stride of 2, Keras' "same" pads more after the image than before it, and PyTorch pads
    evenly. Zeros do for max-pooling too, since it follows a ReLU.
    """

    def margin(layer: Any) -> int:
        config = layer.get_config()
        if config.get("padding") != "same" or config["strides"][0] == 1:
            return 0
        return (config.get("kernel_size") or config["pool_size"])[0] // 2

    margins = {layer.name: margin(layer) for layer in network.layers}

    def copy(layer: Any) -> Any:
        config = layer.get_config()
        if margins[layer.name]:
            config["padding"] = "valid"
        if isinstance(layer, layers.BatchNormalization):
            config["epsilon"] = _EPSILON
        return type(layer).from_config(config)

    def call(layer: Any, x: Any, **keywords: Any) -> Any:
        padded = layers.ZeroPadding2D(margins[layer.name])(x) if margins[layer.name] else x
        return layer(padded, **keywords)

    return keras.models.clone_model(network, clone_function=copy, call_function=call)


def read(source: str) -> dict[str, np.ndarray]:
    """The tensors of a .safetensors file, or of "hf:OWNER/NAME[@REVISION]" on Hugging Face."""
    require("train", source, "safetensors", "huggingface_hub")
    from safetensors.numpy import load_file

    if source.startswith(HUB_PREFIX):
        return load_file(_hub.download(source.removeprefix(HUB_PREFIX)))
    return load_file(source)


def assign(network: keras.Model, tensors: dict[str, np.ndarray]) -> None:
    """Pair convolutions, and batch normalisations, in the order in which each side made them."""
    stored: dict[type, list[str]] = {kind: [] for kind in _PARTS}
    for key, tensor in tensors.items():
        module, _, part = key.rpartition(".")
        if part == "weight" and not key.startswith(_CLASSIFIER):
            stored[layers.Conv2D if tensor.ndim == 4 else layers.BatchNormalization].append(module)
    for kind, parts in _PARTS.items():
        # Keras numbers the layers of a kind as they are made.
        ours = sorted(
            (layer.name for layer in network.layers if isinstance(layer, kind)), key=_natural
        )
        if len(ours) != len(stored[kind]):
            raise ValueError(f"{len(stored[kind])} layers of {kind.__name__}, not {len(ours)}")
        for name, module in zip(ours, sorted(stored[kind], key=_as_made), strict=True):
            found = [tensors[key] for part in parts if (key := f"{module}.{part}") in tensors]
            network.get_layer(name).set_weights(
                [one.transpose(2, 3, 1, 0) if one.ndim == 4 else one for one in found]
            )


def _as_made(module: str) -> list[str | int]:
    """A DenseNet's stem comes before its blocks, and each transition after the block it ends."""
    module = re.sub(r"^features\.(conv0|norm0)$", r"features.denseblock0.\1", module)
    return _natural(re.sub(r"transition(\d+)", r"denseblock\1.transition", module))


def _natural(name: str) -> list[str | int]:
    """Sorts layer2 before layer10."""
    return [int(part) if part.isdigit() else part for part in re.split(r"(\d+)", name)]

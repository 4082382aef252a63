"""ImAiR's image networks by name, and their starting weights."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from typing import Any

import keras
import numpy as np
from keras import applications, layers

from sclair_edge import SclairError
from sclair_tf.encoders import convnets, torch_weights
from sclair_tf.quiet import silenced
from sclair_tf.training.picture_settings import check_weights_file, torch_source

_VGG_REPEATS = {
    "vgg11": (1, 1, 2, 2, 2),
    "vgg13": (2, 2, 2, 2, 2),
    "vgg16": (2, 2, 3, 3, 3),
    "vgg19": (2, 2, 4, 4, 4),
}
_APPLICATIONS = {
    name.lower(): name
    for name in (
        *("ResNet50", "ResNet101", "ResNet152", "VGG16", "VGG19"),
        *("DenseNet121", "DenseNet169", "DenseNet201"),
    )
}
# Those that Keras has as well are built from here for PyTorch's weights alone.
_OURS: dict[str, Any] = {
    "resnet18": partial(convnets.shallow_resnet, blocks=(2, 2, 2, 2)),
    "resnet34": partial(convnets.shallow_resnet, blocks=(3, 4, 6, 3)),
    "resnet50": partial(convnets.deep_resnet, blocks=(3, 4, 6, 3)),
    "resnet101": partial(convnets.deep_resnet, blocks=(3, 4, 23, 3)),
    "resnet152": partial(convnets.deep_resnet, blocks=(3, 8, 36, 3)),
    **{
        name + variant: partial(convnets.vgg, repeats=repeats, batch_norm=bool(variant))
        for name, repeats in _VGG_REPEATS.items()
        for variant in ("", "-bn")
    },
    "densenet161": convnets.densenet161,
    "alexnet": convnets.alexnet,
    "googlenet": convnets.googlenet,
    "smallnet": convnets.smallnet,
}
_IMAGENET_MEAN, _IMAGENET_SPREAD = np.array([[0.485, 0.456, 0.406], [0.229, 0.224, 0.225]])
_CAFFE_MEAN = np.array([103.939, 116.779, 123.68])


def trunk(name: str, size: int, weights: str = "none") -> keras.Model:
    """The convolutional part, untrained, in the form that `weights` were trained in."""
    shape, from_torch = (size, size, 3), torch_source(name, weights)
    if name in _APPLICATIONS and not from_torch:
        return _application(name, shape, None)
    image = keras.Input(shape)
    network = keras.Model(image, _OURS[name](image), name=name)
    return torch_weights.as_in_torch(network) if from_torch else network


def starting_weights(name: str, size: int, weights: str) -> list[np.ndarray] | None:
    """Those of `trunk(name, size, weights)`: "imagenet", "hf:OWNER/NAME" or a file; else None."""
    check_weights_file(weights)
    if weights == "none":
        return None
    source = torch_source(name, weights)
    with _explained(
        f"{source or weights}: cannot be read",
        "check the file or the network, or give --weights none",
    ):
        if weights == "imagenet" and not source:
            # Keras redraws its bar even in a log.
            with nullcontext() if sys.stdout.isatty() else silenced():
                return _application(name, (size, size, 3), "imagenet").get_weights()
        tensors = torch_weights.read(source) if source else None
    network = trunk(name, size, weights)
    problem = f"{source or weights}: holds no weights of {name}"
    with _explained(problem, "give those of its convolutional part"), silenced():
        if tensors is None:
            network.load_weights(weights)
        else:
            torch_weights.assign(network, tensors)
    return network.get_weights()


@contextmanager
def _explained(problem: str, fix: str) -> Iterator[None]:
    try:
        yield
    except SclairError:
        raise
    except Exception as error:  # Keras, h5py and the downloaders each have their own kinds
        cause = str(error).strip().partition("\n")[0][:100]
        raise SclairError(f"{problem} ({cause}); {fix}") from error


def normalisation(name: str, weights: str) -> layers.Layer:
    """ImageNet's, as those weights expect it: Keras' ResNets and VGGs came from Caffe."""
    from_keras = weights != "none" and name in _APPLICATIONS and not torch_source(name, weights)
    if from_keras and not name.startswith("densenet"):
        return layers.Rescaling(255.0, (-_CAFFE_MEAN).tolist())
    offset = -_IMAGENET_MEAN / _IMAGENET_SPREAD
    return layers.Rescaling((1 / _IMAGENET_SPREAD).tolist(), offset.tolist())


def summarised(name: str, maps: Any) -> Any:
    """From the trunk's output to the vector that the network's last layer reads."""
    if name == "smallnet":
        return layers.Flatten()(maps)
    if not name.startswith(("vgg", "alexnet")):
        return layers.GlobalAveragePooling2D()(maps)
    hidden = layers.Dense(4096, activation="relu")(layers.Flatten()(maps))
    return layers.Dense(4096, activation="relu")(layers.Dropout(0.5)(hidden))


def _application(name: str, shape: tuple[int, ...], weights: str | None) -> keras.Model:
    build = getattr(applications, _APPLICATIONS[name])
    return build(include_top=False, weights=weights, input_shape=shape, name=name)

"""The convolutional parts of the image networks that keras.applications lacks."""

from collections.abc import Sequence
from typing import Any

from keras import layers

_VGG_FILTERS = (64, 128, 256, 512, 512)
_MOMENTUM = 0.9
# Filters of the 1x1 branch, before and in the two 3x3 branches, and after the pooling.
_INCEPTIONS = (
    ((64, 96, 128, 16, 32, 32), (128, 128, 192, 32, 96, 64)),
    (
        (192, 96, 208, 16, 48, 64),
        (160, 112, 224, 24, 64, 64),
        (128, 128, 256, 24, 64, 64),
        (112, 144, 288, 32, 64, 64),
        (256, 160, 320, 32, 128, 128),
    ),
    ((256, 160, 320, 32, 128, 128), (384, 192, 384, 48, 128, 128)),
)


def _activated(x: Any) -> Any:
    return layers.ReLU()(layers.BatchNormalization(momentum=_MOMENTUM)(x))


def _normalised(x: Any, filters: int, kernel: int, stride: int = 1) -> Any:
    x = layers.Conv2D(filters, kernel, stride, "same", use_bias=False)(x)
    return layers.BatchNormalization(momentum=_MOMENTUM)(x)


def _unit(x: Any, filters: int, kernel: int, stride: int = 1) -> Any:
    return layers.ReLU()(_normalised(x, filters, kernel, stride))


def _halved(x: Any) -> Any:
    return layers.MaxPooling2D(3, 2, "same")(x)


def shallow_resnet(x: Any, blocks: Sequence[int]) -> Any:
    """ResNet-18 and -34, whose blocks are two 3x3 convolutions."""
    x = _halved(_unit(x, 64, 7, 2))
    for filters, count in zip((64, 128, 256, 512), blocks, strict=True):
        for _ in range(count):
            stride = filters // x.shape[-1]
            residual = _normalised(_unit(x, filters, 3, stride), filters, 3)
            shortcut = x if stride == 1 else _normalised(x, filters, 1, stride)
            x = layers.ReLU()(layers.Add()([shortcut, residual]))
    return x


def deep_resnet(x: Any, blocks: Sequence[int]) -> Any:
    """ResNet-50 and deeper as torchvision has them: the stride is in the 3x3 convolution."""
    x = _halved(_unit(x, 64, 7, 2))
    for stage, (filters, count) in enumerate(zip((64, 128, 256, 512), blocks, strict=True)):
        for block in range(count):
            stride = 2 if stage and not block else 1
            narrow = _unit(_unit(x, filters, 1), filters, 3, stride)
            residual = _normalised(narrow, 4 * filters, 1)
            shortcut = x if block else _normalised(x, 4 * filters, 1, stride)
            x = layers.ReLU()(layers.Add()([shortcut, residual]))
    return x


def vgg(x: Any, repeats: Sequence[int], batch_norm: bool) -> Any:
    for filters, count in zip(_VGG_FILTERS, repeats, strict=True):
        for _ in range(count):
            x = layers.Conv2D(filters, 3, padding="same", kernel_initializer="he_normal")(x)
            x = _activated(x) if batch_norm else layers.ReLU()(x)
        x = layers.MaxPooling2D()(x)
    return x


def densenet161(x: Any) -> Any:
    """Keras' DenseNets all start with 64 filters; this one needs 96."""
    growth = 48
    x = _halved(_unit(x, 2 * growth, 7, 2))
    for stage, count in enumerate((6, 12, 36, 24)):
        if stage:
            x = layers.Conv2D(x.shape[-1] // 2, 1, use_bias=False)(_activated(x))
            x = layers.AveragePooling2D(2)(x)
        for _ in range(count):
            narrow = _unit(_activated(x), 4 * growth, 1)
            grown = layers.Conv2D(growth, 3, padding="same", use_bias=False)(narrow)
            x = layers.Concatenate()([x, grown])
    return _activated(x)


def alexnet(x: Any) -> Any:
    """The single-column one of Krizhevsky (2014), which ImAiR cites."""
    x = layers.Conv2D(64, 11, 4, activation="relu")(layers.ZeroPadding2D(2)(x))
    x = layers.Conv2D(192, 5, padding="same", activation="relu")(layers.MaxPooling2D(3, 2)(x))
    x = layers.MaxPooling2D(3, 2)(x)
    for filters in (384, 256, 256):
        x = layers.Conv2D(filters, 3, padding="same", activation="relu")(x)
    return layers.MaxPooling2D(3, 2)(x)


def googlenet(x: Any) -> Any:
    """As torchvision has it: batch normalisation, 3x3 in place of 5x5; no auxiliary heads."""
    x = _unit(_unit(_halved(_unit(x, 64, 7, 2)), 64, 1), 192, 3)
    for stage in _INCEPTIONS:
        x = _halved(x)
        for direct, before_first, first, before_second, second, pooled in stage:
            branches = [
                _unit(x, direct, 1),
                _unit(_unit(x, before_first, 1), first, 3),
                _unit(_unit(x, before_second, 1), second, 3),
                _unit(layers.MaxPooling2D(3, 1, "same")(x), pooled, 1),
            ]
            x = layers.Concatenate()(branches)
    return x


def smallnet(x: Any) -> Any:
    """Not in the paper: cheap enough to compare the encodings on one core."""
    for filters, stride in ((32, 2), (32, 1), (64, 2), (64, 1), (96, 2), (128, 2)):
        x = _unit(x, filters, 3, stride)
    return x

"""AdaBN (Li et al. 2016): normalise each layer with the target's statistics, not the source's.

A network without batch normalisation is treated as if each layer with weights had one before it,
which does nothing on the source. Its effect on the target is folded into that layer's weights.
"""

from collections.abc import Callable, Iterator
from typing import Any

import keras
import numpy as np
import tensorflow as tf
from keras import layers, ops

from sclair_edge import SclairError
from sclair_tf.adaptation.joint import Domains

_CHUNK = 64
_FLOOR = 0.01  # of a layer's mean variance; keeps a nearly dead channel from being blown up
_FOLDABLE = (layers.Conv1D, layers.Dense, layers.LSTM, layers.GRU, layers.SimpleRNN)

_Moments = tuple[np.ndarray, np.ndarray]


def renormalise(model: keras.Model, domains: Domains, strength: float) -> None:
    """Changes `model` layer by layer, each seeing the target through those already adapted."""
    candidates = list(_adaptable(model))
    norms = [layer for layer in candidates if isinstance(layer, layers.BatchNormalization)]
    for norm in norms:
        stored = norm.moving_mean.numpy(), norm.moving_variance.numpy()
        mean, variance = _blend(stored, _input_moments(model, norm, domains.target), strength)
        norm.moving_mean.assign(mean)
        norm.moving_variance.assign(variance)
    if not norms:
        on_source = [_input_moments(model, layer, domains.source) for layer in candidates]
        for layer, source in zip(candidates, on_source, strict=True):
            target = _blend(source, _input_moments(model, layer, domains.target), strength)
            floor = _FLOOR * source[1].mean() + 1e-12
            scale = np.sqrt((source[1] + floor) / (target[1] + floor))
            _fold(layer, scale, source[0] - scale * target[0])


def _adaptable(outer: Any) -> Iterator[Any]:
    """The layers that normalise or can be folded into, at any depth."""
    is_model = isinstance(outer, keras.Model)
    for layer in outer.layers if is_model else outer._flatten_layers(False, recursive=False):
        if not (isinstance(layer, layers.BatchNormalization) or _foldable(layer)):
            yield from _adaptable(layer)
        elif layer.built:
            yield layer


def _foldable(layer: Any) -> bool:
    layer = layer.forward_layer if isinstance(layer, layers.Bidirectional) else layer
    return isinstance(layer, _FOLDABLE) and layer.use_bias and getattr(layer, "groups", 1) == 1


def _blend(source: _Moments, target: _Moments, share: float) -> _Moments:
    return source[0] + share * (target[0] - source[0]), source[1] + share * (target[1] - source[1])


def _input_moments(model: keras.Model, layer: Any, features: np.ndarray) -> _Moments:
    """Mean and variance of each channel that enters `layer`, over letters and time."""
    reach = _entering(model, layer)
    count, total, squares = 0, np.zeros(1), np.zeros(1)
    for start in range(0, len(features), _CHUNK):
        rows = reach(features[start : start + _CHUNK])
        count += len(rows)
        total = total + rows.sum(axis=0, dtype=np.float64)
        squares = squares + np.square(rows).sum(axis=0, dtype=np.float64)
    mean = total / count
    return mean, np.maximum(squares / count - mean**2, 0)


def _entering(model: keras.Model, layer: Any) -> Callable[[np.ndarray], np.ndarray]:
    """From letters to what enters `layer`, as (rows, channels).

    The layer's call is watched, because one inside another has no `input` in the model's graph.
    """

    @tf.function(input_signature=[tf.TensorSpec(model.input_shape)], autograph=False)
    def watch(block: Any) -> Any:
        seen, call = [], layer.call

        def watched(inputs: Any, *arguments: Any, **keywords: Any) -> Any:
            channels_last = ops.moveaxis(inputs, getattr(layer, "axis", -1), -1)
            seen.append(ops.reshape(channels_last, (-1, channels_last.shape[-1])))
            return call(inputs, *arguments, **keywords)

        layer.call = watched
        try:
            model(block, training=False)
        finally:
            del layer.call
        if not seen:
            raise SclairError(f"{layer.name}: is never called, so AdaBN cannot adapt it; remove it")
        return ops.concatenate(seen)

    return lambda letters: np.asarray(watch(letters))


def _fold(layer: Any, scale: np.ndarray, shift: np.ndarray) -> None:
    """Make `layer` compute on x what it did on `scale * x + shift`; exact for valid padding."""
    if isinstance(layer, layers.Bidirectional):
        _fold(layer.forward_layer, scale, shift)
        _fold(layer.backward_layer, scale, shift)
        return
    kernel, *between, bias = layer.get_weights()
    added = (shift @ kernel).reshape(-1, bias.shape[-1]).sum(axis=0)
    if bias.ndim == 2:  # a GRU's second row is for its state
        added = np.stack([added, np.zeros_like(added)])
    layer.set_weights([kernel * scale[:, None], *between, bias + added])

"""AdaBN (Li et al. 2016): normalise each layer with the target's statistics, not the source's.

A network without batch normalisation is treated as if each layer with weights had one before it,
which does nothing on the source. Its effect on the target is folded into that layer's weights.
"""

from typing import Any

import keras
import numpy as np
from keras import layers

from sclair_tf.adaptation.joint import Domains
from sclair_tf.training.head import in_blocks

_CHUNK = 1024
_FLOOR = 0.01  # of a layer's mean variance; keeps a nearly dead channel from being blown up
_FOLDABLE = (layers.Conv1D, layers.Dense, layers.LSTM)

_Moments = tuple[np.ndarray, np.ndarray]


def renormalise(model: keras.Model, domains: Domains, strength: float) -> None:
    """Changes `model` layer by layer, each seeing the target through those already adapted."""
    norms = [layer for layer in model.layers if isinstance(layer, layers.BatchNormalization)]
    for norm in norms:
        stored = norm.moving_mean.numpy(), norm.moving_variance.numpy()
        mean, variance = _blend(stored, _input_moments(model, norm, domains.target), strength)
        norm.moving_mean.assign(mean)
        norm.moving_variance.assign(variance)
    if not norms:
        weighted = [layer for layer in model.layers if _foldable(layer)]
        on_source = [_input_moments(model, layer, domains.source) for layer in weighted]
        for layer, source in zip(weighted, on_source, strict=True):
            target = _blend(source, _input_moments(model, layer, domains.target), strength)
            floor = _FLOOR * source[1].mean() + 1e-12
            scale = np.sqrt((source[1] + floor) / (target[1] + floor))
            _fold(layer, scale, source[0] - scale * target[0])


def _foldable(layer: Any) -> bool:
    layer = layer.forward_layer if isinstance(layer, layers.Bidirectional) else layer
    return isinstance(layer, _FOLDABLE) and layer.use_bias


def _blend(source: _Moments, target: _Moments, share: float) -> _Moments:
    return source[0] + share * (target[0] - source[0]), source[1] + share * (target[1] - source[1])


def _input_moments(model: keras.Model, layer: Any, features: np.ndarray) -> _Moments:
    """Mean and variance of each channel that enters `layer`, over letters and time."""
    direct = layer.input is model.input
    reach = np.asarray if direct else in_blocks(keras.Model(model.input, layer.input))
    count, total, squares = 0, np.zeros(1), np.zeros(1)
    for start in range(0, len(features), _CHUNK):
        rows = reach(features[start : start + _CHUNK]).reshape(-1, layer.input.shape[-1])
        count += len(rows)
        total = total + rows.sum(axis=0, dtype=np.float64)
        squares = squares + np.square(rows).sum(axis=0, dtype=np.float64)
    mean = total / count
    return mean, np.maximum(squares / count - mean**2, 0)


def _fold(layer: Any, scale: np.ndarray, shift: np.ndarray) -> None:
    """Make `layer` compute on x what it did on `scale * x + shift`; exact for valid padding."""
    if isinstance(layer, layers.Bidirectional):
        _fold(layer.forward_layer, scale, shift)
        _fold(layer.backward_layer, scale, shift)
        return
    kernel, *between, bias = layer.get_weights()
    added = (shift @ kernel).reshape(-1, len(bias)).sum(axis=0)
    layer.set_weights([kernel * scale[:, None], *between, bias + added])

"""The five encoders of SCLAiR, section II-C, as classifiers of stock Keras layers."""

from dataclasses import dataclass, fields
from typing import Any

import keras
from keras import layers

from sclair_edge import SclairError
from sclair_edge.features.arm import PAPER_LENGTH
from sclair_tf.training.recipe import PAPER_ENCODERS

DROPOUT = 0.5
_POOL = 3


@dataclass(frozen=True)
class Shape:
    """filters, later_filters: of the convolutions before and after the pooling (N1 and N2)."""

    filters: int = 100
    later_filters: int = 160
    kernel: int = 10
    units: int = 256

    @classmethod
    def of(cls, keywords: dict[str, Any]) -> "Shape":
        known = [field.name for field in fields(cls)]
        for name, value in keywords.items():
            if name not in known:
                raise SclairError(f"{name}: is no size of this encoder; use {', '.join(known)}")
            if not isinstance(value, int) or value < 1:
                raise SclairError(f"{name} is {value}; give a whole number above 0")
        return cls(**keywords)


def build_classifier(
    encoder: str, classes: int, unit_head: bool = False, **sizes: int
) -> keras.Model:
    """A network of SCLAiR (Tripathi et al. 2022), untrained.

    From "paper" features (n, 155, 6) to a dict: "probabilities" (n, classes) and an "embedding" of
    unit length. encoder: "cnn", "lstm", "bilstm", "cnn-lstm" or "cnn-bilstm".
    unit_head: the head reads the embedding, as after contrastive training, not the raw vector.
    sizes: filters (100) and later_filters (160) around the pooling, kernel (10), LSTM units (256).

    >>> build_classifier("cnn-bilstm", 26, units=128)
    """
    if encoder not in PAPER_ENCODERS:
        raise SclairError(f"{encoder}: is no encoder of SCLAiR; use {', '.join(PAPER_ENCODERS)}")
    features = keras.Input((PAPER_LENGTH, 6), name="features")
    representation = _encode(features, encoder, Shape.of(sizes))
    return _with_head(features, representation, classes, unit_head, encoder.replace("-", "_"))


def _with_head(
    features: Any, representation: Any, classes: int, unit_head: bool, name: str
) -> keras.Model:
    embedding = layers.UnitNormalization(name="embedding")(representation)
    dropped = layers.Dropout(DROPOUT, name="dropout")(embedding if unit_head else representation)
    probabilities = layers.Dense(classes, activation="softmax", name="classifier")(dropped)
    outputs = {"probabilities": probabilities, "embedding": embedding}
    return keras.Model(features, outputs, name=name)


def _encode(steps: Any, encoder: str, shape: Shape) -> Any:
    if encoder.startswith("cnn"):
        steps = _two_convolutions(steps, shape.filters, shape.kernel, first=1)
        steps = layers.MaxPooling1D(_POOL, name="pool")(steps)
    if encoder == "cnn":
        steps = _two_convolutions(steps, shape.later_filters, shape.kernel, first=3)
        return layers.GlobalAveragePooling1D(name="average")(steps)
    lstm = layers.LSTM(shape.units, name="lstm")
    return (layers.Bidirectional(lstm, name="bilstm") if "bilstm" in encoder else lstm)(steps)


def _two_convolutions(steps: Any, filters: int, kernel: int, first: int) -> Any:
    if steps.shape[1] - 2 * (kernel - 1) < (_POOL if first == 1 else 1):
        raise SclairError(f"a kernel of {kernel} leaves nothing of a letter; give a shorter one")
    for number in (first, first + 1):
        steps = layers.Conv1D(filters, kernel, activation="relu", name=f"conv{number}")(steps)
    return steps

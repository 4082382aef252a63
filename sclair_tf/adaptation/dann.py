"""DANN (Ganin et al. 2016): the encoder learns to fool a network that tells the devices apart."""

from typing import Any

import keras
from keras import layers, ops

from sclair_tf.adaptation.joint import Step, Term
from sclair_tf.layers import GradientReversal

_GAMMA = 10


def schedule(progress: Any) -> Any:
    """From 0 to nearly 1, so that the encoder ignores the discriminator while that is poor."""
    return 2 / (1 + ops.exp(-_GAMMA * progress)) - 1


def term(model: keras.Model, strength: float) -> Term:
    width = model.output["embedding"].shape[-1]
    reverse = GradientReversal()
    discriminator = keras.Sequential(
        [
            keras.Input((width,)),
            layers.Rescaling(width**0.5),  # a unit vector's entries are too small to learn from
            layers.Dense(100, activation="relu"),
            layers.Dense(1),
        ]
    )

    def loss(step: Step) -> Any:
        weight = strength * schedule(step.progress)
        source = discriminator(reverse(step.source_embedding, weight))
        target = discriminator(reverse(step.target_embedding, weight))
        return (ops.mean(ops.softplus(source)) + ops.mean(ops.softplus(-target))) / 2

    return Term(loss, [discriminator])

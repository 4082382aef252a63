"""Keras losses: contrastive ones on (labels, projections), and CTC on (letters, logits)."""

from typing import Any

import keras
from keras import ops

_MASKED = -1e9


@keras.saving.register_keras_serializable("sclair")
class SupConLoss(keras.losses.Loss):
    """The supervised contrastive loss (Khosla et al. 2020): SCLAiR's equation 1.

    Called on (labels, projections), it gives the mean over the anchors that have a positive.
    labels: (n,) or (n, 1) integers, or (n, classes) one-hot. projections: (n, d), put on the unit
    sphere first unless `normalize` is false. A batch in which no label occurs twice gives 0.
    temperature: divides the similarities.

    >>> model.compile("adam", SupConLoss(temperature=0.1))
    """

    def __init__(self, temperature: float = 0.1, normalize: bool = True, **kwargs: Any) -> None:
        if not temperature > 0:
            raise ValueError(f"temperature must be above 0, not {temperature}")
        super().__init__(**kwargs)
        self.temperature = temperature
        self.normalize = normalize

    def call(self, labels: Any, projections: Any) -> Any:
        if len(projections.shape) != 2:
            raise ValueError(
                f"the projections have shape {tuple(projections.shape)}; "
                "give (n, d), with each view of a sample as a row of its own"
            )
        if self.normalize:
            squares = ops.sum(ops.square(projections), axis=1, keepdims=True)
            projections = projections * ops.rsqrt(ops.maximum(squares, 1e-12))
        logits = ops.matmul(projections, ops.transpose(projections)) / self.temperature
        if len(labels.shape) == 2 and labels.shape[1] not in (1, None):
            labels = ops.argmax(labels, axis=1)
        labels = ops.reshape(labels, (-1, 1))
        others = self._compared_with(logits)
        positives = ops.cast(ops.equal(labels, ops.transpose(labels)), logits.dtype) * others
        log_shares = ops.log_softmax(logits * others + _MASKED * (1 - others), axis=1)
        counts = ops.sum(positives, axis=1)
        per_anchor = -ops.sum(positives * log_shares, axis=1) / ops.maximum(counts, 1)
        # Keras averages over all n anchors; those without a positive must not dilute the mean.
        has_positive = ops.minimum(counts, 1)
        return per_anchor / ops.maximum(ops.mean(has_positive), 1e-9)

    def _compared_with(self, logits: Any) -> Any:
        """A(i) of equation 1 as a mask: every sample but the anchor."""
        return 1 - ops.eye(ops.shape(logits)[0], dtype=logits.dtype)

    def get_config(self) -> dict[str, Any]:
        own = {"temperature": self.temperature, "normalize": self.normalize}
        return {**super().get_config(), **own}


@keras.saving.register_keras_serializable("sclair")
class NPairsLoss(SupConLoss):
    """The loss of SCLAiR's scripts: `SupConLoss` with each sample among its own positives.

    It takes the same arguments and shapes; the scripts use a temperature of 0.05.
    It equals tensorflow-addons' `npairs_loss` on the projections' similarities over `temperature`.

    >>> model.compile("adam", NPairsLoss(temperature=0.05))
    """

    def _compared_with(self, logits: Any) -> Any:
        return ops.ones_like(logits)


@keras.saving.register_keras_serializable("sclair")
class CTCLoss(keras.losses.Loss):
    """Connectionist temporal classification (Graves et al. 2006), for the stream model's "logits".

    letters: (n, most) indices, padded with -1. logits: (n, frames, labels + 1), with the blank
    last; Keras's own `CTC` has it first. It does not say when a letter is due, so a long training
    makes the model late. `sclair train` does.

    >>> keras.Model(model.input, model.output["logits"]).compile("adam", CTCLoss())
    """

    def call(self, letters: Any, logits: Any) -> Any:
        letters = ops.cast(letters, "int32")
        lengths = ops.sum(ops.cast(letters >= 0, "int32"), axis=1)
        frames = ops.ones_like(lengths) * ops.shape(logits)[1]
        return ops.ctc_loss(letters + 1, ops.roll(logits, 1, axis=-1), lengths, frames)

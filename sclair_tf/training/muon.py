"""Muon (Jordan et al., 2024) for convolutions, which Keras's own Muon leaves to AdamW."""

from typing import Any

import keras
from keras import ops

_MOMENTUM = 0.9
_NEWTON_SCHULZ = (3.4445, -4.775, 2.0315)
_ITERATIONS = 5
_STEP_RMS = 0.4  # of a kernel's change, in learning rates


def orthogonalised(matrix: Any) -> Any:
    """The same singular vectors, with every singular value that is not tiny brought near 1."""
    a, b, c = _NEWTON_SCHULZ
    matrix = matrix / (ops.sqrt(ops.sum(ops.square(matrix))) + 1e-7)
    for _ in range(_ITERATIONS):
        gram = ops.transpose(matrix) @ matrix
        matrix = a * matrix + matrix @ (b * gram + c * gram @ gram)
    return matrix


class ConvolutionMuon(keras.optimizers.AdamW):
    """Moves a convolution's kernel as far in rare directions as in common ones; AdamW elsewhere."""

    @staticmethod
    def takes(variable: Any) -> bool:
        return len(variable.shape) == 4

    def build(self, variables: Any) -> None:
        if self.built:
            return
        super().build(variables)
        self.kernel_momenta = {
            kernel.value.ref(): self.add_variable_from_reference(kernel, "kernel_momentum")
            for kernel in variables
            if self.takes(kernel)
        }

    def update_step(self, gradient: Any, variable: Any, learning_rate: Any) -> None:
        if not self.takes(variable):
            super().update_step(gradient, variable, learning_rate)
            return
        momentum = self.kernel_momenta[variable.ref()]
        self.assign(momentum, _MOMENTUM * momentum + gradient)
        ahead = ops.reshape(gradient + _MOMENTUM * momentum, (-1, variable.shape[-1]))
        size = learning_rate * _STEP_RMS * max(ahead.shape) ** 0.5
        self.assign_sub(variable, size * ops.reshape(orthogonalised(ahead), variable.shape))

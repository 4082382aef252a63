"""Following the wrist's orientation through a movement. Leading axes are a batch."""

import numpy as np

TINY = 1e-9
# v @ _CROSS is the flattened matrix of "v ×".
_CROSS = np.array(
    [[0, 0, 0, 0, 0, -1, 0, 1, 0], [0, 0, 1, 0, 0, 0, -1, 0, 0], [0, -1, 0, 1, 0, 0, 0, 0, 0]],
    dtype=np.float32,
)
_IDENTITY = np.eye(3, dtype=np.float32)


def norm(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(np.einsum("...i,...i->...", vectors, vectors))


def unit(vectors: np.ndarray) -> np.ndarray:
    """Scaled to length 1; a zero vector stays zero."""
    return vectors / (norm(vectors)[..., None] + TINY)


def cross_matrices(vectors: np.ndarray) -> np.ndarray:
    return (vectors.reshape(-1, 3) @ _CROSS).reshape(*vectors.shape, 3)


def rotation_matrices(rotation_vectors: np.ndarray) -> np.ndarray:
    """Rodrigues' formula: (..., 3) axis times angle to (..., 3, 3)."""
    angle = norm(rotation_vectors)[..., None, None] + TINY
    cross = cross_matrices(rotation_vectors) / angle
    return _IDENTITY + np.sin(angle) * cross + (1 - np.cos(angle)) * (cross @ cross)


def rotate(rotations: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    return np.einsum("...ij,...j->...i", rotations, vectors)


def integrate_gyro(turns: np.ndarray) -> np.ndarray:
    """The orientation in the middle of each step, in the device's frame at the first.

    turns: (..., steps, 3), rotation rate times the step's duration. Returns (..., steps, 3, 3).
    """
    between_middles = np.zeros_like(turns)
    between_middles[..., 1:, :] = (turns[..., 1:, :] + turns[..., :-1, :]) / 2
    chain = rotation_matrices(between_middles)
    # A running product by doubling: log2(steps) array operations instead of one a step.
    span = 1
    while span < turns.shape[-2]:
        chain[..., span:, :, :] = chain[..., :-span, :, :] @ chain[..., span:, :, :]
        span *= 2
    return chain


def writer_basis(forward: np.ndarray, up: np.ndarray) -> np.ndarray:
    """Rows forward, right and up, with up made square to forward: (..., 3, 3)."""
    forward = unit(forward)
    crossing = cross_matrices(forward)
    right = unit(rotate(crossing, up))
    return np.stack([forward, right, -rotate(crossing, right)], axis=-2)

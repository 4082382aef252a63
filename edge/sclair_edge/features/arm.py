"""What a model sees of a letter. Training and recognition both come through here.

A batch of letters is `samples` (n, longest, 6) at 62 Hz, zero-padded, and `lengths` (n,).
The NumPy code is the reference for the arm features, and runs where the C extension was not built.
"""

from collections.abc import Callable, Sequence

import numpy as np

from sclair_edge.features import compiled
from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE

PAPER_LENGTH = 155
ARM_STEPS = 64
ARM_LIMIT = 4.0  # clipping here keeps the int8 input's steps fine
REST_SHARE = 0.15  # of the peak rotation rate; below it a letter has not begun, or is over
MARGIN = 6  # samples of that rest kept on either side
LEAST_POWER = 1e-6  # keeps a vector that never changes from being scaled up
_EVEN_SHARES = np.arange(ARM_STEPS + 1) / ARM_STEPS

compiled.configure(
    rate=RATE,
    limit=ARM_LIMIT,
    rest_share=REST_SHARE,
    margin=MARGIN,
    least_power=LEAST_POWER,
    tiny=geometry.TINY,
)


def pad(letters: Sequence[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Letters of different lengths as a batch."""
    lengths = [len(letter) for letter in letters]
    samples = np.zeros((len(lengths), max(lengths), 6), np.float32)
    for row, letter in enumerate(letters):
        samples[row, : len(letter)] = letter
    return samples, np.array(lengths)


def paper_features(samples: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Cut or zero-pad to 155 samples, then z-score each channel: (n, 155, 6)."""
    fixed = np.zeros((len(lengths), PAPER_LENGTH, 6))
    fixed[:, : samples.shape[1]] = samples[:, :PAPER_LENGTH]
    fixed -= fixed.mean(axis=1, keepdims=True)
    return (fixed / np.maximum(fixed.std(axis=1, keepdims=True), 1e-9)).astype(np.float32)


def _spans(samples: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Each letter's start and end, without rest around it: (n, 2)."""
    if compiled.takes(samples):
        return compiled.spans(samples, lengths)
    power = np.einsum("nsi,nsi->ns", samples[..., 3:], samples[..., 3:])
    moving = power >= REST_SHARE**2 * power.max(axis=1, keepdims=True)
    start = np.maximum(moving.argmax(axis=1) - MARGIN, 0)
    end = np.minimum(samples.shape[1] - moving[:, ::-1].argmax(axis=1) + MARGIN, lengths)
    return np.column_stack([start, end])


def step_edges(samples: np.ndarray, lengths: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Where, in samples, `shares` of each letter's time have passed, without rest around it."""
    start, end = _spans(samples, lengths).T
    return start[:, None] + shares * (end - start)[:, None]


def step_sums(samples: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """The sum of the samples between neighbouring edges, splitting those that an edge cuts."""
    if compiled.takes(samples):
        return compiled.step_sums(samples, edges)
    rows = np.arange(len(samples))[:, None]
    whole = np.minimum(edges.astype(np.intp), samples.shape[1] - 1)
    totals = np.cumsum(samples, axis=1, dtype=np.float64)[rows, whole]
    totals += (edges - whole - 1)[..., None] * samples[rows, whole]
    return totals[:, 1:] - totals[:, :-1]


def arm_vectors(steps: np.ndarray, seconds: np.ndarray) -> np.ndarray:
    """Linear acceleration, rotation rate, velocity and forearm direction in the writer's basis.

    steps: (n, steps, 6) mean samples. seconds: (n, steps) durations. Returns (n, steps, 4, 3).
    """
    if compiled.takes(steps):
        return compiled.arm_vectors(steps, seconds)
    seconds = seconds[..., None]
    orientation = geometry.integrate_gyro(steps[..., 3:] * seconds)
    vectors = np.empty((*steps.shape[:2], 4, 3), steps.dtype)
    vectors[:, :, :2] = steps.reshape(*steps.shape[:2], 2, 3) @ orientation.swapaxes(-1, -2)
    gravity = (vectors[:, :, 0] * seconds).sum(axis=1) / seconds.sum(axis=1)
    vectors[:, :, 0] -= gravity[:, None]
    vectors[:, :, 2] = np.cumsum(vectors[:, :, 0] * seconds, axis=1)
    vectors[:, :, 3] = -orientation[..., 0]
    basis = geometry.writer_basis(vectors[:, :, 3].sum(axis=1), gravity)
    return (vectors.reshape(len(steps), -1, 3) @ basis.swapaxes(-1, -2)).reshape(vectors.shape)


def standardise(vectors: np.ndarray) -> np.ndarray:
    """Smooth, centre each channel and scale each vector by one RMS, which keeps proportions."""
    if compiled.takes(vectors):
        return compiled.standardise(vectors)
    smooth = 2 * vectors
    smooth[:, 1:] += vectors[:, :-1]
    smooth[:, :-1] += vectors[:, 1:]
    smooth[:, 0] += vectors[:, 0]
    smooth[:, -1] += vectors[:, -1]
    smooth -= smooth.mean(axis=1, keepdims=True)
    power = np.einsum("nsvi,nsvi->nv", smooth, smooth) / (3 * smooth.shape[1])
    smooth /= np.sqrt(power + LEAST_POWER)[:, None, :, None]
    return np.clip(smooth, -ARM_LIMIT, ARM_LIMIT).reshape(*smooth.shape[:2], 12).astype(np.float32)


def arm_features(samples: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The letter as the writer would see it, however the band is rolled: (n, 64, 12)."""
    if compiled.takes(samples):
        return compiled.arm_features(samples, lengths, ARM_STEPS)
    edges = step_edges(samples, lengths, _EVEN_SHARES)
    widths = edges[:, 1:] - edges[:, :-1]
    steps = step_sums(samples, edges) / widths[..., None]
    return standardise(arm_vectors(steps, widths / RATE))


FEATURE_SETS: dict[str, Callable[[np.ndarray, np.ndarray], np.ndarray]] = {
    "paper": paper_features,
    "arm": arm_features,
}

"""aeon's MiniRocket and 1-NN DTW on the paper's features.

A fitted peer is the arrays that it needs to read a letter, so their bytes are its size.
"""

import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from aeon.classification.distance_based import KNeighborsTimeSeriesClassifier
from aeon.transformations.collection.convolution_based import MiniRocket
from numba import NumbaTypeSafetyWarning
from sklearn.preprocessing import StandardScaler

from experiments.benchmark.entrants import SEED
from experiments.benchmark.ridge import fit_ridge
from sclair_edge.features.arm import PAPER_LENGTH
from sclair_tf._progress import progress_bar
from sclair_tf.data import Letters

DTW_TAKES = 2  # of each letter by each training writer
DTW_SCORED = 500  # letters of each test set
_KERNEL_PARTS = ("channel_counts", "channels", "dilations", "dilation_counts", "thresholds")

Arrays = dict[str, np.ndarray]
Classifier = Callable[[np.ndarray], np.ndarray]


class Peer(NamedTuple):
    """fit: letters and threads to arrays, and the settings that are worth recording.

    open: arrays and threads to a function from (n, 155, 6) features to (n,) label indices.
    scored: at most so many letters of a test set, or all.
    """

    fit: Callable[[Letters, int], tuple[Arrays, dict[str, Any]]]
    open: Callable[[Arrays, int], Classifier]
    scored: int | None = None


def _series(features: np.ndarray) -> np.ndarray:
    """aeon wants the channels before the time."""
    return np.ascontiguousarray(features.swapaxes(1, 2), np.float32)


def _noise() -> np.ndarray:
    return np.random.default_rng(SEED).normal(size=(2, 6, PAPER_LENGTH))


def compile_kernels() -> None:
    """Numba compiles on first use, which is no part of training."""
    MiniRocket(random_state=SEED).fit_transform(_noise())


def fit_minirocket(letters: Letters, threads: int) -> tuple[Arrays, dict[str, Any]]:
    """The steps of `MiniRocketClassifier`, with the scaler folded into the weights."""
    rocket = MiniRocket(n_jobs=threads, random_state=SEED)
    scaler = StandardScaler(with_mean=False, copy=False)
    with progress_bar(
        desc="kernels, then ridge", total=2, unit="stage", delay=1, leave=False
    ) as bar:
        features = scaler.fit_transform(rocket.fit_transform(_series(letters.paper)))
        bar.update()
        ridge = fit_ridge(features, letters.y, len(letters.labels))
    arrays = {
        **dict(zip(_KERNEL_PARTS, rocket.parameters, strict=True)),
        "weights": (ridge.weights / scaler.scale_[:, None]).astype(np.float32),
        "bias": ridge.bias.astype(np.float32),
    }
    return arrays, {"features": features.shape[1], "penalty": ridge.penalty}


def open_minirocket(arrays: Arrays, threads: int) -> Classifier:
    # aeon transforms only once it has been fitted, on whatever has the right shape.
    rocket = MiniRocket(n_jobs=threads, random_state=SEED).fit(_noise())
    rocket.parameters = tuple(arrays[part] for part in _KERNEL_PARTS)
    weights, bias = arrays["weights"], arrays["bias"]
    return lambda features: (rocket.transform(_series(features)) @ weights + bias).argmax(axis=1)


def some_takes(letters: Letters, takes: int) -> Letters:
    """So many of each writer's takes of each letter, at random."""
    order = np.random.default_rng(SEED).permutation(len(letters))
    groups: dict[tuple[str, int], list[int]] = {}
    for row in order:
        groups.setdefault((letters.writers[row], letters.y[row]), []).append(row)
    return letters[np.sort([row for rows in groups.values() for row in rows[:takes]])]


def fit_dtw(letters: Letters, _: int) -> tuple[Arrays, dict[str, Any]]:
    kept = some_takes(letters, DTW_TAKES)
    arrays = {"references": _series(kept.paper), "y": kept.y.astype(np.uint8)}
    return arrays, {"references": len(kept)}


def open_dtw(arrays: Arrays, threads: int) -> Classifier:
    warnings.simplefilter("ignore", NumbaTypeSafetyWarning)  # about aeon's own loop counter
    y = arrays["y"]
    nearest = KNeighborsTimeSeriesClassifier(n_jobs=threads).fit(arrays["references"], y)
    # `predict` goes a letter at a time, which leaves all threads but one idle.
    return lambda features: y[nearest.kneighbors(_series(features), return_distance=False)[:, 0]]


PEERS = {
    "minirocket": Peer(fit_minirocket, open_minirocket),
    "dtw": Peer(fit_dtw, open_dtw, DTW_SCORED),
}

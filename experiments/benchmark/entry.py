"""One entrant's process: train it in an empty folder, score it, and leave its result there.

It may use every core. Its training time covers loading the letters and TensorFlow's start, but not
the export, the scoring or Numba's compilation. "Cores busy" is processor time over wall time.
"""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Lock
from typing import Any

import numpy as np

from experiments.benchmark import state
from experiments.benchmark.entrants import ENTRANTS, SEED, TRAINING, UNSEEN_DEVICE, UNSEEN_WRITERS
from experiments.benchmark.networks import Network, train_ours, train_papers
from experiments.runner import machine
from experiments.shipped.stopwatch import Stopwatch
from sclair_edge.models.description import ModelInfo
from sclair_edge.models.model import Model
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf._progress import progress_bar
from sclair_tf.evaluation import evaluate

_BLOCK = 50
_KEPT = ("accuracy", "letters", "recovered_accuracy", "recovered_letters", "per_writer")


def scores(
    classify: Callable[[np.ndarray], np.ndarray],
    info: ModelInfo,
    threads: int = 1,
    most: int | None = None,
) -> dict[str, Any]:
    """classify: from features to label indices. most: letters drawn from a test set, or all."""

    def predict(features: np.ndarray) -> dict[str, np.ndarray]:
        blocks = [features[start : start + _BLOCK] for start in range(0, len(features), _BLOCK)]
        with ThreadPoolExecutor(threads) as pool:
            answers = pool.map(classify, blocks) if threads > 1 else map(classify, blocks)
            labels = list(progress_bar(answers, "scoring", len(blocks), leave=False, unit="block"))
        return {"probabilities": np.eye(len(info.labels))[np.concatenate(labels)]}

    results = {}
    for name in (UNSEEN_WRITERS, UNSEEN_DEVICE):
        letters = data.load(name)
        rows = np.sort(np.random.default_rng(SEED).permutation(len(letters))[:most])
        figures = evaluate(predict, info, letters[rows])
        results[name] = {**{key: figures[key] for key in _KEPT}, "of_letters": len(letters)}
    return results


def _enter_network(network: Network, folder: Path) -> dict[str, Any]:
    def classify(features: np.ndarray) -> np.ndarray:
        # An interpreter serves one thread, and opening one redirects standard error for a moment.
        with opening:
            model = Model(network.content)
        return model.predict(features)["probabilities"].argmax(axis=1)

    opening, info = Lock(), Model(network.content).info
    atomic.write_bytes(folder / state.TFLITE, network.content)
    return {
        "precision": network.precision,
        "bytes": len(network.content),
        "settings": info.recipe,
        "training": network.cost,
        "scores": scores(classify, info, machine.cores()),
    }


def _enter_peer(name: str, folder: Path) -> dict[str, Any]:
    from experiments.benchmark.peers import PEERS, compile_kernels

    peer, threads = PEERS[name], machine.cores()
    if name == "minirocket":
        compile_kernels()
    watch = Stopwatch()
    letters = data.load(TRAINING)
    arrays, settings = peer.fit(letters, threads)
    cost = watch.cost()
    state.save_arrays(folder, arrays)
    info = ModelInfo(letters.labels, "paper", letters.writer_names)
    return {
        "precision": "float32",
        "bytes": sum(array.nbytes for array in arrays.values()),
        "settings": settings,
        "training": cost,
        "scores": scores(peer.open(arrays, threads), info, most=peer.scored),
    }


def enter(name: str, folder: Path) -> None:
    family = ENTRANTS[name].family
    if family == "aeon":
        result = _enter_peer(name, folder)
    elif family == "paper":
        result = _enter_network(train_papers(name, folder), folder)
    else:
        result = _enter_network(train_ours(name == "letters-tiny", folder), folder)
    atomic.write_json(folder / state.RESULT, {**result, "machine": machine.describe()})


if __name__ == "__main__":
    enter(sys.argv[1], Path(sys.argv[2]))

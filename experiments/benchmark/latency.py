"""The last process: every trained entrant, from one letter's raw samples to its label.

Features are included. The call is `Model.read` and an argmax, or aeon's public `transform` or
`kneighbors`. "Interpreter alone" is LiteRT's `invoke`, without quantisation or copying.
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
from ai_edge_litert.interpreter import Interpreter

from experiments.benchmark import state
from experiments.benchmark.entrants import ENTRANTS, SEED, UNSEEN_WRITERS
from experiments.benchmark.timing import Call, interleaved
from experiments.runner import machine
from sclair_edge.features.arm import pad, paper_features
from sclair_edge.features.sets import features_of
from sclair_edge.models.model import Model
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf.quiet import silenced

_LETTERS = 1000


def _interpreter_alone(model: Model, signal: np.ndarray) -> Call:
    with silenced():
        interpreter = Interpreter(model_content=model.content, num_threads=1)
        interpreter.allocate_tensors()
    features = features_of(model.info.features, *pad([signal]))
    interpreter.set_tensor(model.input["index"], model.quantise(features))
    return lambda _: interpreter.invoke()


def _network_calls(folder: Path, signal: np.ndarray) -> dict[str, Call]:
    model = Model(folder / state.TFLITE)

    def label(signal: np.ndarray) -> str:
        return model.info.labels[model.read([signal])["probabilities"].argmax()]

    calls: dict[str, Call] = {"whole": label, "interpreter": _interpreter_alone(model, signal)}
    return calls


def _peer_calls(name: str, folder: Path, labels: tuple[str, ...]) -> dict[str, Call]:
    from experiments.benchmark.peers import PEERS

    classify = PEERS[name].open(state.load_arrays(folder), 1)
    return {"whole": lambda signal: labels[classify(paper_features(*pad([signal])))[0]]}


def measure(runs: Path) -> dict[str, Any]:
    letters = data.load(UNSEEN_WRITERS)
    rows = np.random.default_rng(SEED).permutation(len(letters))[:_LETTERS]
    signals = [letters.signal(row) for row in rows]
    calls: dict[tuple[str, str], Call] = {}
    for name in state.results(runs):
        if ENTRANTS[name].family == "aeon":
            ways = _peer_calls(name, runs / name, letters.labels)
        else:
            ways = _network_calls(runs / name, signals[0])
        calls |= {(name, way): call for way, call in ways.items()}
    entrants: dict[str, dict[str, Any]] = {}
    for (name, way), figures in interleaved(calls, signals).items():
        entrants.setdefault(name, {})[way] = figures
    return {"machine": machine.describe(), "entrants": entrants}


if __name__ == "__main__":
    atomic.write_json(Path(sys.argv[1], state.LATENCY), measure(Path(sys.argv[1])))

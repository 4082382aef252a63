"""What a run keeps between its processes: a folder for each entrant, whose result comes last."""

import json
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from experiments.benchmark.entrants import ENTRANTS
from sclair_edge.system import atomic

RESULT, TFLITE, LATENCY = "result.json", "model.tflite", "latency.json"
_ARRAYS, _FINISHED = "arrays.npz", "finished"


def results(runs: Path) -> dict[str, dict[str, Any]]:
    paths = {name: runs / name / RESULT for name in ENTRANTS}
    return {name: json.loads(path.read_text()) for name, path in paths.items() if path.exists()}


def begin(runs: Path, only: Sequence[str] | None) -> list[str]:
    """The entrants to train now. Their folders go, so that no training resumes half way."""
    if only is None:
        done = {} if (runs / _FINISHED).exists() else results(runs)
        only = [name for name in ENTRANTS if name not in done]
    names = [name for name in ENTRANTS if name in only]
    for name in names:
        if (runs / name).exists():
            shutil.rmtree(runs / name)
    (runs / _FINISHED).unlink(missing_ok=True)
    return names


def finish(runs: Path) -> None:
    """After a complete run, the next one starts over."""
    if len(results(runs)) == len(ENTRANTS):
        atomic.write_bytes(runs / _FINISHED, b"")


def save_arrays(folder: Path, arrays: dict[str, Any]) -> None:
    with atomic.replacing(folder / _ARRAYS) as draft:
        np.savez(draft, **arrays)


def load_arrays(folder: Path) -> dict[str, np.ndarray]:
    with np.load(folder / _ARRAYS, allow_pickle=False) as stored:
        return dict(stored)

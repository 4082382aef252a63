"""The optional C extension's side of arm.py: arrays as it wants them, and room for results."""

import importlib
from types import ModuleType
from typing import Any

import numpy as np


def _load() -> ModuleType | None:
    try:
        return importlib.import_module("sclair_edge._arm")
    except ImportError:
        return None


_extension: Any = _load()
_FLOAT32 = np.dtype(np.float32)


def in_use() -> bool:
    """Whether the extension was built. Without it NumPy computes the same features."""
    return _extension is not None


def configure(**constants: float) -> None:
    if in_use():
        _extension.configure(**constants)


def takes(array: np.ndarray) -> bool:
    """It reads float32, as `pad` gives; NumPy keeps the precision of anything else."""
    return _extension is not None and array.dtype == _FLOAT32 and array.flags.aligned


def spans(samples: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    out = np.empty((len(samples), 2), np.int32)
    _extension.spans(np.ascontiguousarray(samples), np.ascontiguousarray(lengths, np.int64), out)
    return out


def step_sums(samples: np.ndarray, edges: np.ndarray) -> np.ndarray:
    edges = _for_each_letter(edges, len(samples))
    out = np.empty((len(samples), edges.shape[1] - 1, 6))
    _extension.step_sums(np.ascontiguousarray(samples), edges, out)
    return out


def arm_vectors(steps: np.ndarray, seconds: np.ndarray) -> np.ndarray:
    out = np.empty((*steps.shape[:2], 4, 3), _FLOAT32)
    _extension.arm_vectors(np.ascontiguousarray(steps), _for_each_letter(seconds, len(steps)), out)
    return out


def standardise(vectors: np.ndarray) -> np.ndarray:
    out = np.empty((*vectors.shape[:2], 12), _FLOAT32)
    _extension.standardise(np.ascontiguousarray(vectors), out)
    return out


def arm_features(samples: np.ndarray, lengths: np.ndarray, steps: int) -> np.ndarray:
    out = np.empty((len(samples), steps, 12), _FLOAT32)
    lengths = np.ascontiguousarray(lengths, np.int64)
    _extension.arm_features(np.ascontiguousarray(samples), lengths, out)
    return out


def track(samples: np.ndarray, before: np.ndarray, settings: np.ndarray) -> np.ndarray:
    out = np.empty((*samples.shape[:2], 15), _FLOAT32)
    _extension.track(np.ascontiguousarray(samples), np.ascontiguousarray(before), settings, out)
    return out


def in_arm_basis(tracked: np.ndarray) -> np.ndarray:
    out = np.empty((*tracked.shape[:-2], 13), _FLOAT32)
    if out.size:
        rows = np.ascontiguousarray(tracked).reshape(1, -1, 15)
        _extension.in_arm_basis(rows, out.reshape(1, -1, 13))
    return out


def lever(tracked: np.ndarray, leak: float) -> np.ndarray:
    out = np.empty((*tracked.shape[:-2], 3), _FLOAT32)
    rows = np.ascontiguousarray(tracked).reshape(-1, 15)
    _extension.lever(rows, np.array([leak]), out.reshape(-1, 3))
    return out


def _for_each_letter(rows: np.ndarray, count: int) -> np.ndarray:
    """One row may stand for all, as it does in NumPy."""
    return np.ascontiguousarray(np.broadcast_to(rows, (count, rows.shape[-1])), np.float64)

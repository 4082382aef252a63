"""A label's takes as a model embeds them, and as a profile's file holds them."""

from __future__ import annotations

import base64
from typing import Any, NamedTuple

import numpy as np

from sclair_edge.motion.geometry import unit


class Takes(NamedTuple):
    """The model's outputs, a row for each take. embeddings: int8. probabilities: uint8, of 255."""

    embeddings: np.ndarray
    probabilities: np.ndarray

    @classmethod
    def of(cls, embeddings: np.ndarray, probabilities: np.ndarray) -> Takes:
        # Only an embedding's direction matters, so each may use the whole range.
        peaks = np.maximum(np.abs(embeddings).max(axis=1, keepdims=True), 1e-12)
        return cls(
            np.rint(embeddings / peaks * 127).astype(np.int8),
            np.rint(probabilities.clip(0, 1) * 255).astype(np.uint8),
        )

    def followed_by(self, others: Takes) -> Takes:
        return Takes(*map(np.vstack, zip(self, others, strict=True)))

    @property
    def directions(self) -> np.ndarray:
        return unit(self.embeddings.astype(np.float64))

    @property
    def centre(self) -> np.ndarray:
        return unit(self.directions.mean(axis=0))

    @property
    def readings(self) -> np.ndarray:
        return self.probabilities / 255


def _encoded(rows: np.ndarray) -> list[str]:
    return [base64.b64encode(row.tobytes()).decode() for row in rows]


def to_json(takes: dict[str, Takes]) -> dict[str, Any]:
    return {
        label: dict(zip(own._fields, map(_encoded, own), strict=True))
        for label, own in takes.items()
    }


def _decoded(rows: list[str], kind: type) -> np.ndarray:
    return np.stack([np.frombuffer(base64.b64decode(row, validate=True), kind) for row in rows])


def from_json(stored: dict[str, Any]) -> dict[str, Takes]:
    takes = {
        label: Takes(_decoded(own["embeddings"], np.int8), _decoded(own["probabilities"], np.uint8))
        for label, own in stored.items()
    }
    if any(len(own.embeddings) != len(own.probabilities) for own in takes.values()):
        raise ValueError("half a take")
    return takes

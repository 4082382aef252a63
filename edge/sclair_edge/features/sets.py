"""Every feature set by name. Images are too large to keep, so they are drawn when looked at."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from sclair_edge.contour.features import VECTOR_SETS, faded_images
from sclair_edge.features.arm import FEATURE_SETS, PAPER_LENGTH
from sclair_edge.features.causal import CAUSAL
from sclair_edge.features.imaging import ENCODINGS, sensor_images

IMAGE_SIZES = range(16, PAPER_LENGTH + 1)
_ARRAY_SETS: dict[str, Callable[..., np.ndarray]] = {**FEATURE_SETS, **VECTOR_SETS}


class PictureSet(NamedTuple):
    """source: the feature set whose batches `draw` turns into images."""

    source: str
    draw: Callable[[np.ndarray], np.ndarray]


def picture_set(name: str) -> PictureSet | None:
    """For names such as "gadf-155", "gadf-155-channel" and "contour-blend-image"."""
    stem, _, last = name.rpartition("-")
    if stem in VECTOR_SETS and last == "image":
        return PictureSet(stem, faded_images)
    kind, _, size = (stem if last == "channel" else name).partition("-")
    if kind in ENCODINGS and size in map(str, IMAGE_SIZES):
        draw = partial(sensor_images, kind=kind, size=int(size), per_channel=last == "channel")
        return PictureSet("paper", draw)
    return None


def is_feature_set(name: str) -> bool:
    return name in (*_ARRAY_SETS, CAUSAL) or picture_set(str(name)) is not None


def features_of(name: str, samples: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """A few letters in any feature set."""
    if pictures := picture_set(name):
        return pictures.draw(_ARRAY_SETS[pictures.source](samples, lengths))
    return _ARRAY_SETS[name](samples, lengths)


@dataclass(frozen=True)
class Pictures:
    """Stands in for an array of images: choosing rows is free, and `np.asarray` draws them."""

    source: np.ndarray
    draw: Callable[[np.ndarray], np.ndarray]

    def __len__(self) -> int:
        return len(self.source)

    def __getitem__(self, rows: int | slice | np.ndarray) -> Pictures | np.ndarray:
        if isinstance(rows, int | np.integer):
            return self.draw(self.source[rows][None])[0]
        return Pictures(self.source[rows], self.draw)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.asarray(self.draw(self.source), dtype)

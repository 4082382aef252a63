"""A set of labelled letters in memory."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import cast

import numpy as np

from sclair_edge import Recording, SclairError
from sclair_edge.features.arm import pad, paper_features
from sclair_edge.features.sets import Pictures, features_of, picture_set
from sclair_edge.motion.resample import RATE

_PER_LETTER = ("y", "writers", "lengths", "recovered", "paper")
_BLOCK = 512


@dataclass(frozen=True, eq=False)
class Letters:
    """n letters, each writer's takes in the order they were stored.

    y: (n,) indices into `labels`. writers: (n,) names, such as "band/12".
    samples: (n, longest, 6) at 62 Hz in m/s² and rad/s, zero after `lengths` (n,).
    recovered: (n,) true where those units are measured, false where they are estimated.
    paper: (n, 155, 6), the paper's features; for a published set, its own arrays.
    mountings: for each writer of a folder of recordings, the axes that were turned into ours.
    """

    name: str
    labels: tuple[str, ...]
    y: np.ndarray
    writers: np.ndarray
    samples: np.ndarray
    lengths: np.ndarray
    recovered: np.ndarray
    paper: np.ndarray
    mountings: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(
        cls, name: str, signals: Sequence[np.ndarray], labels: Sequence[str], writers: Sequence[str]
    ) -> Letters:
        """From (n, 6) samples at 62 Hz in our axes, each with its label and its writer."""
        samples, lengths = pad(signals)
        names, y = np.unique(labels, return_inverse=True)
        recovered, paper = np.ones(len(y), bool), paper_features(samples, lengths)
        return cls(
            name, tuple(names.tolist()), y, np.array(writers), samples, lengths, recovered, paper
        )

    def __len__(self) -> int:
        return len(self.y)

    def __getitem__(self, rows: np.ndarray | slice) -> Letters:
        chosen = {name: getattr(self, name)[rows] for name in ("samples", *_PER_LETTER)}
        return replace(self, **chosen)

    @property
    def writer_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.writers.tolist()))

    def of_writers(self, names: Iterable[str]) -> Letters:
        return self[np.isin(self.writers, list(names))]

    def without_writers(self, names: Iterable[str]) -> Letters:
        return self[~np.isin(self.writers, list(names))]

    def of_labels(self, labels: Sequence[str]) -> Letters:
        """Only the takes of these, with `y` counted in them."""
        return self[np.isin(np.array(self.labels)[self.y], list(labels))].relabelled(labels)

    def signal(self, index: int) -> np.ndarray:
        """One letter without its padding, (length, 6)."""
        return self.samples[index, : self.lengths[index]]

    def recording(self, index: int) -> Recording:
        signal = self.signal(index)
        return Recording(np.arange(len(signal)) / RATE, signal[:, :3], signal[:, 3:], self.name)

    def features(self, feature_set: str) -> np.ndarray:
        """Images come as `Pictures`: take some rows, then `np.asarray`."""
        if pictures := picture_set(feature_set):
            return cast(np.ndarray, Pictures(self.features(pictures.source), pictures.draw))
        if feature_set == "paper":
            return self.paper
        compute = partial(features_of, feature_set)
        blocks = [slice(start, start + _BLOCK) for start in range(0, len(self), _BLOCK)]
        return np.concatenate([compute(self.samples[rows], self.lengths[rows]) for rows in blocks])

    def relabelled(self, labels: Sequence[str]) -> Letters:
        """The same letters with `y` counted in a model's labels."""
        unknown = [self.labels[i] for i in np.unique(self.y) if self.labels[i] not in labels]
        if unknown:
            raise SclairError(
                f"{self.name}: has labels that the model lacks ({', '.join(unknown[:8])}); "
                "leave them out, or train a model on them with 'sclair train'"
            )
        positions = np.array([labels.index(name) if name in labels else -1 for name in self.labels])
        return replace(self, labels=tuple(labels), y=positions[self.y])


def join(parts: Sequence[Letters], name: str) -> Letters:
    labels = sorted({label for part in parts for label in part.labels})
    parts = [part.relabelled(labels) for part in parts]
    samples, _ = pad([letter for part in parts for letter in part.samples])
    columns = {key: np.concatenate([getattr(part, key) for part in parts]) for key in _PER_LETTER}
    mountings = {writer: axes for part in parts for writer, axes in part.mountings.items()}
    return Letters(name, tuple(labels), samples=samples, mountings=mountings, **columns)

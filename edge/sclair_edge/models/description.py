"""What every model file says about itself, in .tflite and .keras alike."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from string import ascii_uppercase, digits
from typing import Any

import numpy as np

from sclair_edge.errors import SclairError
from sclair_edge.features.sets import is_feature_set
from sclair_edge.features.sweep import SWEEP_LENGTH

FORMAT_VERSION = 1
_OPTIONAL = "scale", "mountings", "sweeps", "decoder"  # earlier readers pass over them


@dataclass(frozen=True)
class ModelInfo:
    """labels: one for each probability. features: a name that `feature_sets` knows.

    writers: those whose letters it learnt from. recipe: the settings that trained it.
    scale: a cosine distance that is usual between two labels' embeddings; a profile's unit.
    mountings: the axes in which each writer's own recordings were read.
    sweeps: for a model of a few takes of gestures, each writer's usual `sweep_of` each label.
    decoder: for a stream model, the weights that were fitted for it, from its outputs to text.
    """

    labels: tuple[str, ...]
    features: str
    writers: tuple[str, ...] = ()
    recipe: dict[str, Any] = field(default_factory=dict)
    scale: float | None = None
    mountings: dict[str, str] = field(default_factory=dict)
    sweeps: dict[str, list[list[float]]] = field(default_factory=dict)
    decoder: dict[str, Any] = field(default_factory=dict)

    @property
    def axes(self) -> str | None:
        """The mounting of most of those writers."""
        return max(self.mountings.values(), key=[*self.mountings.values()].count, default=None)

    @property
    def learnt_from_public_sets(self) -> bool:
        """Then its labels are capitals and its axes are ours."""
        public = [writer.startswith(("band/", "noraxon/")) for writer in self.writers]
        return bool(public) and all(public)

    @property
    def reads_writing(self) -> bool:
        """Only a whole alphabet is taken for that: L, R, U and D may be swipes."""
        return "".join(self.labels) in (ascii_uppercase, digits)

    def to_json(self) -> bytes:
        unknown = [name for name in _OPTIONAL if getattr(self, name) in (None, {})]
        known = {name: value for name, value in asdict(self).items() if name not in unknown}
        return json.dumps({"format": FORMAT_VERSION, **known}, separators=(",", ":")).encode()

    @classmethod
    def from_json(cls, text: bytes, source: str) -> ModelInfo:
        try:
            stored = json.loads(text)
            newer = stored["format"] > FORMAT_VERSION or not is_feature_set(stored["features"])
            if not newer:
                return cls(
                    tuple(map(str, stored["labels"])),
                    stored["features"],
                    tuple(map(str, stored["writers"])),
                    dict(stored["recipe"]),
                    float(stored["scale"]) if "scale" in stored else None,
                    {name: str(axes) for name, axes in stored.get("mountings", {}).items()},
                    _sweeps(stored),
                    dict(stored.get("decoder", {})),
                )
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise SclairError(f"{source}: its description is damaged; copy it again") from error
        raise SclairError(f"{source}: was made by a newer sclair; upgrade sclair to use it")


def _sweeps(stored: dict[str, Any]) -> dict[str, list[list[float]]]:
    if "sweeps" not in stored:
        return {}
    return {
        label: np.array(stored["sweeps"][label], float).reshape(-1, SWEEP_LENGTH).tolist()
        for label in stored["labels"]
    }

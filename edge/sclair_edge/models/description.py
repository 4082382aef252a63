"""What every model file says about itself, in .tflite and .keras alike."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from typing import Any

from sclair_edge.errors import SclairError
from sclair_edge.features.sets import is_feature_set

FORMAT_VERSION = 1


@dataclass(frozen=True)
class ModelInfo:
    """labels: one for each probability. features: a name that `feature_sets` knows.

    writers: those whose letters it learnt from. recipe: the settings that trained it.
    scale: a cosine distance that is usual between two labels' embeddings; a profile's unit.
    """

    labels: tuple[str, ...]
    features: str
    writers: tuple[str, ...] = ()
    recipe: dict[str, Any] = field(default_factory=dict)
    scale: float | None = None

    @property
    def learnt_from_public_sets(self) -> bool:
        """Then its labels are capitals and its axes are ours."""
        public = [writer.startswith(("band/", "noraxon/")) for writer in self.writers]
        return bool(public) and all(public)

    def to_json(self) -> bytes:
        known = {name: value for name, value in asdict(self).items() if value is not None}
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
                )
        except (ValueError, KeyError, TypeError) as error:
            raise SclairError(f"{source}: its description is damaged; copy it again") from error
        raise SclairError(f"{source}: was made by a newer sclair; upgrade sclair to use it")

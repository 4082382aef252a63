"""The models that come with sclair: today's, and earlier ones that stored profiles still need."""

import hashlib
from pathlib import Path

from sclair_edge.models.model import shipped

_EARLIER = "earlier"


def find(sha256: str) -> Path | None:
    """The file with this digest. Today's models come first."""
    folder = shipped().parent
    for pattern in ("*.tflite", f"{_EARLIER}/*.tflite"):
        for path in sorted(folder.glob(pattern)):
            if hashlib.sha256(path.read_bytes()).hexdigest() == sha256:
                return path
    return None


def is_replaced(sha256: str) -> bool:
    path = find(sha256)
    return path is not None and path.parent.name == _EARLIER

"""ImAiR's image encodings. They live in sclair_edge, since recognition needs them too."""

from sclair_edge.features.imaging import ENCODINGS, encode

__all__ = ["ENCODINGS", "encode"]

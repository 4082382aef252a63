"""The decoder, with the numbers that were set by hand before its weights were fitted."""

from sclair_edge.text.words import SPACE_SECONDS, WordDecoder

__all__ = ["SPACE_SECONDS", "WordDecoder"]

BOLDEST, CAUTION, DOUBT, EXTRA, FLOOR, MISSED, TRUST = 14.0, 0.9, 10.0, 0.0002, 0.001, 0.08, 1.4
LOOKALIKES = {"DP": 0.1, "XY": 0.06} | dict.fromkeys(["CO", "FI", "GO", "NW", "UV", "UW"], 0.03)

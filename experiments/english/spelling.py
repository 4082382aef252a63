"""How words outside the list are spelt: trigrams of the letters of names."""

from collections.abc import Iterable
from string import ascii_uppercase

import numpy as np

_CODES = 0.15  # the share of letters that follow no spelling
_SIZE = len(ascii_uppercase) + 1  # symbol 0 is either edge of a word


def trigrams(words: Iterable[str]) -> np.ndarray:
    """Each symbol's chance after each two, smoothed by Witten and Bell's rule."""
    symbols = np.frombuffer(f"@@{'@@'.join(words)}@".encode(), np.uint8) - ord("@")
    earlier, last, following = symbols[:-2], symbols[1:-1], symbols[2:]
    counts = np.zeros((_SIZE,) * 3)
    np.add.at(counts, (earlier, last, following), (last > 0) | (earlier == 0))
    chances = np.full(_SIZE, 1 / _SIZE)
    for own in (counts.sum((0, 1)), counts.sum(0), counts):
        kinds = np.maximum((own > 0).sum(-1, keepdims=True), 1)
        chances = (own + kinds * chances) / (own.sum(-1, keepdims=True) + kinds)
    # A code's length is about four.
    code = np.append(0.2, np.full(_SIZE - 1, 0.8 / (_SIZE - 1)))
    return np.asarray((1 - _CODES) * chances + _CODES * code)

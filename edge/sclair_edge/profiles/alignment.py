"""Which movement was which letter of a text, where some were lost and some were no letter."""

import numpy as np

FLOOR = 0.003  # the chance of a letter that the models rule out
LOST, EXTRA = 0.003, 0.001  # of a letter that left no trace, and of a sure one too many


def pairings(fits: np.ndarray, presences: np.ndarray) -> np.ndarray:
    """The chance that each movement is each letter, over all alignments: (movements, letters).

    fits: the same shape, the probability that was read. presences: as in `Letter`.
    """
    paired, unpaired = presences[:, None] * (fits + FLOOR), (1 - presences) * FLOOR**0.5 + EXTRA
    before = _forward(paired, unpaired)
    after = _forward(paired[::-1, ::-1], unpaired[::-1])[::-1, ::-1]
    return np.asarray(before[:-1, :-1] * paired * after[1:, 1:] / before[-1, -1])


def _forward(paired: np.ndarray, unpaired: np.ndarray) -> np.ndarray:
    """The chance of the first so many movements together with the first so many letters."""
    sums = np.zeros(np.add(paired.shape, 1))
    sums[0, 0] = 1
    for row in range(len(sums)):
        if row:
            sums[row] = sums[row - 1] * unpaired[row - 1]
            sums[row, 1:] += sums[row - 1, :-1] * paired[row - 1]
        for column in range(1, len(sums[row])):
            sums[row, column] += sums[row, column - 1] * LOST
    return sums

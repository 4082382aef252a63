"""Which movement was which letter of a text, where some were lost and some were no letter."""

import numpy as np

FLOOR = 0.003  # the chance of a letter that the models rule out
LOST, EXTRA = 0.003, 0.001  # of a letter that left no trace, and of a sure one too many
UNSURE = 0.05  # what that gains for one of no presence


def pairings(fits: np.ndarray, presences: np.ndarray) -> np.ndarray:
    """The chance that each movement is each letter, over all alignments: (movements, letters).

    fits: the same shape, the probability that was read. presences: as in `Letter`.
    """
    paired, unpaired = presences[:, None] * (fits + FLOOR), (1 - presences) * UNSURE + EXTRA
    before = _forward(paired, unpaired)
    after = _forward(paired[::-1, ::-1], unpaired[::-1])[::-1, ::-1]
    return np.asarray(before[:-1, :-1] * paired * after[1:, 1:] / before[-1, -1])


def _forward(paired: np.ndarray, unpaired: np.ndarray) -> np.ndarray:
    """The chance of the first so many movements together with the first so many letters."""
    counts = np.arange(paired.shape[1] + 1)
    losing = np.triu(LOST ** np.abs(counts - counts[:, None]))
    sums = [losing[0]]
    for pairs, alone in zip(paired, unpaired, strict=True):
        # Letters are lost right after a pair, so that no alignment is counted twice.
        sums.append(sums[-1] * alone + (sums[-1][:-1] * pairs) @ losing[1:])
    return np.array(sums)

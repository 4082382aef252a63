"""Letters that a caller holds in memory, as features."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from sclair_edge import Recording, SclairError
from sclair_edge.features.arm import pad
from sclair_edge.features.sets import features_of, is_feature_set
from sclair_edge.motion.resample import RATE
from sclair_edge.spotting.single import letter_signal

Signals = Iterable[ArrayLike | Recording]


def letter_features(letters: Signals, feature_set: str = "arm") -> np.ndarray:
    """What a model reads: (letters, 64, 12) for "arm", (letters, 155, 6) for "paper".

    letters: each a `Recording` at any rate, or an (n, 6) array at 62 Hz of acceleration in m/s²
    with gravity and then rotation in rad/s. Both are in our axes. feature_set: `info.features`.

    >>> model, info = load_model("letters")
    >>> model(letter_features([read("a.csv"), read("b.csv")], info.features))["embedding"]
    """
    if not is_feature_set(feature_set):
        raise SclairError(f"{feature_set}: is no feature set; give a model's info.features")
    if isinstance(letters, Recording):
        raise SclairError(f"{letters.source}: is one letter; pass a list of them")
    signals = [_signal(letter, f"letter {at}") for at, letter in enumerate(letters)]
    if not signals:
        raise SclairError("there are no letters; pass a list of (n, 6) arrays or of Recordings")
    return features_of(feature_set, *pad(signals))


def _signal(letter: ArrayLike | Recording, name: str) -> np.ndarray:
    if isinstance(letter, Recording):
        return letter_signal(letter)
    samples = np.asarray(letter)
    if samples.shape[1:] != (6,):
        raise SclairError(
            f"{name}: has shape {samples.shape}; pass a list of (n, 6) arrays or of Recordings"
        )
    # The array is used as it is, once it has passed a recording's checks.
    letter_signal(Recording(np.arange(len(samples)) / RATE, samples[:, :3], samples[:, 3:], name))
    return samples

"""A recording that is said to hold exactly one letter."""

import numpy as np

from sclair_edge.errors import SclairError
from sclair_edge.motion.recording import Recording
from sclair_edge.motion.resample import resample

SHORTEST_SECONDS = 0.15
LONGEST_SECONDS = 30.0
_FEWEST_SAMPLES = 8
_STILL_RAD_S = 0.05


def letter_signal(recording: Recording) -> np.ndarray:
    """The letter at 62 Hz, (n, 6). Refuses what cannot be one."""
    if len(recording) < _FEWEST_SAMPLES or recording.duration < SHORTEST_SECONDS:
        raise SclairError(
            f"{recording.source}: {len(recording)} samples over {recording.duration:.2f} s are "
            "too few for a letter; record all of it, at 25 Hz or more"
        )
    if recording.duration > LONGEST_SECONDS:
        raise SclairError(
            f"{recording.source}: {recording.duration:.0f} s is too long for one letter; "
            "cut it to the letter, or recognise it without --single"
        )
    signal = resample(recording)
    if np.linalg.norm(signal[:, 3:].std(axis=0)) < _STILL_RAD_S:
        raise SclairError(
            f"{recording.source}: the sensor never moves; "
            "check that the gyroscope is on and worn on the writing wrist"
        )
    return signal

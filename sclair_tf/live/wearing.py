"""Noticing that the device is worn another way than the profile says."""

import numpy as np

from sclair_edge import Letter, Recognizer

_MOST_UNREAD = 20.0  # seconds


class MountingCheck:
    """Reads the same samples with no profile, and so finds the mounting from the writing.

    unread: the rows since the last letter that was read with the profile.
    """

    def __init__(self, model: str | None) -> None:
        self._recognizer = Recognizer(model, attentive=True)
        self.reset()

    def reset(self) -> None:
        self._recognizer.reset()
        self.unread = np.empty((0, 7))

    def other_axes(self, rows: np.ndarray, letters: list[Letter], axes: str) -> str | None:
        """Those found, once they surely have the forearm in another direction than `axes`."""
        self._recognizer.push(rows[:, 0], rows[:, 1:4], rows[:, 4:])
        since = max([rows[-1, 0] - _MOST_UNREAD, *(letter.end for letter in letters)])
        self.unread = np.vstack([self.unread, rows])
        self.unread = self.unread[self.unread[:, 0] > since]
        found = self._recognizer.mounting
        differs = found.how == "found" and found.axes.split(",")[0] != axes.split(",")[0]
        return found.axes if differs else None

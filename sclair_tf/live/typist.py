"""`--type`: finished words into the focused window."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sclair_tf.live.changes import Change, Keystrokes, Outlet
from sclair_tf.live.desktop import BACKSPACE

SETTLING = 0.5  # seconds in which the user lets go of Alt-Tab
PLAIN_HTTP = (
    "the motion comes over plain HTTP, so whoever can see or reach that address can type on this "
    "computer; use a network that you trust, or HTTPS"
)


class Typist(Outlet):
    """press: is given letters, digits, space, backspace and line feed, and nothing else."""

    def __init__(
        self,
        press: Callable[[str], object],
        warn: Callable[[str], object],
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._press, self._warn, self._clock = press, warn, clock
        self._keystrokes, self._waiting = Keystrokes(_sendable), ""
        self._holds, self._released = 0, -math.inf
        self._warning = ""

    def changed(self, change: Change) -> None:
        erase, insert = self._keystrokes.of(change)
        unsent = min(erase, len(self._waiting.lstrip(BACKSPACE)))
        kept = self._waiting[: len(self._waiting) - unsent]
        self._waiting = kept + BACKSPACE * (erase - unsent) + insert

    def flush(self) -> None:
        if self._waiting and not self._holds and self._clock() - self._released >= SETTLING:
            keys, self._waiting = self._waiting, ""
            self._press(keys)

    @contextmanager
    def held(self) -> Iterator[None]:
        """While our own page has the focus, where the keys would come back as edits."""
        self._holds += 1
        try:
            yield
        finally:
            self._holds, self._released = self._holds - 1, self._clock()

    def warn_of_plain_http(self) -> None:
        if not self._warning:
            self._warning = PLAIN_HTTP
            self._warn(f"warning: {PLAIN_HTTP}")

    def to_json(self) -> dict[str, object]:
        return {"held": bool(self._holds), "warning": self._warning}


def _sendable(text: str) -> str:
    return "".join(sign for sign in text if sign.isalpha() or sign.isdecimal() or sign in " \n")

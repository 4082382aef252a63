"""The desktop's keyboard, through pynput."""

import os
import sys
from contextlib import nullcontext
from importlib import import_module

from sclair_edge import SclairError

BACKSPACE = "\b"
_INSTEAD = "or use --stdout"


class Desktop:
    """Refuses in one line where the keys would be dropped without a word."""

    def __init__(self) -> None:
        if os.environ.get("WAYLAND_DISPLAY") or os.environ.get("XDG_SESSION_TYPE") == "wayland":
            raise SclairError(
                "--type: Wayland does not let a program type into other windows; "
                f"log in to an X11 session, {_INSTEAD}"
            )
        if sys.platform == "darwin" and not import_module("HIServices").AXIsProcessTrusted():
            raise SclairError(
                "--type: macOS does not let this terminal type; allow it under System Settings, "
                f"Privacy & Security, Accessibility, {_INSTEAD}"
            )
        try:
            self._pynput = import_module("pynput.keyboard")
        except ImportError as error:  # it looks for the display on import
            raise SclairError(
                f"--type: there is no desktop to type into; set DISPLAY, {_INSTEAD}"
            ) from error
        self._keyboard, key = self._pynput.Controller(), self._pynput.Key
        self._named = {" ": key.space, "\n": key.enter, BACKSPACE: key.backspace}

    def press(self, keys: str) -> None:
        for key in keys:
            try:
                self._tap(key)
            except Exception as error:  # each platform's library has errors of its own
                raise SclairError(
                    f"--type: the desktop refused a key ({error}); start again, {_INSTEAD}"
                ) from error

    def _tap(self, key: str) -> None:
        keyboard = self._keyboard
        # On X11 pynput sends characters as synthetic events, which some programs ignore.
        _, shift = getattr(keyboard, "keyboard_mapping", {}).get(ord(key), (None, None))
        if key in self._named or not key.isascii() or shift not in (0, 1):
            keyboard.tap(self._named.get(key, key))
            return
        with keyboard.pressed(self._pynput.Key.shift) if shift else nullcontext():
            keyboard.tap(self._pynput.KeyCode.from_vk(ord(key)))


def drop_unread_input() -> None:
    """Words that were typed into our own terminal would otherwise run as commands after us."""
    if sys.platform != "win32" and sys.stdin and sys.stdin.isatty():
        import termios

        if os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp():
            termios.tcflush(sys.stdin, termios.TCIFLUSH)

"""Printing to a console or a pipe whose encoding lacks some of our characters."""

import codecs
import io
import sys
import unicodedata

_STAND_INS = dict(zip("▁▂▃▄▅▆▇█─│ω±°×→−’·", "..::++##-|w~ox>-'.", strict=True))
_BRAILLE = range(0x2801, 0x2900)


def print_in_any_encoding() -> None:
    codecs.register_error("sclair", _look_alike)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="sclair")


def _look_alike(error: UnicodeError) -> tuple[str | bytes, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letter = error.object[error.start]
    if "\udc80" <= letter <= "\udcff":  # a byte of a file's name that was no text
        return bytes([ord(letter) & 0xFF]), error.start + 1
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    dots = "*" if ord(letter) in _BRAILLE else " " if letter == "\u2800" else ""
    return _STAND_INS.get(letter) or bare or dots or ascii(letter)[1:-1], error.start + 1

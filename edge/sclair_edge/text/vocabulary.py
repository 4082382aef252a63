"""The user's own words, which add to a lexicon, and suggestions for typed text."""

import os
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from sclair_edge.core import ffi, lib
from sclair_edge.errors import SclairError
from sclair_edge.system import atomic
from sclair_edge.text.lexicon import Lexicon, left_out_warnings, open_lexicon
from sclair_edge.text.word_lists import listed, text_of_file

_STORED = "# sclair vocabulary "
_SPARE_WORDS, _USUAL_BYTES = 20_000, 10  # room for those that join later
_MOST_COUNT = 2**31


class Vocabulary:
    """The user's own words, which add to English and keep their case and accents.

    The more often a word is used, the likelier it becomes. It is active from a count of 1.

    path: a word a line, as for a lexicon, or a file from `save`. Its `warnings` count the entries
    that cannot be spelt in the air. Decoders that have it see each change at once.

    >>> own = Vocabulary()
    >>> own.add("Ngozi")
    >>> suggest("call ng", vocabulary=own)[0]
    'Ngozi'
    """

    def __init__(
        self, path: str | os.PathLike[str] | None = None, *, _lexicon: Lexicon | None = None
    ) -> None:
        self._lexicon = _lexicon or open_lexicon(ascii_uppercase)
        text = "" if path is None else text_of_file(Path(path))
        content, stored = text.encode(), text.startswith(_STORED)
        lines = len(text.splitlines()) + _SPARE_WORDS
        size = lib.sclair_vocabulary_bytes(lines, len(content) + _SPARE_WORDS * _USUAL_BYTES)
        # Memory that is never touched costs nothing.
        self._memory = ffi.new_allocator(should_clear_after_alloc=False)("int64_t[]", size // 8)
        self._pointer = lib.sclair_vocabulary_open(self._lexicon.file, self._memory, size)
        self.warnings: tuple[str, ...] = ()
        if stored:
            if (count := lib.sclair_vocabulary_load(self._pointer, content, len(content))) < 0:
                raise SclairError(f"{path}: is from a newer sclair; upgrade sclair to use it")
            self.warnings = left_out_warnings(path, count)
        elif path is not None:
            entries = listed(Path(path), cased=True)
            left_out = [word for word, count in entries if not self.add(word, count or 1)]
            self.warnings = left_out_warnings(path, len(left_out), *left_out[:1])

    def add(self, word: str, count: float = 1) -> bool:
        """Count uses of a word that the user typed or chose. False if it cannot be spelt."""
        whole = round(min(max(1, count), _MOST_COUNT))
        return _added(lib.sclair_vocabulary_add(self._pointer, _encoded(word), whole))

    def keep(self, word: str) -> bool:
        """Count half a use of a written word that was left uncorrected; twice makes it active."""
        return _added(lib.sclair_vocabulary_keep(self._pointer, _encoded(word)))

    def remove(self, word: str) -> bool:
        """False if there was no such word."""
        return bool(lib.sclair_vocabulary_remove(self._pointer, _encoded(word)))

    def counts(self, listed: bool = True) -> dict[str, int]:
        """The count of each active word. listed: include those that the lexicon has too."""
        cursor, entry, counts = ffi.new("uint32_t *"), ffi.new("sclair_entry *"), {}
        while lib.sclair_vocabulary_next(self._pointer, cursor, entry):
            if listed or not entry.listed:
                counts[ffi.string(entry.text).decode()] = entry.count
        return counts

    def save(self, path: str | os.PathLike[str]) -> None:
        """Save as text that every host reads, including the words that were kept only once."""
        size = lib.sclair_vocabulary_store(self._pointer, ffi.NULL, 0)
        lib.sclair_vocabulary_store(self._pointer, text := ffi.new("char[]", size), size)
        atomic.write_bytes(Path(path), ffi.buffer(text)[:])


OwnWords = Vocabulary | str | os.PathLike[str] | None


def as_vocabulary(given: OwnWords, lexicon: Lexicon) -> Vocabulary | None:
    if not isinstance(given, Vocabulary):
        return None if given is None else Vocabulary(given, _lexicon=lexicon)
    if not lib.sclair_lexicon_equals(given._lexicon.pointer, lexicon.pointer):
        raise SclairError("vocabulary: it was made for another lexicon; pass its file instead")
    return given


def pointer_of(vocabulary: Vocabulary | None) -> Any:
    return vocabulary._pointer if vocabulary else ffi.NULL


def suggest(text: str, *, vocabulary: OwnWords = None) -> list[str]:
    """Up to three ways to finish the text's last word, or after a space the next word, best first.

    They are in capitals, but for the user's own words. vocabulary: a `Vocabulary` or its file.

    >>> suggest("see you tomo")[0]
    'TOMORROW'
    """
    own = vocabulary._lexicon if isinstance(vocabulary, Vocabulary) else None
    lexicon = own or open_lexicon(ascii_uppercase)
    return suggestions(text, lexicon, as_vocabulary(vocabulary, lexicon))


def suggestions(text: str, lexicon: Lexicon, vocabulary: Vocabulary | None) -> list[str]:
    found = ffi.new("sclair_choice[]", lib.SCLAIR_MOST_COMPLETIONS)
    last = _encoded(text[-4 * lib.SCLAIR_TEXT_BYTES :])
    count = lib.sclair_suggest(lexicon.file, pointer_of(vocabulary), last, found)
    return [ffi.string(one.text).decode(errors="replace") for one in found[0:count]]


def _encoded(text: str) -> bytes:
    return text.replace("\0", "*").encode(errors="backslashreplace")


def _added(addition: int) -> bool:
    if addition == lib.SCLAIR_FULL:
        raise SclairError("the vocabulary is full; save it and open it again, or remove words")
    return bool(addition == lib.SCLAIR_ADDED)

"""What outlives the server: the text, and what was set on the page."""

import json
from functools import partial
from pathlib import Path
from typing import Any

from sclair_edge import SclairError, Word
from sclair_edge.profiles.profile import MALFORMED
from sclair_edge.system import atomic
from sclair_edge.text.document import Document
from sclair_edge.text.entries import Entry
from sclair_tf.live.saver import Saver

FILE_NAME, FORMAT_VERSION = "live.json", 1
_KIND = "sclair live"
_OWNER_ONLY = 0o600  # the text may be anything that was typed into another program
_CHOICES = {"profile": str, "words": bool, "learn": bool}


class Memory:
    """In a file in `folder`, or with None nowhere. choices: those made on the page."""

    def __init__(self, folder: Path | None, saver: Saver) -> None:
        self._path, self._saver = folder and folder / FILE_NAME, saver
        self._lines: dict[Entry, str] = {}
        self.document = Document()
        self.choices: dict[str, Any] = {}
        if self._path and self._path.exists():
            self._load(self._path)
        self._offered = self.document.finished, dict(self.choices)

    def keep(self, document: Document) -> None:
        """Save it and the choices if either has changed: at once, before a page can show it."""
        now = document.settled().finished, dict(self.choices)
        if self._path and now != self._offered:
            self._offered = now
            self._saver.save(FILE_NAME, partial(write_private, self._path), self._encoded(now[0]))

    def _encoded(self, entries: tuple[Entry, ...]) -> str:
        """Each word is encoded only once, or a long text would slow every letter."""
        known = self._lines
        self._lines = {one: known.get(one) or json.dumps(_stored(one)) for one in entries}
        head = json.dumps({"kind": _KIND, "format": FORMAT_VERSION, "choices": self.choices})
        text = ",\n".join(map(self._lines.__getitem__, entries))
        return f'{head[:-1]}, "text": [\n{text}\n]}}\n'

    def _load(self, path: Path) -> None:
        try:
            stored = json.loads(path.read_bytes())
            if stored["kind"] != _KIND:
                raise ValueError("another kind of file")
            newer = stored["format"] > FORMAT_VERSION
            if not newer:
                self.document = Document(tuple(map(_entry, stored["text"])))
                self.choices = {
                    name: _checked(value, _CHOICES[name])
                    for name, value in stored["choices"].items()
                }
        except MALFORMED as error:
            raise SclairError(
                f"{path}: is damaged or not sclair's; move it away to start with no text"
            ) from error
        if newer:
            raise SclairError(f"{path}: is from a newer sclair; upgrade, or pass --no-remember")


def write_private(path: Path, content: str) -> None:
    with atomic.replacing(path) as draft:
        draft.touch(_OWNER_ONLY)
        draft.write_text(content)


def _stored(entry: Entry) -> dict[str, Any]:
    word = entry.word
    reading = {"word": word.word, "raw": word.raw, "others": dict(word.alternatives)}
    return {"text": entry.text, "chosen": entry.chosen, "typed": entry.typed, **reading}


def _entry(stored: dict[str, Any]) -> Entry:
    text, word, raw = (_checked(stored[key], str) for key in ("text", "word", "raw"))
    if not text.strip(" ") and (text or word or stored["typed"] is not True):  # a further space
        raise ValueError("an empty word")
    others = tuple((other, float(share)) for other, share in stored["others"].items())
    reading = Word(word, raw, 0.0, 0.0, alternatives=others)
    return Entry(text, reading, *(_checked(stored[key], bool) for key in ("chosen", "typed")))


def _checked(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise TypeError(f"no {kind.__name__}")
    return value

"""Sentences with their text: `NAME.phrases/001.csv` beside `001.txt`, as the live page records."""

import os
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from sclair_edge import Recording, SclairError
from sclair_edge.readers import is_recording, read

_SUFFIX, _LONGEST_TEXT = ".phrases", 10_000


class Phrase(NamedTuple):
    """A recording in the device's axes. text: its words in capitals, without punctuation."""

    writer: str
    text: str
    recording: Recording


def phrase_folders(folder: str | os.PathLike[str]) -> list[Path]:
    """The folder itself if it is a NAME.phrases, or else those in it."""
    path = Path(folder)
    found = [path] if _SUFFIX in (path.suffix, path.resolve().suffix) else path.glob(f"*{_SUFFIX}")
    return sorted(one for one in found if one.is_dir())


def only_phrases(folder: str | os.PathLike[str]) -> bool:
    """The live page keeps takes of letters beside phrases. Such a folder is one of letters."""
    found = phrase_folders(folder)
    takes = (path for path in Path(folder).glob("*/*/*") if path.parents[1] not in found)
    return found == [Path(folder)] or (bool(found) and not any(map(is_recording, takes)))


def plain_text(text: str) -> str:
    """As it is written in the air, where there are no apostrophes, stops or small letters."""
    signs = unicodedata.normalize("NFC", text).upper().replace("-", " ")
    return " ".join("".join(sign for sign in signs if sign.isalnum() or sign.isspace()).split())


def load_phrases(
    *folders: str | os.PathLike[str],
    skipped: Callable[[SclairError], object] | None = None,
    **reader_options: Any,
) -> list[Phrase]:
    """Read `NAME.phrases` folders, or folders of those. NAME is the writer.

    Each recording, in any format that `read` knows, has its text in a .txt of the same name.
    skipped: is told of each phrase that cannot be read, which otherwise raises.

    >>> [phrase.text for phrase in load_phrases("me.phrases")]
    ['MEET ME AT THE STATION', 'PLEASE CALL BACK SOON']
    """
    phrases, errors = [], []
    for folder in folders:
        paths = [
            (own.stem or own.resolve().stem, path)
            for own in phrase_folders(folder)
            for path in sorted(own.iterdir())
            if is_recording(path) and path.suffix.lower() != ".txt"
        ]
        if not paths:
            raise SclairError(
                f"{folder}: holds no phrases; lay it out as NAME{_SUFFIX}/001.csv, with 001.txt"
            )
        for writer, path in paths:
            try:
                phrases.append(Phrase(writer, _text_of(path), read(path, **reader_options)))
            except SclairError as error:
                errors.append(error)
    # So many are no accident, and the error says which flag they need.
    if errors and (skipped is None or len(errors) >= len(phrases)):
        raise errors[0]
    while skipped and errors:
        skipped(errors.pop(0))
    return phrases


def _text_of(recording: Path) -> str:
    path = recording.with_name(f"{Path(recording.name.removesuffix('.gz')).stem}.txt")
    try:
        with path.open("rb") as file:
            content = file.read(_LONGEST_TEXT + 1)
        wide = content[:2] in (b"\xff\xfe", b"\xfe\xff")
        text = plain_text(content.decode("utf-16" if wide else "utf-8"))
    except OSError as error:
        raise SclairError(f"{path}: {error.strerror}; put the phrase's text there") from error
    except UnicodeError as error:
        raise SclairError(f"{path}: is not UTF-8; save it as that") from error
    if not text or len(content) > _LONGEST_TEXT:
        raise SclairError(f"{path}: is empty or too long; put the phrase's text there, and no more")
    return text

"""A user's list of words, as an editor or a spreadsheet saves it."""

import codecs
import math
import re
import unicodedata
from collections import deque
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from sclair_edge.errors import SclairError

_LARGEST_FILE = 1 << 25
_COUNTED = re.compile(r"(.+?)[\s,;]+([-+]?[\d.]+(?:E[-+]?\d+)?|NAN|INF)", re.IGNORECASE)
_GROUPED = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_WHOLE_LINES = re.compile(r"(?s).{1,50000}[^\r\n]*(?:\r\n?|\n)?")
_SEPARATOR_LINE = re.compile(r"SEP=(.)\W*?(?=[\r\n])", re.IGNORECASE)


def read_counts(path: Path) -> dict[str, float]:
    """A word or phrase a line, all with a count after them or none. They come back in capitals."""
    counts: dict[str, float] = {}
    for word, count in listed(path):
        counts[word] = counts[word] + count if count and word in counts else count or 1.0
    return counts


def listed(path: Path, cased: bool = False) -> Iterator[tuple[str, float | None]]:
    """Each word in turn, with its count above 0 if the list has counts. A word may recur.

    cased: as it stands, and not in capitals.
    """
    blocks = _blocks(text_of_file(path), cased)
    counted = _has_counts(path, blocks)
    # Each block is freed once it is read, so a long list takes little more than the result.
    entries = _entries(blocks.popleft() for _ in range(len(blocks)))
    if not counted:
        yield from ((entry, None) for _, entry in entries)
        return
    for order, (number, entry) in enumerate(entries):
        match = _counted(entry)
        if match is None and not order and len(re.split("[ ,;]+", entry)) == 2:
            continue  # a heading, such as "word,count"
        if match is None or not 0 <= (count := _count(match[2])) < 1e100:
            raise SclairError(
                f"{path}: line {number} has no count of 0 or more; give every word one, or none"
            )
        if count:
            yield match[1], count


def _has_counts(path: Path, blocks: Iterable[str]) -> bool:
    """Whether most lines end in a count. Refuses other columns and thousands marks."""
    lines = counted = fractions = grouped = 0
    example = ""
    for number, entry in _entries(blocks):
        match = _counted(entry)
        word = match[1] if match else entry
        if lines and ("," in word or ";" in word):
            raise SclairError(
                f"{path}: line {number} is not a word, or a word and its count; "
                "keep to those, with no other columns or thousands separators"
            )
        lines, counted = lines + 1, counted + bool(match)
        if match and "." in match[2]:
            fractions, example = fractions + 1, example or match[2]
            grouped += bool(_GROUPED.fullmatch(match[2]))
    if 2 * counted >= lines and 0 < grouped == fractions < lines:
        raise SclairError(
            f"{path}: the count {example} may have a thousands mark; write the counts without"
        )
    return 2 * counted >= lines


def _blocks(text: str, cased: bool) -> deque[str]:
    found = (unicodedata.normalize("NFC", block[0]) for block in _WHOLE_LINES.finditer(text))
    blocks = deque((block if cased else block.upper()).replace('"', "") for block in found)
    if blocks and (excel := _SEPARATOR_LINE.match(blocks[0])):
        blocks[0] = blocks[0][excel.end() :]
        return deque(block.replace(excel[1], ";") for block in blocks)
    return blocks


def _entries(blocks: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Each line that is no comment and not empty, with its number."""
    for number, line in enumerate((line for block in blocks for line in block.splitlines()), 1):
        if (entry := " ".join(line.split()).strip(",;")) and entry[0] != "#":
            yield number, entry


def _counted(entry: str) -> re.Match[str] | None:
    return None if entry.isalnum() or len(entry) >= 200 else _COUNTED.fullmatch(entry)


@lru_cache(maxsize=4096)  # so that the many words with one count share its object
def _count(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def text_of_file(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST_FILE + 1)
        if len(content) > _LARGEST_FILE:
            raise SclairError(f"{path}: is over {_LARGEST_FILE >> 20} MB; keep the commoner words")
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        try:
            return content.decode("utf-16" if wide else "utf-8-sig")
        except UnicodeError:
            # Excel's plain CSV. Other alphabets and damaged UTF-8 would come out as nonsense.
            if wide or re.search(rb"[\x80-\xff]{4}|\xc3[\x80-\xbf]|[\0-\x08]", content):
                raise
            return content.decode("cp1252")
    except OSError as error:
        raise SclairError(f"{path}: {error.strerror or error}; give a list of words") from error
    except UnicodeError as error:
        raise SclairError(f"{path}: is not UTF-8 or Western text; save it as UTF-8") from error

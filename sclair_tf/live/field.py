"""Between the page's plain text and the editor's entries, which know how each word was written."""

from collections.abc import Sequence
from itertools import accumulate, product, takewhile

from sclair_edge.text.entries import BREAK, Entry, in_sentence_case

Entries = tuple[Entry, ...]
_MARKS = ".,:;?!"  # which stand against the word before them


def is_word(entry: Entry) -> bool:
    """It is no line break, closing mark or further space."""
    return bool(entry.text.strip(_MARKS + BREAK))


def respelt(entries: Entries, text: str) -> Entries:
    """Entries that read as `text`. Those around the change stay, and the rest are typed."""
    pieces = in_sentence_case(entries)
    head = _matching(pieces, text)
    rest = text[sum(map(len, pieces[:head])) :]
    tail = _matching([piece[::-1] for piece in reversed(pieces[head:])], rest[::-1])
    # A word beside the change may have become part of it, or need another case.
    for fewer_before, fewer_after in sorted(product(range(3), repeat=2), key=sum):
        first, stop = max(head - fewer_before, 0), len(entries) - max(tail - fewer_after, 0)
        start, end = sum(map(len, pieces[:first])), len(text) - sum(map(len, pieces[stop:]))
        typed = _typed(text[start:end], after_break=not first or pieces[first - 1] == BREAK)
        if "".join(in_sentence_case(made := entries[:first] + typed + entries[stop:])) == text:
            return made
    return _typed(text, after_break=True)


def parted(entries: Entries, caret: int) -> tuple[Entries, Entries]:
    """Those before and after so many characters. A caret within a word is at its end."""
    pieces = in_sentence_case(entries)
    starts = accumulate(map(len, pieces), initial=0)
    count = sum(
        start + (piece.startswith(" ") and piece != " ") < caret
        for start, piece in zip(starts, pieces, strict=False)
    )
    return entries[:count], entries[count:]


def _matching(pieces: Sequence[str], text: str) -> int:
    """How many of them the text begins with."""
    places = zip(pieces, accumulate(map(len, pieces), initial=0), strict=False)
    return len([*takewhile(lambda place: text.startswith(*place), places)])


def _typed(text: str, after_break: bool) -> Entries:
    """A space beyond the one between two words is an empty entry."""
    entries: list[Entry] = []
    for at, line in enumerate(text.split(BREAK)):
        entries += [Entry.unwritten(BREAK)] * bool(at)
        words = line.split(" ") if line else []
        if not (at or after_break) and words:
            joined, *words = words  # it goes on from the entry before
            entries += [Entry.unwritten(joined)] * bool(joined)
        for word in words:
            stem = word.rstrip(_MARKS) or word
            entries.append(Entry.unwritten(stem, typed=True))
            entries += [Entry.unwritten(word[len(stem) :])] * (stem != word)
    return tuple(entries)

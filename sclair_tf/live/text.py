"""The editor's text as the page gets it."""

from itertools import count
from typing import Any

from sclair_edge import Editor, Letter, SclairError, WordDecoder
from sclair_edge.text.document import Document
from sclair_edge.text.entries import BREAK, Entry, in_sentence_case

MOST_WORDS = 1000
_Place = tuple[int, Entry | None, Entry]  # a number, the entry before, and the entry


class Text(Editor):
    """It keeps the last `MOST_WORDS`. labels: are now the decoder's own, and not needed."""

    def __init__(
        self,
        decoder: WordDecoder | None,
        labels: tuple[str, ...] = (),
        *,
        pause: float | None = None,
    ) -> None:
        super().__init__(decoder, pause=pause)
        self._told: tuple[Document, dict[str, Any]] | None = None
        self._shown: dict[_Place, tuple[dict[str, Any], list[tuple[str, str]]]] = {}

    @property
    def words(self) -> list[tuple[str, str]]:
        """Each as (corrected, raw), were the writing to end here."""
        return _pairs(self.document.settled().finished)

    @property
    def spaced(self) -> bool:
        return self.document.spaced

    def add(self, letter: Letter) -> None:
        self.document = self.document.keeping(MOST_WORDS)
        super().add(letter)

    def type(self, text: str) -> None:
        self.document = self.document.keeping(MOST_WORDS)
        super().type(text)

    def use(self, decoder: WordDecoder | None, labels: tuple[str, ...] = ()) -> None:
        super().use(decoder)

    def space(self) -> None:
        self.type(" ")

    def delete(self) -> None:
        self.backspace()

    def choose_shown(self, number: object, was: object, text: object) -> None:
        """For a page, whose picture of the text may be a moment old."""
        numbers = range(self.document.dropped, self.document.dropped + len(self.entries))
        if not (type(number) is int and number in numbers and isinstance(text, str)):
            raise SclairError("there is no such word to replace; choose one that is in the text")
        entry = self.entries[numbers.index(number)]
        if entry.text != was or text not in entry.choices:
            raise SclairError("that word has just changed; choose again")
        self.choose(numbers.index(number), text)

    def to_json(self) -> dict[str, Any]:
        document, entries, last = self.document, self.entries, self.last
        if self._told is None or self._told[0] is not document:
            # Only the words that changed are worked out, or a long text would slow every letter.
            places = zip(count(document.dropped), (None, *entries), entries, strict=False)
            self._shown = {place: self._shown.get(place) or _shown(*place) for place in places}
            latest = list(self._shown.values())[-MOST_WORDS:]
            told = {
                "words": [pair for _, pairs in latest for pair in pairs],
                "spaced": self.spaced,
                "last": last and last.to_json(),
                "entries": [shown for shown, _ in self._shown.values()],
                "undo": document.undone().finished != document.settled().finished or self.spaced,
            }
            self._told = document, told
        return self._told[1]


def _pairs(entries: tuple[Entry, ...]) -> list[tuple[str, str]]:
    return [
        (one.text, one.text) if one.chosen else (one.word.word, one.word.raw)
        for one in entries[-MOST_WORDS:]
        if one.text != BREAK
    ]


def _shown(
    number: int, before: Entry | None, entry: Entry
) -> tuple[dict[str, Any], list[tuple[str, str]]]:
    shown = {
        "number": number,
        "shown": in_sentence_case((before, entry) if before else (entry,))[-1],
        "text": entry.text,
        "raw": entry.word.raw,
        "chosen": entry.chosen,
        "choices": [] if entry.text == BREAK else entry.choices,
    }
    return shown, _pairs((entry,))

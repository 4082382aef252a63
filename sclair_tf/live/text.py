"""The editor's text as the page gets it."""

from dataclasses import replace
from itertools import count
from typing import Any

from sclair_edge import Editor, Letter, SclairError, WordDecoder
from sclair_edge.text.document import Caret, Document
from sclair_edge.text.entries import BREAK, Entry, in_sentence_case
from sclair_tf.live.field import Entries, is_word, parted, respelt

MOST_WORDS = 1000
_Place = tuple[int, Entry | None, Entry]  # a number, the entry before, and the entry


class Text(Editor):
    """It keeps the last `MOST_WORDS`. labels: are now the decoder's own, and not needed.

    The editor's document is what stands before the page's caret, and `tail` is what follows.
    """

    def __init__(
        self,
        decoder: WordDecoder | None,
        labels: tuple[str, ...] = (),
        *,
        pause: float | None = None,
    ) -> None:
        super().__init__(decoder, pause=pause)
        self.tail: Entries = ()
        self._told: tuple[Document, dict[str, Any]] | None = None
        self._field: dict[str, Any] = {"before": "", "after": "", "revision": 0}
        self._field_of: tuple[Entries, Entries, bool] = (), (), False
        self._shown: dict[_Place, tuple[dict[str, Any], list[tuple[str, str]]]] = {}

    @property
    def words(self) -> list[tuple[str, str]]:
        """Each as (corrected, raw), were the writing to end here."""
        return _pairs(self.whole(settled=True).finished)

    @property
    def sentences(self) -> str:
        return "".join(in_sentence_case(self.entries + self.tail))

    def whole(self, settled: bool = False) -> Document:
        """With the tail."""
        document = self.document.settled() if settled else self.document
        return replace(document, finished=document.finished + self.tail)

    def field(self) -> dict[str, Any]:
        """The finished text on either side of the caret. Its revision rises with each change."""
        if self._field_of != (now := (self.document.finished, self.tail, self.spaced)):
            self._field_of, told = now, self._field
            before, after = _split(self.document, self.tail)
            if (before, after) != (told["before"], told["after"]):
                self._field = {"before": before, "after": after, "revision": told["revision"] + 1}
        return self._field

    def edit(self, was: str, before: str, after: str) -> bool:
        """Finish the word being written. Then take the page's text and caret, if ours is `was`."""
        self.finish()
        document, text = self.document, before + after
        if "".join(_split(document, self.tail)) != was:
            return False
        # The page's undo brings the words back as they were written.
        if text != was and "".join(_split(undone := document.undone(), self.tail)) == text:
            document = undone
        elif text != was:
            document = document.marked()
        head, tail = parted(respelt(document.finished + self.tail, text), len(before))
        earlier = document.earlier if tail == self.tail else ()
        document = replace(document, finished=head, caret=Caret.AFTER_WORD, earlier=earlier)
        # The next word takes a space that was typed for it.
        spaced = document.ending(1, caret=Caret.AFTER_SPACE)
        takes_space = head and not head[-1].text and "".join(_split(spaced, tail)) == text
        self.tail = tail
        self._edit(spaced if takes_space else document)
        return True

    def clear(self) -> None:
        self._edit(self.whole(settled=True))
        self.tail = ()
        super().clear()

    def delete_word(self) -> None:
        """With the marks and spaces that follow it."""
        while not self.document.writing and (last := self.document.last) and not is_word(last):
            if last.word.letters:  # an enrolled mark, which was written as a word is
                break
            self.document = self.document.marked().ending(1)
        super().delete_word()

    def strip(self) -> dict[str, Any]:
        """What the page shows beside the field."""
        document = self.document
        numbered = zip(
            count(document.dropped + len(document.finished) - 1, -1), document.finished[:-3:-1]
        )
        at_caret = (
            {"number": number, "text": entry.text, "choices": entry.choices}
            for number, entry in numbered
            if is_word(entry)
        )
        return {
            "composing": [entry.text for entry in document.writing],
            "completions": self.completions,
            "swipe": self.enter_completes,
            "readings": next(at_caret, None),
        }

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
        document, entries, last = self.document, self.entries + self.tail, self.last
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


def _split(document: Document, tail: Entries) -> tuple[str, str]:
    pieces, caret = in_sentence_case(document.finished + tail), len(document.finished)
    return "".join(pieces[:caret]) + " " * document.spaced, "".join(pieces[caret:])


def _pairs(entries: tuple[Entry, ...]) -> list[tuple[str, str]]:
    return [
        (one.text, one.text) if one.chosen else (one.word.word, one.word.raw)
        for one in entries[-MOST_WORDS:]
        if one.text.strip()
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

"""An immutable snapshot of the edited text. Each edit returns a new snapshot."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, auto

from sclair_edge.result import Letter
from sclair_edge.text.entries import BREAK, Entry, in_sentence_case

MOST_UNDONE = 100


class Caret(Enum):
    """What becomes of the next letter."""

    AFTER_WORD = auto()  # it begins a word
    AFTER_SPACE = auto()  # the same, and the user put that space there
    EDITING = auto()  # it goes on with the last word, however late it comes
    SPELLING = auto()  # the same, unless it comes after a pause


@dataclass(frozen=True)
class Document:
    """The text, the caret and the undo history.

    finished: the entries that no later letter changes. dropped: how many earlier ones were removed.
    writing: the words after those, with the last one uncorrected.
    ended: the same words as they will be if no letter follows.
    earlier: the states that undo returns to, the latest last.
    """

    finished: tuple[Entry, ...] = ()
    writing: tuple[Entry, ...] = ()
    ended: tuple[Entry, ...] = ()
    caret: Caret = Caret.AFTER_WORD
    dropped: int = 0
    earlier: tuple[Document, ...] = ()

    @property
    def last(self) -> Entry | None:
        """The last finished word, unless a line break follows it."""
        return self.finished[-1] if self.finished and self.finished[-1].text != BREAK else None

    @property
    def spaced(self) -> bool:
        return self.last is not None and self.caret is Caret.AFTER_SPACE

    @property
    def in_word(self) -> bool:
        return self.last is not None and self.caret in (Caret.EDITING, Caret.SPELLING)

    def settled(self, as_shown: bool = False) -> Document:
        """With every word finished. as_shown: the last may be half of one, and is not corrected."""
        rest = self.writing if as_shown else self.ended
        return replace(self, finished=self.finished + rest, writing=(), ended=())

    def marked(self) -> Document:
        """With the current state added to the undo history."""
        step = replace(self.settled(), earlier=())
        return replace(self, earlier=(*self.earlier[1 - MOST_UNDONE :], step))

    def undone(self) -> Document:
        """The latest earlier state that looks different, or else this one, settled."""
        now = self.settled()
        for at in reversed(range(len(self.earlier))):
            step = self.earlier[at]
            if (step.finished, step.spaced) != (now.finished, now.spaced):
                return replace(step, earlier=self.earlier[:at])
        return replace(now, earlier=())

    def keeping(self, count: int) -> Document:
        """With only the last `count` finished entries."""
        lost = max(len(self.finished) - count, 0)
        return replace(self, finished=self.finished[lost:], dropped=self.dropped + lost)

    def ending(self, removed: int, *entries: Entry, caret: Caret = Caret.AFTER_WORD) -> Document:
        """With these in place of its last `removed` entries."""
        kept = self.finished[: max(len(self.finished) - removed, 0)]
        return replace(self, finished=kept + entries, caret=caret)

    def spelt_on(self, letter: Letter) -> Document:
        last = self.finished[-1]
        text = last.text + last.in_its_case(letter.letter)
        return self.ending(1, last.edited(text, [*last.word.letters, letter]), caret=Caret.SPELLING)

    def backspaced(self) -> Document:
        last = self.last
        if last is None or self.spaced:
            return self.ending(last is None, caret=Caret.EDITING)
        shorter = last.shortened()
        if shorter is None:
            return self.ending(1, caret=Caret.AFTER_SPACE)
        spaced = last.text[-2] == " "
        return self.ending(1, shorter, caret=Caret.AFTER_SPACE if spaced else Caret.EDITING)

    def typed(self, character: str) -> Document:
        if character == BREAK:
            return self.ending(0, Entry.unwritten(BREAK))
        if character.isspace():
            return self.ending(0, caret=Caret.AFTER_SPACE)
        last = self.last
        if last is None or self.spaced:
            return self.ending(0, Entry.unwritten(character, typed=True), caret=Caret.EDITING)
        text = in_sentence_case(self.finished[-2:])[-1].lstrip() + character
        longer = replace(last.edited(text, last.word.letters), typed=True)
        return self.ending(1, longer, caret=Caret.EDITING)

"""The words and line breaks of an edited text, and how they are written out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from sclair_edge.result import Letter, Word

BREAK = "\n"
_CLOSING, _ENDING = ".,:;?!", (".", "?", "!", BREAK)


@dataclass(frozen=True, eq=False)
class Entry:
    """A word or a line break. text: what is shown. word: what was read and decoded there.

    chosen: the user picked or edited it. typed: they gave its case too.
    """

    text: str
    word: Word
    chosen: bool = False
    typed: bool = False

    @classmethod
    def unwritten(cls, text: str, typed: bool = False) -> Entry:
        """An entry that was not written in the air, such as a typed one."""
        return cls(text, Word(text, text, 0.0, 0.0), True, typed)

    @property
    def choices(self) -> list[str]:
        """The best word in its place, the letters as read, and the next best few."""
        word = self.word
        readings = word.word, word.raw, *(other for other, _ in word.alternatives), self.text
        return list(dict.fromkeys(filter(None, readings)))

    def chosen_as(self, text: str) -> Entry:
        """With the user's choice as its text. All capitals, as in any reading, do not fix case."""
        typed = self.typed if text == self.text else text != text.upper()
        return replace(self, text=text, chosen=True, typed=typed)

    def joined_with(self, later: Entry) -> Entry:
        """One word in place of both, which can be parted again."""
        own, other, both = self.word, later.word, f"{self.text} {later.text}"
        letters, raw = own.letters + other.letters, own.raw + other.raw
        return Entry(both, Word(both, raw, own.start, other.end, letters=letters))

    def edited(self, text: str, letters: Sequence[Letter]) -> Entry:
        """Spelt by the user, so the decoder's guesses no longer apply."""
        raw = "".join(letter.letter for letter in letters)
        end = letters[-1].end if letters else self.word.end
        word = Word(text, raw, self.word.start, end, letters=tuple(letters))
        return replace(self, text=text, word=word, chosen=True)

    def shortened(self) -> Entry | None:
        """Without its last character; None if nothing is left. A gesture goes whole."""
        letters, text = self.word.letters, self.text[:-1].rstrip()
        last = letters[-1].letter.upper() if letters else None
        if not text or last == self.text.upper():
            return None
        kept = len(letters) - (last == self.text[-1].upper())
        return self.edited(text, letters[: min(kept, len(text))])

    def with_last(self, label: str) -> Entry:
        """With its last letter made `label` for certain."""
        *earlier, last = self.word.letters
        rivals = (last.letter, last.confidence), *last.alternatives
        others = tuple(rival for rival in rivals if rival[0] != label)
        # A correction that added or dropped a letter leaves no telling which was the last.
        aligned = self.chosen or len(self.text) == len(self.word.raw)
        stem = (self.text if aligned else self.word.raw)[: -len(last.letter)]
        letter = replace(last, letter=label, confidence=1.0, alternatives=others)
        return self.edited(stem + self.in_its_case(label), [*earlier, letter])

    def in_its_case(self, label: str) -> str:
        return label.lower() if self.typed else label


def joined(words: Iterable[str]) -> str:
    """With spaces between them, but none beside a line break."""
    return BREAK.join(line.strip(" ") for line in " ".join(words).split(BREAK))


def in_sentence_case(entries: Iterable[Entry]) -> list[str]:
    """Each entry's text, led by the space before it if there is one."""
    pieces, before = [], BREAK
    for entry in entries:
        text = entry.text
        if not entry.typed:
            text = " ".join(map(_lowered, text.split(" ")))
            text = text[0].upper() + text[1:] if before.endswith(_ENDING) else text
        apart = BREAK not in (before, text) and (entry.typed or text.strip(_CLOSING))
        pieces.append(f" {text}" if apart else text)
        before = text
    return pieces


def _lowered(word: str) -> str:
    pronoun = word.rstrip(_CLOSING).partition("'")[0] == "I"
    return word.capitalize() if pronoun else word.lower()

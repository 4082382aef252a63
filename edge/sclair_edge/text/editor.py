"""Text from letters, commands and the user's own edits. It keeps no clock and touches no file."""

import math
from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from itertools import takewhile

from sclair_edge.errors import SclairError
from sclair_edge.result import Command, Letter, Result, Revision, Word
from sclair_edge.text.document import Caret, Document
from sclair_edge.text.entries import BREAK, Entry, in_sentence_case, joined
from sclair_edge.text.spacer import Spacer
from sclair_edge.text.transcript import Transcript
from sclair_edge.text.words import SPACE_SECONDS, WordDecoder, checked_pause

_MOST_COVERED = 4  # letters that one gesture's beginning may have been taken for
_LOOK_AHEAD = _MOST_COVERED + 2


class Editor:
    """Builds text from a `Recognizer`'s letters and commands. It never corrects the user's edits.

    decoder: finds the spaces and corrects words; without one, and for digits, pauses make spaces.
    pause: the seconds of rest that always end a word; by default the decoder's, or 3.

    Set the attribute `correcting` to False to leave further words as they are read.

    >>> recognizer = Recognizer(commands=True)
    >>> editor = Editor(WordDecoder(recognizer.labels))
    >>> for letter in recognizer.push(time, acc, gyro):  # HELLO WORLD <delete> THERE
    ...     editor.add(letter)
    >>> editor.finish()
    >>> editor.text, editor.sentences
    ('HELLO THERE', 'Hello there')
    """

    def __init__(self, decoder: WordDecoder | None = None, *, pause: float | None = None) -> None:
        usual = decoder.pause if decoder else SPACE_SECONDS
        self._pause = usual if pause is None else checked_pause(pause)
        self.document, self.correcting = Document(), True
        self._letters, self._numbers = Spacer(self._pause), Spacer(self._pause)
        self._speller: Transcript | Spacer | None = None  # has the words that are not finished
        self._before: deque[tuple[Letter, Document]] = deque(maxlen=_MOST_COVERED)
        self._written = -math.inf
        self._completed: Entry | None = None
        self._decoder, self._transcript = decoder, decoder and decoder.begin()

    @property
    def entries(self) -> tuple[Entry, ...]:
        """Every word and line break; the word being written is as it was read.

        Each has its `text`, the `Word` that was decoded there as `word`, a list of `choices` for
        `choose`, and `chosen` if the user picked or edited it.
        """
        return self.document.finished + self.document.writing

    @property
    def text(self) -> str:
        """The entries with spaces between words: written ones in capitals, typed as typed."""
        return joined(entry.text for entry in self.entries)

    @property
    def sentences(self) -> str:
        """The text in sentence case."""
        return "".join(in_sentence_case(self.entries))

    @property
    def last(self) -> Letter | None:
        """The letter that `correct` would replace; None if the text ends with no written one."""
        for entry in self.entries[-1:]:
            for letter in entry.word.letters[-1:]:
                if not entry.chosen or entry.text.upper().endswith(letter.letter.upper()):
                    return letter
        return None

    @property
    def completions(self) -> tuple[str, ...]:
        """Up to three for the word being written or typed, or else for the next; the best first."""
        document = self.document
        if document.writing or not self._decoder:
            return document.writing[-1].word.completions if document.writing else ()
        before = joined(entry.text for entry in document.finished[-4:])
        return tuple(self._decoder.suggest(before if document.in_word else f"{before} "))

    @property
    def enter_completes(self) -> bool:
        """Whether an enter swipe would now take the first of the `completions`."""
        return any(entry.word.enter_completes for entry in self.document.writing)

    def complete(self, text: str) -> None:
        """Take one of the `completions`. Raises `SclairError` for any other text."""
        offered, document = self.completions, self.document
        if text not in offered:
            raise SclairError("there is no such completion; choose one that is on offer")
        if document.writing and self._transcript:
            self._take(self._transcript.complete(offered.index(text)))
        else:
            entry = Entry.unwritten(text, typed=text != text.upper())
            self._edit(document.marked().ending(document.in_word, entry, caret=Caret.AFTER_SPACE))

    def add(self, letter: Letter) -> None:
        """Take the next letter, digit, gesture, `Command` or `Revision` of `Recognizer.push`."""
        self._add(letter, previewed=True)

    def _add(self, letter: Letter, previewed: bool) -> None:
        if isinstance(letter, Command):
            self._obey(letter)
            return
        if isinstance(letter, Revision):  # only a decoder has waited for it
            if self._transcript and self._speller in (self._transcript, None):
                self._spell(self._transcript, letter, previewed)
            return
        self._before.append((letter, self.document))
        self._written, numeral = letter.end, self._is_numeral(letter)
        spacer = self._numbers if numeral else self._letters
        speller = spacer if numeral else self._transcript or spacer
        editing = self.document.in_word and len(letter.letter) == 1
        continues = (editing or speller is not spacer) and spacer.continues(letter)
        if editing and (continues or self.document.caret is Caret.EDITING):
            self.document = self.document.marked().spelt_on(letter)
        else:
            self._spell(speller, letter, previewed)

    def write(self, letters: Iterable[Letter]) -> None:
        """Add them all, such as a `Result.written`, and finish. Another recording may follow."""
        given = list(letters)
        plain = [len(letter.letter) == 1 and letter.letter.isalpha() for letter in given]
        for at, letter in enumerate(given):
            # Unfinished words are slow to read, and only a command, digit or the end needs them.
            self._add(letter, previewed=sum(plain[at : at + _LOOK_AHEAD]) < _LOOK_AHEAD)
        self.finish()

    def rest(self, until: float) -> None:
        """Say that no further letter began before `until`, in seconds on the letters' clock.

        The word ends if that makes a rest of `pause`.
        """
        if until - self._written >= self._pause:
            self.finish()

    def finish(self) -> None:
        """End the word being written, and correct it. More may follow, on any clock."""
        self._before.clear()
        if self._speller or self.document.caret is Caret.SPELLING:
            self._go_on_from(self.document.settled().ending(0))

    def delete_word(self) -> None:
        """Remove the word being written, or else the last word or line break."""
        self._edit(self.document.marked().settled(as_shown=True).ending(1))

    def backspace(self) -> None:
        """Remove the last space or character. The next letter goes on with that word."""
        self._edit(self.document.marked().settled(as_shown=True).backspaced())

    def type(self, text: str) -> None:
        """Add characters from a keyboard, spaces and line breaks among them, to the end."""
        document = self.document.marked().settled(as_shown=not text[:1].isspace())
        for character in text:
            if character.isprintable() or character.isspace():
                document = document.typed(character)
        self._edit(document)

    def correct(self, label: str) -> None:
        """Make the `last` letter `label`, such as one of its `alternatives`.

        The next letter goes on with that word. Raises `SclairError` if there is no last letter.
        """
        if label.split() != [label]:
            raise SclairError(f"{label!r} is no letter; give one such as 'P'")
        if self.last is None:
            raise SclairError("there is no letter to replace; write one first")
        document = self.document.marked().settled(as_shown=True)
        caret = Caret.AFTER_SPACE if document.spaced else Caret.EDITING
        self._edit(document.ending(1, document.finished[-1].with_last(label), caret=caret))

    def choose(self, index: int, text: str) -> None:
        """Put `text`, such as one of its `choices`, in place of the word `entries[index]`.

        A text with a small letter keeps its case. One of the word's `joins` replaces the word
        before it too. Raises `SclairError` if there is no such word.
        """
        entries, text = list(self.entries), " ".join(text.split())
        if not (text and -len(entries) <= index < len(entries)) or entries[index].text == BREAK:
            raise SclairError("there is no such word to replace; choose one that is in the text")
        index %= len(entries)
        document, count = self.document.marked(), len(self.document.finished)
        if text in entries[index].word.joins and index and entries[index - 1].text != BREAK:
            index, count = index - 1, count - (index <= count)
            entries[index : index + 2] = [entries[index].joined_with(entries[index + 1])]
        entries[index] = entries[index].chosen_as(text)
        if index < count:
            closed = index == len(entries) - 1 and document.in_word
            caret = Caret.AFTER_WORD if closed else document.caret
            self.document = replace(document, finished=tuple(entries[:count]), caret=caret)
            self._before.clear()
            return
        self._edit(replace(document, finished=tuple(entries[: index + 1])))
        # The words after it may be unfinished, and are decoded again in the new context.
        if later := [letter for entry in entries[index + 1 :] for letter in entry.word.letters]:
            self.use(self._decoder)
            for letter in later:
                self.add(letter)
            self.document = replace(self.document, earlier=document.earlier)

    def clear(self) -> None:
        """Remove all the text; `undo` brings it back."""
        self._edit(self.document.marked().settled().keeping(0).ending(0))

    def undo(self) -> None:
        """Take back the last edit, command or written word, up to 100 times."""
        self._edit(self.document.undone())

    def use(self, decoder: WordDecoder | None) -> None:
        """Finish, and go on with another decoder, as a profile with other labels needs."""
        self.finish()
        self._decoder, self._transcript = decoder, decoder and decoder.begin()

    def _swiped(self, command: Command) -> bool:
        """Whether it took a completion, or took one back."""
        transcript, document = self._transcript, self.document
        if not (transcript and self._decoder and self._decoder.complete):
            return False
        takes = command.command == "enter" and self._speller is transcript
        undoes = command.command == "delete" and document.last is self._completed is not None
        if not (takes or undoes) or (words := transcript.swipe(command)) is None:
            return False
        if takes:
            self._take(words)
            return True
        writing, ended = map(self._entries, (transcript.pending(True), transcript.pending(False)))
        self.document = replace(document.marked().ending(1), writing=writing, ended=ended)
        self._speller, self._written = transcript, command.end
        return True

    def _take(self, words: list[Word]) -> None:
        entries = self._entries(words)
        self.document = replace(self.document.marked(), writing=(), ended=()).ending(0, *entries)
        self._completed = entries[-1]
        self._before.clear()

    def _obey(self, command: Command) -> None:
        if self._swiped(command):
            return
        while self._before and command.covers(self._before[-1][0]):
            _, self.document = self._before.pop()
            self._written = self._before[-1][0].end if self._before else -math.inf
        if command.command != "delete" or command.start - self._written >= self._pause:
            self._edit(self.document.settled().ending(0))
        if command.command == "delete":
            self.delete_word()
        elif command.command == "enter":
            self.type(BREAK)

    def _is_numeral(self, letter: Letter) -> bool:
        """A digit that the decoder knows is an enrolled one, and may be part of a word."""
        if letter.letter.isdigit():
            return not (self._decoder and self._decoder.reads(letter))
        return self._speller is self._numbers and not letter.letter.isalpha()

    def _spell(self, speller: Transcript | Spacer, letter: Letter, previewed: bool) -> None:
        if speller is not self._speller:
            self._go_on_from(self.document.settled().marked())
            written = (entry.text.upper() for entry in reversed(self.document.finished[-2:]))
            speller.follow([*takewhile(BREAK.__ne__, written)][::-1])
            self._speller = speller
        final = self._entries(speller.add(letter))
        document = replace(self.document, writing=(), ended=()).ending(0, *final)
        if not previewed:
            self.document = document.marked() if final else document
            return
        writing, ended = map(self._entries, (speller.pending(True), speller.pending(False)))
        document = document.marked() if final and writing else document
        self.document = replace(document, writing=writing, ended=ended)

    def _entries(self, words: Iterable[Word]) -> tuple[Entry, ...]:
        final = (replace(word, final=True) for word in words)
        return tuple(
            Entry(one.word, one, typed=one.cased)
            if self.correcting or one.completed or not one.raw
            else Entry(one.raw, one)
            for one in final
        )

    def _edit(self, document: Document) -> None:
        self._go_on_from(document)
        self._before.clear()

    def _go_on_from(self, document: Document) -> None:
        if self._speller:
            self._speller.finish()
        self.document, self._speller = replace(document, writing=(), ended=()), None


def edited(result: Result) -> Result:
    """With its commands applied to its text, and spaces at its pauses."""
    editor = Editor()
    editor.write(result.written)
    return replace(result, text=editor.text)

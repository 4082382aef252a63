"""Decodes words as their letters arrive, and tracks which are final and which may still change."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sclair_edge.core import Callbacks, Native, ffi, lib
from sclair_edge.errors import SclairError
from sclair_edge.result import Command, Letter, Revision, Word
from sclair_edge.text.tokens import WordCollector, calls_for, microseconds, token_of, weights_of
from sclair_edge.text.vocabulary import Vocabulary, pointer_of


class Transcript:
    """An incremental decoder, made by `WordDecoder.begin`. It returns each final word once."""

    def __init__(
        self,
        labels: Sequence[str],
        config: dict[str, Any],
        words: WordCollector,
        vocabulary: Vocabulary | None = None,
    ) -> None:
        self._labels = Native("sclair_token", {"labels": [*labels], "label_count": len(labels)})
        self._config, self._words = Native("sclair_decoder_config", config), words
        self._callbacks, self._unrevised = Callbacks(), words.unrevised
        hear = self._callbacks.of("sclair_config", "listener", lambda _, event: words.hear(event))
        size = lib.sclair_decoder_bytes(self._config.pointer)
        self._kept = hear, ffi.new("int64_t[]", size // 8), vocabulary
        self._decoder = lib.sclair_decoder_open(
            self._config.pointer, hear, ffi.NULL, self._kept[1], size
        )
        lib.sclair_decoder_use_vocabulary(self._decoder, pointer_of(vocabulary))

    def add(self, letter: Letter) -> list[Word]:
        """Take the next letter or `Revision`, and return the words that it makes final."""
        if isinstance(letter, Revision) and letter.replaces:
            if letter.replaces not in self._unrevised:
                return []  # its word was finished without it
            self._unrevised.remove(letter.replaces)
        if len(letter.letter) > 1:  # a gesture
            span = letter.start, letter.end, letter.confidence
            words = self.finish()
            lib.sclair_decoder_interrupt(self._decoder)
            return [*words, Word(letter.letter, letter.letter, *span, letters=(letter,))]
        if letter.provisional:
            self._unrevised.append(letter)
        elif letter.letter:
            self._decode(letter)
        if letter.provisional or isinstance(letter, Revision) or self._unrevised:
            self._preview()
        return self._taken()

    def finish(self) -> list[Word]:
        """End the word in progress and return all that were not final. More letters may follow."""
        while self._unrevised:
            self._decode(self._unrevised.pop(0))
        lib.sclair_decoder_finish(self._decoder)
        return self._taken()

    def swipe(self, command: Command) -> list[Word] | None:
        """Let an enter accept a completion, or a delete undo one; None for an ordinary command.

        Returns the words that become final. After an undo there are none, and the letters are
        pending again.
        """
        token, _kept = token_of(command)
        token.command = getattr(lib, f"SCLAIR_COMMAND_{command.command.upper()}")
        while self._unrevised and not command.covers(self._unrevised[0]):
            first = self._unrevised.pop(0)
            self._decode(replace(first, _until_shown_us=microseconds(command.end - first.end)))
        if not lib.sclair_decoder_swipe(self._decoder, token):
            self._preview()
            return None
        self._unrevised.clear()
        return self._taken()

    def complete(self, index: int) -> list[Word]:
        """Take one of the pending word's `completions`, and return the words that become final."""
        self._words.letters += self._unrevised
        self._unrevised.clear()
        if not lib.sclair_decoder_complete(self._decoder, index):
            raise SclairError("there is no such completion; choose one that is on offer")
        return self._taken()

    def follow(self, words: Sequence[str]) -> None:
        """After `finish`, set the preceding words that the language model takes as context."""
        texts = [ffi.NULL, ffi.NULL, *(word.encode(errors="replace") for word in words[-2:])]
        lib.sclair_decoder_follow(self._decoder, *texts[-2:])

    def pending(self, writing: bool = False) -> list[Word]:
        """The words that are not final, as they read now.

        writing: the last may be unfinished, so it is left as it was read.
        """
        lib.sclair_decoder_compose(self._decoder, writing)
        return self._taken()

    def _decode(self, letter: Letter) -> None:
        labels, weights = self._checked(letter)
        self._words.letters.append(letter)
        for function, token, _kept in calls_for(letter, labels):
            function(self._decoder, token, weights)

    def _preview(self) -> None:
        lib.sclair_decoder_preview(self._decoder, ffi.NULL, ffi.NULL)
        for letter in self._unrevised:
            labels, weights = self._checked(letter)
            token, _kept = token_of(letter, labels)
            lib.sclair_decoder_preview(self._decoder, token, weights)

    def _checked(self, letter: Letter) -> tuple[Any, Any]:
        """The labels and weights that go with it."""
        known = self._labels.pointer[0]
        if any(len(one.probabilities) != known.label_count for one in (*letter.faint, letter)):
            raise SclairError("decode: these letters have other labels; pass Recognizer.labels")
        self._weights = weights_of(letter)  # the decoder goes on using them
        return known.labels, ffi.addressof(self._weights.pointer[0], "decoder")

    def _taken(self) -> list[Word]:
        self._callbacks.check()
        return self._words.taken()

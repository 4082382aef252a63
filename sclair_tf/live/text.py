"""The growing text: letters as they were read, and the words they make."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sclair_edge import Letter, Word, WordDecoder

MOST_WORDS = 1000


class Text:
    """Final words are never decoded again, so a long text costs no more."""

    def __init__(self, decoder: WordDecoder, labels: tuple[str, ...]) -> None:
        self._final: deque[Word] = deque(maxlen=MOST_WORDS)
        self._decoder, self._labels = decoder, labels
        self._transcript = decoder.begin()
        self._pending: dict[bool, list[Word]] = {}
        self._edits = 0.0  # seconds spent on them, which are no pause
        self.spaced = self._edited = False

    def use(self, decoder: WordDecoder, labels: tuple[str, ...]) -> None:
        """Go on with other labels, as a new profile may bring."""
        carried = np.array(self._labels)[:, None] == np.array(labels)

        def relabelled(letter: Letter) -> Letter:
            return replace(letter, probabilities=letter.probabilities @ carried, faint=())

        words = [*self._final, *self._transcript.finish()]
        self._final.clear()
        self._final += (
            replace(word, letters=tuple(map(relabelled, word.letters))) for word in words
        )
        self._decoder, self._labels = decoder, labels
        self._rewrite(())
        if not self.spaced:
            self._rewrite(self._reopen())

    @property
    def words(self) -> list[tuple[str, str]]:
        """Each as (corrected, raw)."""
        return self.shown(writing=False)

    def shown(self, writing: bool) -> list[tuple[str, str]]:
        """`words`; while `writing`, the last may be half of one, and is not corrected."""
        return [(word.word, word.raw) for word in self._words(writing)][-MOST_WORDS:]

    @property
    def last(self) -> Letter | None:
        words = self._words(False)
        return words[-1].letters[-1] if words else None

    def add(self, letter: Letter) -> None:
        if self._edited and not self.spaced and (last := self.last):
            self._edits = letter.start - last.end
            letter = replace(letter, faint=(), turning=None)
        self._add(letter.shifted(-self._edits))
        self.spaced = self._edited = False

    def space(self) -> None:
        self._finish()
        self.spaced = bool(self._final)

    def delete(self) -> None:
        """Remove the last space or letter."""
        letters = self._reopen()
        self._rewrite(letters if self.spaced else letters[:-1])
        self.spaced = not self.spaced and len(letters) == 1 and bool(self._final)
        self._edited = True

    def correct(self, label: str) -> None:
        """Make the last letter `label` for certain."""
        *earlier, last = self._reopen()
        others = [(last.letter, last.confidence), *last.alternatives]
        chosen = replace(
            last,
            letter=label,
            confidence=1.0,
            alternatives=tuple(other for other in others if other[0] != label),
            probabilities=(np.array(self._labels) == label).astype(np.float32),
            presence=1.0,
        )
        self._rewrite([*earlier, chosen])
        if self.spaced:
            self._finish()
        self._edited = True

    def clear(self) -> None:
        self._final.clear()
        self._rewrite(())
        self.spaced = self._edited = False

    def _words(self, writing: bool) -> list[Word]:
        if writing not in self._pending:
            self._pending[writing] = self._transcript.pending(writing)
        return [*self._final, *self._pending[writing]]

    def _add(self, letter: Letter) -> None:
        self._final += self._transcript.add(letter)
        self._pending.clear()

    def _finish(self) -> None:
        self._final += self._transcript.finish()
        self._pending.clear()

    def _reopen(self) -> tuple[Letter, ...]:
        """Take back the last word's letters."""
        self._finish()
        return self._final.pop().letters if self._final else ()

    def _rewrite(self, letters: Sequence[Letter]) -> None:
        """Put these after the final words."""
        self._transcript = self._decoder.begin()
        self._transcript.follow([word.word for word in self._final])
        self._pending.clear()
        for letter in letters:
            self._add(letter)

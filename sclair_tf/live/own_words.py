"""The user's vocabulary: which words of the text join it, and its file."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from sclair_edge import SclairError, Vocabulary, WordDecoder
from sclair_edge.text.entries import Entry
from sclair_tf.live.changes import Change
from sclair_tf.live.saver import Saver
from sclair_tf.live.settings import Settings

FILE_NAME = "vocabulary.txt"
_OWNER_ONLY = 0o600


class OwnWords:
    """listed: the words that the page shows. warnings: of entries that cannot be spelt."""

    def __init__(self, settings: Settings, saver: Saver) -> None:
        self._path = settings.data / FILE_NAME if settings.remember else None
        self._given, self._saver = settings.vocabulary, saver
        self._vocabulary: Vocabulary | None = None
        self._unsettled: Entry | None = None
        self.listed: list[str] = []
        self.warnings: tuple[str, ...] = ()

    def give_to(self, decoder: WordDecoder) -> None:
        """A vocabulary belongs to a lexicon, so each decoder gets a copy."""
        saved = self._path if self._path and self._path.exists() else None
        own = Vocabulary(saved, _lexicon=decoder._lexicon)
        more = self._vocabulary or Vocabulary(self._given, _lexicon=decoder._lexicon)
        known = set(map(str.upper, own.counts()))
        for word, count in more.counts().items():
            if word.upper() not in known:
                own.add(word, count)
        self._vocabulary = decoder.vocabulary = own
        self.warnings = decoder.warnings + own.warnings + more.warnings
        self._list(own)

    def follow(self, change: Change, since: float) -> None:
        """A word that was written after `since` counts as kept once another follows it."""
        if self._unsettled in change.removed:
            self._unsettled = None
        for entry in change.added:
            if self._unsettled:
                self._keep(self._unsettled.text, halves=1)
            written = entry.word.letters and entry.word.start > since and not entry.chosen
            self._unsettled = entry if written else None

    def add(self, word: object, cased: bool = False) -> None:
        """One that was typed or chosen. cased: its capitals are its own, and not a sentence's."""
        if not isinstance(word, str):
            raise SclairError("give the word as text")
        if cased and self._vocabulary:
            self._vocabulary.add(word)
        self._keep(word, halves=0 if cased else 2)

    def remove(self, word: object) -> None:
        if not (isinstance(word, str) and self._vocabulary and self._vocabulary.remove(word)):
            raise SclairError("that word is not in your vocabulary; choose one from the list")
        self._changed(self._vocabulary)

    def _keep(self, text: str, halves: int) -> None:
        if vocabulary := self._vocabulary:
            with suppress(SclairError):  # it is full until the next start
                for word in (text.lower() if text.isupper() else text).split() * halves:
                    vocabulary.keep(word)
            self._changed(vocabulary)

    def _changed(self, vocabulary: Vocabulary) -> None:
        self._list(vocabulary)
        if self._path:
            self._saver.save(FILE_NAME, partial(_write, self._path), vocabulary)

    def _list(self, vocabulary: Vocabulary) -> None:
        """English's words only rise, and are left out unless they have been given a case."""
        new = vocabulary.counts(listed=False)
        words = (one for one in vocabulary.counts() if one in new or not one.isupper())
        self.listed = sorted(words, key=str.casefold)


def _write(path: Path, vocabulary: Vocabulary) -> None:
    vocabulary.save(path)
    path.chmod(_OWNER_ONLY)

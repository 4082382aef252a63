"""The text with all that hangs on it: whose hand it is, what is saved, and where it goes."""

import asyncio
import math
from pathlib import Path
from typing import Any

from sclair_edge import Command, Letter, Revision, SclairError, WordDecoder
from sclair_edge.text.entries import BREAK
from sclair_tf.live.changes import Changes, Outlet
from sclair_tf.live.memory import Memory
from sclair_tf.live.own_words import OwnWords
from sclair_tf.live.reader import Reader, profiles_in
from sclair_tf.live.saver import Saver
from sclair_tf.live.settings import Settings
from sclair_tf.live.text import Text


class Writing:
    """Call `publish` after changing `text`."""

    def __init__(self, settings: Settings, saver: Saver) -> None:
        self._settings, self._saver, self._unrestored = settings, saver, ""
        self._memory = Memory(settings.data if settings.remember else None, saver)
        choices = self._memory.choices
        self.reader = self._first_reader(choices.get("profile"))
        self._first_file = self.reader.file
        self.own_words = OwnWords(settings, saver)
        self._decoder: WordDecoder | None = None
        self._decoder = self._decoder_for(self.reader)
        self.text = Text(self._decoder, pause=settings.pause)
        self.text.document = self._memory.document
        words, learn = settings.words, settings.learn
        self.text.correcting = choices.get("words", True) if words is None else words
        self._learns = choices.get("learn", True) if learn is None else learn
        self._changes, self._mode = Changes(self.text.document), self.reader.mode
        self._command: Command | None = None
        self._written = -math.inf  # the end of the latest letter
        self.outlets: list[Outlet] = []

    def send_to(self, outlet: Outlet) -> None:
        """It gets the text from here on, which begins a line so that it begins a sentence."""
        if self.text.document.last:
            self.text.type(BREAK)
        self.publish()
        self.outlets.append(outlet)

    def add(self, letter: Letter) -> None:
        for outlet in () if isinstance(letter, Revision) else self.outlets:
            outlet.read(letter)
        self.text.add(letter)
        self._written = max(self._written, letter.end)
        if isinstance(letter, Command):
            self._command = letter
        self.publish()

    def publish(self) -> None:
        reader = self.reader
        if change := self._changes.up_to(self.text.whole()):
            for outlet in self.outlets:
                outlet.changed(change)
            if self._learns:
                self.own_words.follow(change, reader.learning.since)
            if reader.learning.follow(change, reader.mounting.axes, self._learns):
                reader.fitter.use(reader.learning.profile)
        self._save()

    async def saved(self) -> None:
        """Publish, and wait until the worker has tried to save what is learnt."""
        self.publish()
        await asyncio.wrap_future(self._saver.worker.submit(lambda: None))
        self.reader.fitter.tick()

    def publish_mode(self) -> None:
        if self.reader.mode != self._mode:
            self._mode = self.reader.mode
            for outlet in self.outlets:
                outlet.switched(self._mode)

    def switch(self, mode: object) -> None:
        self.reader.switch(mode)
        self.text.finish()
        self.publish_mode()

    def set(self, name: object, on: object) -> None:
        if name not in ("words", "learn") or not isinstance(on, bool):
            raise SclairError("there is no such switch; set words or learn to true or false")
        self._memory.choices[str(name)] = on
        if name == "words":
            self.text.finish()
            self.text.correcting = on
        else:
            self._learns = on

    def choose(self, number: object, was: object, word: object) -> None:
        self.text.choose_shown(number, was, word)
        self.add_word(word)

    def add_word(self, word: object, cased: bool = False) -> None:
        if self._learns:
            self.own_words.add(word, cased)

    def forget(self, file: object = None) -> None:
        """file: of the profile that a page shows, which another may have changed meanwhile."""
        if file not in (None, self.reader.file):
            raise SclairError("another profile is in use now, so nothing was forgotten; look again")
        self.reader.learning.forget()
        self.reader.fitter.use(self.reader.learning.profile)
        self._save()

    async def pick(self, file: object) -> None:
        """Go on with one of the profiles that the page lists, or with "" none."""
        if file not in ("", *self._profiles()):
            raise SclairError("there is no such profile; choose one from the list")

        def build() -> tuple[Reader, WordDecoder | None]:
            reader = Reader(self._settings, str(file), self._saver)
            return reader, self._decoder_for(reader)

        # The new reader may take on what this one has learnt, the last word included.
        self.text.finish()
        await self.saved()
        reader, decoder = await asyncio.to_thread(build)
        self.text.use(decoder)
        self.publish()
        # Earlier letters, which undoing can bring back, may be another person's or model's.
        reader.learning.since = max(self.reader.learning.since, self._written)
        reader.modes = self.reader.modes
        self.reader, self._decoder, self._unrestored = reader, decoder, ""
        self._memory.choices["profile"] = reader.file
        self.publish()

    def to_json(self, brief: bool = False) -> dict[str, Any]:
        reader, files, last = self.reader, self._profiles(), self.text.last
        unsaved = next((f"Not saved: {error}" for error in self._saver.errors.values()), "")
        return {
            "text": {"last": last and last.to_json()} if brief else self.text.to_json(),
            "field": self.text.field(),
            "strip": self.text.strip(),
            "vocabulary": self.own_words.listed,
            "keyboard": {
                "mode": reader.mode,
                "modes": reader.offered,
                "gestures": reader.switches,
                "command": self._command and self._command.to_json(),
                "words": self.text.correcting,
                "problem": unsaved or self._unrestored,
            },
            "hand": {
                "file": reader.file,
                "profiles": [{"file": file, "name": Path(file).stem} for file in files],
                "earlier": reader.earlier,
                "learn": self._learns,
                "learnt": reader.learning.count,
                "learnt_file": str(reader.learning.path) if reader.learning.path.exists() else None,
            },
        }

    def _profiles(self) -> list[str]:
        files = *profiles_in(self._settings.data), self._first_file, self.reader.file
        return list(dict.fromkeys(filter(None, files)))

    def _first_reader(self, remembered: str | None) -> Reader:
        if self._settings.profile is None and remembered:
            try:
                return Reader(self._settings, remembered, self._saver)
            except SclairError as error:
                self._unrestored = f"Last time's profile is not in use: {error}"
        return Reader(self._settings, self._settings.profile, self._saver)

    def _decoder_for(self, reader: Reader) -> WordDecoder | None:
        labels = reader.recognizer.labels
        if "letters" not in reader.offered:
            return None
        if self._decoder and self._decoder.labels == labels:
            return self._decoder
        self.own_words.give_to(decoder := self._settings.decoder(labels))
        return decoder

    def _save(self) -> None:
        self._memory.keep(self.text.whole(settled=True))
        self.reader.learning.save()

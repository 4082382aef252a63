"""The one stream that every open page watches, and all that is made of it."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import numpy as np

from sclair_edge import Command, Letter, Profile, Recording, Revision, SclairError, enroll
from sclair_edge.profiles.backups import save_over
from sclair_edge.profiles.profile import model_for
from sclair_edge.readers.stream_check import StreamCheck
from sclair_edge.stream.symbols import DIGITS
from sclair_tf.live.arrivals import SILENCE, Arrivals
from sclair_tf.live.guide import Guide
from sclair_tf.live.memory import FILE_NAME
from sclair_tf.live.phrases import PhraseGuide
from sclair_tf.live.reader import Reader
from sclair_tf.live.saver import Saver
from sclair_tf.live.settings import Settings
from sclair_tf.live.strokes import Strokes, stroke_of
from sclair_tf.live.take_list import TakeList
from sclair_tf.live.timeline import Source, Timeline
from sclair_tf.live.writing import Writing

__all__ = ["SILENCE", "Session", "Settings"]

_PIECE = 1.0  # seconds of samples handled at once
# The seconds by which a letter has been read: from its end, and from its start.
_READ_AFTER_END, _READ_AFTER_START = 1.0, 5.5


class Session:
    """Used from the event loop's thread alone.

    worker: one thread, which saves and fits what is learnt; without it, that is done at once.
    warn: is told when saving fails, and when it works again.
    """

    def __init__(
        self,
        settings: Settings,
        clock: Callable[[], float] = time.monotonic,
        worker: Executor | None = None,
        warn: Callable[[str], object] = str,
    ) -> None:
        self.settings, self.clock = settings, clock
        self._saver = Saver(worker, warn, clock)
        self.writing = Writing(settings, self._saver)
        self.text, self.timeline = self.writing.text, Timeline()
        self.guide: Guide | None = None
        self.notice = ""
        self._source: Source | None = None
        self._check: StreamCheck | None = None
        self._receiving = self._enrolling = False
        self._arrivals, self._strokes = Arrivals(), Strokes()
        self._take: dict[str, Any] | None = None
        self._takes: TakeList | None = None
        self._profile: dict[str, Any] | None = None

    @property
    def _reader(self) -> Reader:
        return self.writing.reader

    def feed(self, source: Source, rows: np.ndarray) -> bool:
        """Take rows of (time, acc, gyro), unless another device has the stream."""
        self.tick()
        current = self._source
        if current and self._receiving and current.device != source.device:
            return False
        if len(rows):
            if current is None or current.key != source.key:
                self._begin_stream(source)
            self._source, self._receiving, self.notice = source, True, ""
            if len(placed := self.timeline.place(rows)):
                self._arrivals.note(self.clock(), placed[0, 0], placed[-1, 0])
            self._read(placed)
        self._arrivals.heard = self.clock()
        return True

    def tick(self) -> None:
        self._saver.tick()
        self._reader.fitter.tick()
        if self._arrivals.has_stopped(self.clock()):
            self.end_stream()

    def close(self) -> None:
        """Try a last time to save, and refuse to end quietly if that fails."""
        self.writing.publish()
        self._saver.retry()
        self._saver.worker.shutdown()
        errors = self._saver.errors
        if FILE_NAME in errors:
            self._saver.warn(f"the text that is not saved: {self.text.sentences}")
        if errors:
            raise SclairError(f"stopped before all was saved: {next(iter(errors.values()))}")

    def end_stream(self, source: Source | None = None) -> None:
        """Read the letter that was under way, and let any source come next."""
        if self._receiving and source in (None, self._source):
            self._receiving = False
            self._read(self.timeline.place_doubted())
            self._use(self._reader.flush(), until=np.inf)
            if self.guide:
                self.guide.interrupt()

    def _begin_stream(self, source: Source) -> None:
        self.end_stream()
        self.timeline.restart()
        self._reader.restart(source.axes)
        self._arrivals, reading = Arrivals(), self.settings.reading
        self._check = None if source.checked else StreamCheck(reading, source.gyro_unit)

    def _read(self, rows: np.ndarray) -> None:
        if self._check:
            rows = self._check.push(rows, self._reader.mounting.axes)
        if not len(rows):
            return
        for piece in np.split(rows, np.flatnonzero(np.diff(rows[:, 0] // _PIECE)) + 1):
            self.timeline.keep(piece)
            unread = 0 if self.timeline.is_still(_READ_AFTER_END) else _READ_AFTER_START
            self._use(self._reader.push(piece), until=self.timeline.latest - unread)

    def _use(self, letters: list[Letter], until: float) -> None:
        """until: every letter that began before this time has been read."""
        if self._source and not self._source.teaches:
            self._reader.learning.since = self.timeline.latest
        if self.guide:
            take = self.guide.follow(
                self.timeline, [one for one in letters if not isinstance(one, Revision)]
            )
            if take and not isinstance(self.guide, PhraseGuide):
                letter = self._reader.read_take(take)
                self._take = {**letter.to_json(), "stroke": self._stroke(take).tolist()}
            return
        for letter in letters:
            if letter.letter and not isinstance(letter, Command):
                motion = self.timeline.between(letter.start, letter.end)
                self._strokes.add(letter, self._stroke(motion))
            self.writing.add(letter)
        self.text.rest(until)
        self.writing.publish()
        self.writing.publish_mode()

    def _stroke(self, motion: Recording) -> np.ndarray:
        return stroke_of(motion, self._reader.mounting.axes)

    def correct(self, label: object) -> None:
        if self.text.last is None or label not in (*self._reader.recognizer.labels, *DIGITS):
            raise SclairError("there is no letter to replace with that")
        self.text.correct(str(label))

    def clear(self) -> None:
        self.text.clear()

    async def pick(self, file: object) -> None:
        await self.writing.pick(file)
        self._reader.set_modes_aside(self.guide is not None)
        self._profile = None

    def start_guide(
        self,
        writer: object,
        labels: object,
        rounds: object,
        phrases: object = None,
        review: bool = False,
    ) -> None:
        """With `phrases`, one a line, those are prompted in place of the labels.

        review: a phrase is saved only once the user has seen what was read, and keeps it.
        """
        known = model_for(None, self.settings.letter_model).info.labels
        kind, prompts = (Guide, labels) if phrases is None else (PhraseGuide, phrases)
        self.guide = kind(self.settings.data, writer, prompts, rounds, known, self._saver)
        self.guide.reviews, self._take, self._takes = review, None, None
        self._reader.set_modes_aside(True)
        self.text.finish()

    def leave_guide(self) -> None:
        self.guide = None
        self._reader.set_modes_aside(False)

    async def list_takes(self, writer: object) -> None:
        axes = self._reader.mounting.axes
        self._takes = await asyncio.to_thread(TakeList, self.settings.data, writer, axes)

    def remove_take(self, file: object) -> None:
        if self._takes is None:
            raise SclairError("no takes are listed; show a person's takes first")
        self._takes.remove(file)

    def open_guide(self) -> Guide:
        if self._enrolling:
            raise SclairError("the profile is being made; wait a moment")
        if self.guide is None:
            raise SclairError("no recording is under way; start one first")
        return self.guide

    def record(self, again: bool) -> None:
        guide = self.open_guide()
        if not self._receiving:
            raise SclairError("no samples are arriving; connect a device first")
        guide.record(self.timeline.latest, self.now, again)

    @property
    def now(self) -> float:
        """Where the wrist is on the timeline, which is ahead of what has arrived."""
        return self.timeline.latest + self._arrivals.delay(self.clock())

    async def enroll(self) -> None:
        """Make a profile of all the writer's takes, save it beside them, and read with it."""
        guide, settings = self.open_guide(), self.settings
        guide.cancel()
        path = settings.data / f"{guide.writer}.profile"

        def build() -> tuple[Profile, list[str]]:
            profile = enroll(guide.folder, model=settings.letter_model, axes=settings.axes)
            try:
                return save_over(path, profile, model_for(profile, settings.letter_model))
            except SclairError as error:
                self._saver.warn(f"not saved: {error}. The takes are safe, so enrol again")
                raise

        self._saver.retry()
        if not any(guide.folder.glob("*/*")):
            raise SclairError("no take is saved yet; record one first")
        self._enrolling, before = True, self._reader
        try:
            profile, notes = await asyncio.to_thread(build)
            await self.pick(str(path.absolute()))
        finally:
            self._enrolling = False
        self.leave_guide()
        notes += [*self._reader.learning.notes, *self._reader.notes]
        if before.file != self._reader.file and before.learning.count:
            name = Path(before.file).stem or "No profile"
            notes.append(f"what was learnt with “{name}” stays with it; pick it to go back")
        self._profile = {"file": str(path), "warnings": list(profile.warnings), "notes": notes}

    def to_json(self, brief: bool = False) -> dict[str, Any]:
        """In parts, so that a page is sent only those that change.

        brief: without the lists of all words, which would slow every letter of a long text.
        """
        source, mounting = self._source, self._reader.mounting
        recent = self.timeline.since(self.timeline.latest - 2)[:, 0]
        step = float(np.median(np.diff(recent))) if len(recent) > 1 else np.inf
        found = self._check.remark if self._check else ""
        return {
            "source": {
                "name": source and source.name,
                "remark": self.notice
                or found
                or self._reader.remark
                or (source.remark if source else ""),
                "receiving": self._receiving,
                "rate": round(1 / max(step, 1e-6)),
                "axes": mounting.axes,
                "mounting": mounting.how,
            },
            **self.writing.to_json(brief),
            "letters": self._strokes.to_json(self.text.entries),
            "guide": self.guide and {**self.guide.to_json(), "take": self._take},
            "takes": self._takes and self._takes.to_json(),
            "profile": self._profile,
        }

"""The one stream that every open page watches, and all that is made of it."""

import asyncio
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from sclair_edge import Letter, Profile, Recognizer, Recording, SclairError, WordDecoder, enroll
from sclair_edge.contour import trace
from sclair_edge.models.model import is_stream_model
from sclair_edge.readers.options import Options, parse_options
from sclair_edge.readers.stream_check import StreamCheck
from sclair_edge.text.words import SPACE_SECONDS
from sclair_tf.live.guide import Guide
from sclair_tf.live.text import Text
from sclair_tf.live.timeline import Source, Timeline

SILENCE = 4.0  # seconds without a message after which a source has stopped
_WORD_SETTLES = 5.0  # seconds; until then a word may be half of one, and is not corrected
_LONGEST_DELAY = 1.0  # seconds by which batching keeps the samples behind the wrist
_PIECE = 1.0  # seconds of samples handled at once
_SHOWN_LETTERS, _STROKE_POINTS = 12, 64


@dataclass(frozen=True)
class Settings:
    """As the flags of `sclair live`."""

    data: Path
    model: str | None = None
    axes: str | None = None
    profile: Profile | str | None = None
    lexicon: str | None = None
    words: bool = False
    pause: float = SPACE_SECONDS
    reading: Options = field(default_factory=parse_options)

    def decoder(self, labels: tuple[str, ...]) -> WordDecoder:
        return WordDecoder(labels, self.lexicon, pause=self.pause)


class Session:
    """Used from the event loop's thread alone."""

    def __init__(self, settings: Settings, clock: Callable[[], float] = time.monotonic) -> None:
        self.settings, self.clock = settings, clock
        self._recognizer = Recognizer(settings.model, axes=settings.axes, profile=settings.profile)
        self._model_labels = Recognizer(settings.model).labels
        labels = self._recognizer.labels
        self.text = Text(settings.decoder(labels), labels)
        self.timeline = Timeline()
        self.guide: Guide | None = None
        self.notice = ""
        self._source: Source | None = None
        self._check: StreamCheck | None = None
        self._receiving = self._enrolling = False
        self._heard = self._written = -np.inf  # on `clock`
        self._origin: float | None = None  # of the recogniser's times, on the timeline
        self._letters: deque[dict[str, Any]] = deque(maxlen=_SHOWN_LETTERS)
        self._take: dict[str, Any] | None = None
        self._profile: dict[str, Any] | None = None

    def feed(self, source: Source, rows: np.ndarray) -> bool:
        """Take rows of (time, acc, gyro), unless another device has the stream."""
        self.tick()
        current = self._source
        if current and self._receiving and current.device != source.device:
            return False
        if not len(rows):
            self._heard = self.clock()
            return True
        if current is None or current.key != source.key:
            self.end_stream()
            self.timeline.restart()
            self._recognizer.reset()
            self._origin = None
            reading = self.settings.reading
            self._check = None if source.checked else StreamCheck(reading, source.gyro_unit)
        self._source, self._receiving, self.notice = source, True, ""
        self._read(self.timeline.place(rows))
        self._heard = self.clock()
        return True

    def tick(self) -> None:
        if self.clock() - self._heard > SILENCE:
            self.end_stream()

    def end_stream(self, source: Source | None = None) -> None:
        """Read the letter that was under way, and let any source come next."""
        if self._receiving and source in (None, self._source):
            self._receiving = False
            self._read(self.timeline.place_doubted())
            self._use(self._recognizer.flush())
            if self.guide:
                self.guide.cancel("Nothing was saved: the samples stopped. Earlier takes are safe.")

    def _read(self, rows: np.ndarray) -> None:
        if self._check:
            rows = self._check.push(rows, self._recognizer.mounting.axes)
        if not len(rows):
            return
        if self._origin is None:
            self._origin = float(rows[0, 0])
        for piece in np.split(rows, np.flatnonzero(np.diff(rows[:, 0] // _PIECE)) + 1):
            self.timeline.keep(piece)
            self._use(self._recognizer.push(piece[:, 0], piece[:, 1:4], piece[:, 4:]))

    def _use(self, letters: list[Letter]) -> None:
        letters = [letter.shifted(self._origin or 0.0) for letter in letters]
        if self.guide:
            if take := self.guide.follow(self.timeline, letters):
                (letter,) = self._recognizer.recognize(take, single=True).letters
                self._take = self._drawn(letter, take)
            return
        for letter in letters:
            self.text.add(letter)
            self._written = self.clock()
            motion = self.timeline.between(letter.start, letter.end)
            self._letters.append(self._drawn(letter, motion))

    def _drawn(self, letter: Letter, motion: Recording) -> dict[str, Any]:
        points = trace(motion.remounted(self._recognizer.mounting.axes))
        shown = np.linspace(0, len(points) - 1, min(len(points), _STROKE_POINTS)).astype(int)
        return {**letter.to_json(), "stroke": points[shown].round(3).tolist()}

    def correct(self, label: object) -> None:
        if self.text.last is None or label not in self._recognizer.labels:
            raise SclairError("there is no letter to replace with that")
        self.text.correct(str(label))

    def clear(self) -> None:
        self.text.clear()
        self._letters.clear()

    def start_guide(self, writer: object, labels: object, rounds: object) -> None:
        self.guide = Guide(self.settings.data, writer, labels, rounds, self._model_labels)
        self._take = None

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
        return self.timeline.latest + min(self.clock() - self._heard, _LONGEST_DELAY)

    async def enroll(self) -> None:
        """Make a profile of all the writer's takes, save it beside them, and read with it."""
        guide, settings = self.open_guide(), self.settings
        guide.cancel()
        path = settings.data / f"{guide.writer}.profile"

        def build() -> tuple[Profile, Recognizer, WordDecoder]:
            model = None if is_stream_model(settings.model) else settings.model
            profile = enroll(guide.folder, model=model, axes=settings.axes)
            profile.save(path)
            recognizer = Recognizer(settings.model, axes=settings.axes, profile=profile)
            return profile, recognizer, settings.decoder(recognizer.labels)

        if not any(guide.folder.glob("*/*")):
            raise SclairError("no take is saved yet; record one first")
        self._enrolling = True
        try:
            profile, self._recognizer, decoder = await asyncio.to_thread(build)
        finally:
            self._enrolling = False
        self._origin = self.guide = None
        self.text.use(decoder, self._recognizer.labels)
        self._profile = {"file": str(path), "warnings": list(profile.warnings)}

    def to_json(self) -> dict[str, Any]:
        """In parts, so that a page is sent only those that change."""
        source, mounting, last = self._source, self._recognizer.mounting, self.text.last
        words = self.text.shown(self._receiving and self.clock() - self._written < _WORD_SETTLES)
        recent = self.timeline.since(self.timeline.latest - 2)[:, 0]
        step = float(np.median(np.diff(recent))) if len(recent) > 1 else np.inf
        found = self._check.remark if self._check else ""
        return {
            "source": {
                "name": source and source.name,
                "remark": self.notice or found or (source.remark if source else ""),
                "receiving": self._receiving,
                "rate": round(1 / max(step, 1e-6)),
                "axes": mounting.axes,
                "mounting": mounting.how,
            },
            "text": {"words": words, "spaced": self.text.spaced, "last": last and last.to_json()},
            "letters": list(self._letters),
            "guide": self.guide and {**self.guide.to_json(), "take": self._take},
            "profile": self._profile,
        }

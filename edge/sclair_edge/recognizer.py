"""From motion to letters, for a whole recording or as samples arrive."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sclair_edge.errors import SclairError
from sclair_edge.motion.axes import parse_axes, turned
from sclair_edge.motion.mounting import Mounting
from sclair_edge.motion.recording import Recording
from sclair_edge.profiles.classifier import Personal, PersonalWrist
from sclair_edge.profiles.profile import Profile, as_profile, model_for
from sclair_edge.readers import read
from sclair_edge.result import Letter, Result, text_of
from sclair_edge.spotting.feed import Feed
from sclair_edge.spotting.segmenter import Ending
from sclair_edge.spotting.single import letter_signal
from sclair_edge.spotting.spotter import Sighting, Spotter
from sclair_edge.spotting.views import Wrist, finder_for, views_of

_BLOCK = 20_000  # samples handled at once, which bounds memory


class Recognizer:
    """Reads air-written letters.

    model: a .tflite from `sclair export`; by default the shipped one that the profile is for.
    axes: the device axes that are our x, y and z, such as "-y,x,z"; found from the motion if None.
    profile: from `enroll`, or its file. It brings its own `axes`, unless they are given.

    >>> Recognizer().recognize("export.zip").text
    'HELLO'

    One thread at a time.
    """

    def __init__(
        self,
        model: str | os.PathLike[str] | None = None,
        *,
        axes: str | None = None,
        profile: Profile | str | os.PathLike[str] | None = None,
    ) -> None:
        profile = None if profile is None else as_profile(profile)
        self._model = model_for(profile, model)
        self._finder = finder_for(self._model)
        self._axes = axes
        self._personal: Personal | None = None
        if profile is not None:
            self._personal = Personal.fit(self._model.info.labels, profile)
            self._axes = profile.axes if axes is None else axes
        self.reset()

    @property
    def labels(self) -> tuple[str, ...]:
        """The model's, then the profile's own gestures."""
        return (self._personal or self._model.info).labels

    @property
    def mounting(self) -> Mounting:
        """Of the stream that `push` has been given so far."""
        return self._spotter.wrist.mounting

    def recognize(
        self,
        source: Recording | str | os.PathLike[str],
        *,
        single: bool = False,
        progress: Callable[[float], object] | None = None,
        **reader_options: Any,
    ) -> Result:
        """Find the letters in a recording, or with `single` read all of it as one letter.

        `progress` is told each further stretch of seconds done. A stream in progress is untouched.
        """
        recording = source if isinstance(source, Recording) else read(source, **reader_options)
        recording = recording.as_named_by(self._axes)
        if single:
            return self.spell([recording])
        spotter, feed, letters = self._new_spotter(), Feed(), []
        for start in range(0, len(recording), _BLOCK):
            rows = slice(start, start + _BLOCK)
            time = recording.time[rows]
            samples = np.hstack([recording.acc[rows], recording.gyro[rows]])
            letters += self._spot(spotter, feed.push(time, samples))
            if progress:
                progress(time[-1] - recording.time[max(start - 1, 0)])
        letters += self._spot(spotter, feed.finish())
        text = text_of(letter.letter for letter in letters)
        return Result(text, tuple(letters), spotter.wrist.mounting, recording.warnings)

    def spell(self, recordings: Sequence[Recording]) -> Result:
        """Read each recording as one letter. All of them together settle the mounting."""
        signals = [letter_signal(one.as_named_by(self._axes)) for one in recordings]
        wrist = self._new_spotter().wrist
        if len(signals) > 1 and wrist.mounting.how == "unsure":
            for signal in signals:
                wrist.look([signal])
        letters = []
        for recording, signal in zip(recordings, signals, strict=True):
            (probabilities,), (embedding,), _ = wrist.look([signal])
            seen = Sighting(signal, 0.0, recording.duration, probabilities, embedding)
            letters.append(self._letter(wrist, seen))
        warnings = tuple(warning for recording in recordings for warning in recording.warnings)
        text = text_of(letter.letter for letter in letters)
        return Result(text, tuple(letters), wrist.mounting, warnings)

    def push(self, time: ArrayLike, acc: ArrayLike, gyro: ArrayLike) -> list[Letter]:
        """Add one sample or many, in s, m/s² with gravity and rad/s; return the letters they end.

        Samples that are not finite, repeated or late are skipped.
        """
        times = np.atleast_1d(np.asarray(time, dtype=np.float64))
        sensors = [np.atleast_2d(np.asarray(values, dtype=np.float64)) for values in (acc, gyro)]
        if not times.size:
            return []
        if times.ndim != 1 or any(values.shape != (len(times), 3) for values in sensors):
            raise SclairError("push: the shapes differ; pass time (n,), acc (n, 3) and gyro (n, 3)")
        return self._spot(self._spotter, self._feed.push(times, np.hstack(sensors)))

    def flush(self) -> list[Letter]:
        """Return the letter still being written when the samples stop, if there is one."""
        return self._spot(self._spotter, self._feed.finish())

    def reset(self) -> None:
        """Forget the stream: its clock, its mounting and any unfinished letter."""
        self._spotter, self._feed = self._new_spotter(), Feed()

    def _new_spotter(self) -> Spotter:
        if self._personal and self._finder is self._model:
            return Spotter(PersonalWrist(self._model, self._axes, self._personal))
        return Spotter(Wrist(self._finder, self._axes))

    def _spot(self, spotter: Spotter, endings: Iterable[tuple[float, Ending]]) -> list[Letter]:
        sightings = (spotter.consider(*timed) for timed in endings)
        return [self._letter(spotter.wrist, seen) for seen in sightings if seen]

    def _letter(self, wrist: Wrist, seen: Sighting) -> Letter:
        probabilities, embedding = seen.probabilities, seen.embedding
        if self._finder is not self._model:
            ours = turned(seen.samples, parse_axes(wrist.mounting.axes))
            (probabilities,), (embedding,), _ = views_of(self._model, [ours])
        if self._personal:
            of_model = probabilities[None, : len(self._model.info.labels)]
            (probabilities,) = self._personal.weigh(of_model, embedding[None])
        return Letter.of(self.labels, probabilities, embedding, seen.start, seen.end)

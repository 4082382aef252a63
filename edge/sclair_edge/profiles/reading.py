"""The two ways from steady samples to letters, each with a person's profile if there is one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from sclair_edge.models.model import Model
from sclair_edge.motion.mounting import Mounting
from sclair_edge.motion.resample import RATE
from sclair_edge.motion.steady import Stretch
from sclair_edge.profiles.classifier import Personal, PersonalWrist
from sclair_edge.profiles.hand import Hand
from sclair_edge.profiles.profile import Profile
from sclair_edge.result import Command, Letter
from sclair_edge.spotting.feed import Feed
from sclair_edge.spotting.segmenter import CONTEXT, LAG
from sclair_edge.spotting.spotter import LEAST_BELIEF, Sighting, Spotter
from sclair_edge.spotting.views import Wrist, views_of
from sclair_edge.stream import letters
from sclair_edge.stream.modes import Modes
from sclair_edge.stream.network import COMMAND_HEAD, DIGIT_HEAD, StreamModel
from sclair_edge.stream.reader import Candidate, StreamReader
from sclair_edge.stream.symbols import COMMANDS


@dataclass(frozen=True)
class Readers:
    """model: reads cut letters. finder: spots them, and is `model` if that can."""

    model: Model
    finder: Model
    axes: str | None
    personal: Personal | None = None
    hand: Hand | None = None
    threshold: float = LEAST_BELIEF

    def using(self, profile: Profile | None) -> "Readers":
        if profile is None:
            return replace(self, personal=None, hand=None)
        profile.check_model(self.model)
        labels = self.model.info.labels
        return replace(self, personal=Personal.fit(labels, profile), hand=Hand.fit(labels, profile))

    @property
    def labels(self) -> tuple[str, ...]:
        return (self.personal or self.model.info).labels

    @property
    def finders_personal(self) -> Personal | None:
        return self.personal if self.finder is self.model else None

    def wrist(self) -> PersonalWrist:
        return PersonalWrist(self.finder, self.axes, self.finders_personal)

    def pull(self, embedding: np.ndarray, samples: np.ndarray | None = None) -> float:
        """Above 1 for a movement that is near takes which the model cannot read.

        Without its samples, it is near no label that has a sweep.
        """
        if (personal := self.personal) is None:
            return 0.0
        far = np.where(personal.sweep_says, np.inf, 0)
        misfits = far if samples is None else personal.misfits([samples])
        return float(personal.pull(embedding[None], misfits)[0])

    def letter(self, wrist: Wrist, seen: Sighting) -> Letter:
        probabilities, embedding = seen.probabilities, seen.embedding
        if self.finder is not self.model:
            (probabilities,), (embedding,), _ = views_of(self.model, wrist.ours([seen.samples]))
        if self.personal is None:
            return Letter.of(self.labels, probabilities, embedding, seen.start, seen.end)
        read = probabilities[: len(self.model.info.labels)]
        misfits = self.personal.misfits(wrist.ours([seen.samples]))
        (personal,) = self.personal.weigh(read[None], embedding[None], misfits)
        letter = Letter.of(self.labels, personal, embedding, seen.start, seen.end)
        return replace(letter, impersonal=np.append(read, 1))

    def second_opinion(self, candidate: Candidate) -> Letter:
        """What the stream model found, as both models and the profile read it."""
        peak, lift, impersonal = candidate.peak, 0.0, None
        (second,), (embedding,), (logit,) = views_of(self.model, [candidate.samples])
        read = letters.combined(peak, second)
        if self.personal:
            impersonal = np.append(read, letters.presence(peak, float(logit), read.max()))
            misfits = self.personal.misfits([candidate.samples])
            pull = self.personal.pull(embedding[None], misfits)
            (second,) = self.personal.weigh(second[None], embedding[None], misfits, pull)
            read = letters.combined(peak, second, trust=1 / (1 + float(pull[0])))
        if self.hand:
            read, lift = self.hand.weigh(read, embedding)
        presence = letters.presence(peak, float(logit), read.max(), lift)
        span = peak.start, peak.end
        letter = Letter.of(self.labels, read, embedding, *span, presence, candidate.turning)
        return letter if impersonal is None else replace(letter, impersonal=impersonal)


class Spotting:
    """Letters and gestures with a rest between them, for any model of cut letters.

    due: the time before which further samples bring nothing.
    """

    def __init__(self, readers: Readers, modes: Modes) -> None:
        self._readers, self._wrist = readers, readers.wrist()
        self._feed, self._spotter = Feed(), Spotter(self._wrist, readers.threshold)
        self.modes = modes
        self.due = -np.inf

    @property
    def mounting(self) -> Mounting:
        return self._spotter.wrist.mounting

    def use(self, readers: Readers) -> None:
        self._readers, self._wrist.personal = readers, readers.finders_personal

    def read(self, stretches: Iterable[Stretch]) -> list[Letter]:
        return [letter for _, seen in self.timed(stretches) if (letter := self.modes.admit(seen))]

    def timed(self, stretches: Iterable[Stretch]) -> Iterator[tuple[float, Letter]]:
        """Each with the time by which it was decided."""
        for origin, ending in self._feed.endings(stretches):
            if seen := self._spotter.consider(origin, ending):
                known = origin + (ending.end + CONTEXT + LAG - 1) / RATE
                yield known, self._readers.letter(self._spotter.wrist, seen)


class Fluent:
    """Writing at any pace. The spotter adds what only a profile knows, such as its gestures.

    digits: the second opinion on those, if the stream model is to read any.
    """

    def __init__(
        self,
        readers: Readers,
        digits: Readers | None,
        stream: StreamModel,
        modes: Modes,
        firmware: bool = False,
    ) -> None:
        self._readers, self._reader = readers, StreamReader(stream, readers.axes, firmware)
        self._firmware = firmware
        self._digits, self.modes = digits, modes
        self._shown = letters.Shown()
        self._spotting: Spotting | None = None
        self._unspotted = 0  # samples of this run from before the spotter began
        self.use(readers)

    def use(self, readers: Readers) -> None:
        self._readers = readers
        if self._spotting:
            self._spotting.use(readers)
        elif readers.personal and readers.personal.reaches.any():
            self._spotting = Spotting(readers, self.modes)

    @property
    def mounting(self) -> Mounting:
        return self._reader.mounting

    @property
    def due(self) -> float:
        return self._reader.next_frame

    def read(self, stretches: Iterable[Stretch]) -> list[Letter]:
        given = []
        for stretch in stretches:
            found: list[tuple[float, Candidate | Letter]]
            found = [(one.known, one) for one in self._reader.read(stretch)]
            if self._spotting:
                its = stretch._replace(origin=stretch.origin + self._unspotted / RATE)
                found += [seen for seen in self._spotting.timed([its]) if self._own(seen[1])]
            else:
                self._unspotted += len(stretch.samples)
            self._unspotted *= not stretch.last
            # In the order of their deciding, so that the size of a chunk changes nothing.
            found.sort(key=lambda timed: timed[0])
            for _, one in found:
                if (shown := self._weighed(one)) and (letter := self.modes.admit(shown)):
                    given.append(letter)
                    if isinstance(letter, Command):
                        self._shown.follow(letter)
        return given

    def _own(self, letter: Letter) -> bool:
        gesture = letter.letter not in self._readers.model.info.labels
        return gesture or self._readers.pull(letter.embedding) > 1

    def _weighed(self, one: Candidate | Letter) -> Letter | None:
        if isinstance(one, Letter):
            stray = self.modes.digits and one.letter in self._readers.model.info.labels
            return None if stray else self._shown.offer(one)
        if one.head == COMMAND_HEAD:
            return self._command(one)
        if self.modes.paused or self.modes.digits != (one.head == DIGIT_HEAD):
            return None
        readers = self._digits if self._digits and self.modes.digits else self._readers
        if self._firmware and not readers.personal:
            return self._shown.offer(letters.alone(readers.labels, one.peak, one.turning))
        return self._shown.offer(readers.second_opinion(one))

    def _command(self, candidate: Candidate) -> Command | None:
        peak, readers = candidate.peak, self._readers
        chances, nothing = peak.presence * peak.probabilities, np.empty(0, np.float32)
        command = Command.of(COMMANDS, chances, nothing, peak.start, peak.end)
        if not self.modes.is_sure(command):
            return None
        # A movement that the user has enrolled means what they called it.
        if readers.personal:
            (embedding,) = views_of(readers.model, [candidate.samples]).embedding
            return command if readers.pull(embedding, candidate.samples) <= 1 else None
        return command

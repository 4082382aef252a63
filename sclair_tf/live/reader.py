"""The recogniser with one person's profile, on the timeline's clock."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from sclair_edge import Letter, Profile, Recognizer, Recording, Revision, SclairError
from sclair_edge.models import catalogue
from sclair_edge.motion.axes import is_mirrored, parse_axes, turned
from sclair_edge.motion.mounting import Mounting
from sclair_edge.profiles.profile import as_profile
from sclair_tf.live.fitter import Fitter, without
from sclair_tf.live.learning import LEARNT_SUFFIX, Learning
from sclair_tf.live.saver import Saver
from sclair_tf.live.settings import Settings
from sclair_tf.live.wearing import MountingCheck

_REWORN = "The device is worn another way than before. Its mounting was found again."


class Reader:
    """file: the profile's, or "" without one. earlier: that brings a replaced model.

    switches: it reads the built-in commands, and both letters and digits.
    notes: what it leaves out of the profile. remark: what it has noticed of the stream.
    """

    def __init__(self, settings: Settings, profile: Profile | str | None, saver: Saver) -> None:
        base = as_profile(profile) if profile else None
        self.file = str(Path(base.source).absolute()) if base else ""
        self.earlier = bool(base and not settings.model and catalogue.is_replaced(base.model))
        self.switches = settings.commands and settings.letter_model is None
        self._settings = settings
        self.recognizer = Recognizer(
            settings.model,
            axes=settings.axes,
            profile=base,
            digits=settings.digits and not self.switches,
            commands=settings.commands,
            revisions=True,
            attentive=settings.attentive,
        )
        self.learning = Learning(settings, base, self.file, saver)
        digits = _letterlike_digits(base) if base and self.switches else []
        self.notes = [
            f"{' '.join(digits)}: would be read in place of a letter, so only Digits mode reads it"
        ] * bool(digits)
        self.fitter = Fitter(self.recognizer, settings.model, saver.worker, left_out=digits)
        # Given only now, what was learnt does not bind the user to one way of wearing the watch.
        if digits or self.learning.profile is not base:
            self.recognizer.use(without(self.learning.profile, digits))
        checks = base and settings.axes is None and not is_mirrored(base.axes)
        self._check = MountingCheck(settings.model) if checks else None
        self._worn: Mounting | None = None  # where it is not as the recogniser was told
        self.remark = ""
        self._origin: float | None = None  # of the recogniser's times, on the timeline
        self._aside: tuple[bool, bool] | None = None
        self.reset_modes()

    def reset_modes(self) -> None:
        self.modes = self._settings.digits, False

    @property
    def mounting(self) -> Mounting:
        return self._worn or self.recognizer.mounting

    @property
    def modes(self) -> tuple[bool, bool]:
        """Whether digits are read, and whether it is paused."""
        own = self.recognizer.modes
        return self._aside or (own.digits if self.switches else self._settings.digits, own.paused)

    @modes.setter
    def modes(self, modes: tuple[bool, bool]) -> None:
        own = self.recognizer.modes
        if self._aside:
            self._aside, modes = modes, (False, False)
        own.commands = self._settings.commands and not self._aside
        own.digits, own.paused = modes[0] if self.switches else own.digits, modes[1]

    @property
    def mode(self) -> str:
        digits, paused = self.modes
        return "paused" if paused else "digits" if digits else "letters"

    def switch(self, mode: object) -> None:
        if mode not in self.offered:
            raise SclairError(f"there is no such mode; choose {' or '.join(self.offered)}")
        self.modes = (self.modes[0], True) if mode == "paused" else (mode == "digits", False)

    @property
    def offered(self) -> list[str]:
        only = "digits" if self._settings.digits else "letters"
        return [*(("letters", "digits") if self.switches else (only,)), "paused"]

    def set_modes_aside(self, aside: bool) -> None:
        """While takes are recorded it reads letters, and a gesture is only a take."""
        modes = self.modes
        self._aside = modes if aside else None
        self.modes = modes

    def push(self, rows: np.ndarray) -> list[Letter]:
        if self._origin is None:
            self._origin = float(rows[0, 0])
        samples = self._as_told(rows[:, 1:])
        letters = self._timed(self.recognizer.push(rows[:, 0], samples[:, :3], samples[:, 3:]))
        if self._check and (axes := self._check.other_axes(rows, letters, self.mounting.axes)):
            unread = self._check.unread
            self.restart()
            self._worn, self.remark = Mounting(axes, "found"), _REWORN
            letters += self.push(unread) if len(unread) else []
        return letters

    def flush(self) -> list[Letter]:
        return self._timed(self.recognizer.flush())

    def read_take(self, take: Recording) -> Letter:
        samples = self._as_told(np.hstack([take.acc, take.gyro]))
        take = replace(take, acc=samples[:, :3], gyro=samples[:, 3:])
        return self.recognizer.recognize(take, single=True).letters[0]

    def restart(self, axes: str | None = None) -> None:
        """For another stream, which goes on in the same mode. axes: its own, if they are known."""
        modes = self.modes
        self.recognizer.reset()
        self.modes, self._origin, self.remark = modes, None, ""
        given = self.recognizer.mounting.how == "given"
        self._worn = Mounting(axes, "given") if axes and given else None
        if self._check:
            self._check.reset()

    def _as_told(self, samples: np.ndarray) -> np.ndarray:
        """As they would be from a device that is worn as the recogniser was told."""
        if self._worn is None:
            return samples
        told = parse_axes(self.recognizer.mounting.axes)
        return turned(samples, told.T @ parse_axes(self._worn.axes))

    def _timed(self, letters: list[Letter]) -> list[Letter]:
        return [_shifted(letter, self._origin or 0.0) for letter in letters]


def _shifted(letter: Letter, seconds: float) -> Letter:
    if isinstance(letter, Revision) and letter.replaces:
        letter = replace(letter, replaces=letter.replaces.shifted(seconds))
    return letter.shifted(seconds)


def _letterlike_digits(profile: Profile) -> list[str]:
    """Those whose takes the letter model reads as one letter, such as 0 as O."""
    digits = {label: own for label, own in profile.takes.items() if label.isdigit()}
    return [label for label, own in digits.items() if own.readings.mean(axis=0).max() > 0.5]


def profiles_in(folder: Path) -> list[str]:
    files = (path for path in folder.glob("*.profile") if not path.name.startswith("."))
    return sorted(str(path.absolute()) for path in files if not path.name.endswith(LEARNT_SUFFIX))

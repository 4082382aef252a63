"""The recogniser with one person's profile, on the timeline's clock."""

from pathlib import Path

import numpy as np

from sclair_edge import Letter, Profile, Recognizer, SclairError
from sclair_edge.models import catalogue
from sclair_edge.profiles.profile import as_profile
from sclair_tf.live.fitter import Fitter
from sclair_tf.live.learning import LEARNT_SUFFIX, Learning
from sclair_tf.live.saver import Saver
from sclair_tf.live.settings import Settings


class Reader:
    """file: the profile's, or "" without one. earlier: that brings a replaced model.

    switches: it reads the built-in commands, and both letters and digits.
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
        )
        self.learning = Learning(settings, base, self.file, saver)
        self.fitter = Fitter(self.recognizer, settings.model, saver.worker)
        # Given only now, what was learnt does not bind the user to one way of wearing the watch.
        if self.learning.profile is not base:
            self.recognizer.use(self.learning.profile)
        self._origin: float | None = None  # of the recogniser's times, on the timeline
        self._aside: tuple[bool, bool] | None = None
        self.modes = settings.digits, False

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
        return self._timed(self.recognizer.push(rows[:, 0], rows[:, 1:4], rows[:, 4:]))

    def flush(self) -> list[Letter]:
        return self._timed(self.recognizer.flush())

    def restart(self) -> None:
        """For another stream, which goes on in the same mode."""
        modes = self.modes
        self.recognizer.reset()
        self.modes, self._origin = modes, None

    def _timed(self, letters: list[Letter]) -> list[Letter]:
        return [letter.shifted(self._origin or 0.0) for letter in letters]


def profiles_in(folder: Path) -> list[str]:
    files = (path for path in folder.glob("*.profile") if not path.name.startswith("."))
    return sorted(str(path.absolute()) for path in files if not path.name.endswith(LEARNT_SUFFIX))

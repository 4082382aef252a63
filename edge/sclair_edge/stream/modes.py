"""Whether letters or digits are read, or nothing, and which commands are sure enough to obey."""

import math

import numpy as np

from sclair_edge.result import Command, Letter
from sclair_edge.stream.symbols import COMMANDS

# The confidence that a command needs, by the seconds since the last letter or command,
GAPS, NEEDED = (4.0, 20.0), (0.3, 0.7)
WAKING = 0.8  # and to end a pause. Chosen on the validation people.


class Modes:
    """commands: they are obeyed, and so change `digits` and `paused`."""

    def __init__(self, commands: bool, digits: bool) -> None:
        self.commands, self.digits, self.paused = commands, digits, False
        self._active, self._commanded = 0.0, -math.inf

    def is_sure(self, command: Command) -> bool:
        """For those of the stream model; a user's own gestures have passed the spotter."""
        needed = np.interp(command.start - self._active, GAPS, NEEDED)
        return bool(command.confidence >= (WAKING if self.paused else needed))

    def admit(self, letter: Letter) -> Letter | None:
        """What is to be given out for it. A gesture with a command's name becomes that command."""
        if (letter.start + letter.end) / 2 < self._commanded:
            return None
        name = letter.letter.casefold() if self.commands else ""
        if self.paused and name != "pause":
            return None
        self._active = letter.end
        if name not in COMMANDS:
            return letter
        self.paused ^= name == "pause"
        self.digits ^= name == "digits"
        self._commanded = letter.end
        return Command(**{**vars(letter), "letter": name, "faint": ()})

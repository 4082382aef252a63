"""Finding one take in a stream, and where takes are kept: <data>/<writer>/<label>/<number>.csv."""

import re
import sys
import unicodedata
from pathlib import Path

import numpy as np

from sclair_edge import Recording, SclairError
from sclair_edge.motion.resample import RATE, resample
from sclair_edge.spotting.strokes import motion_of

LONGEST_NAME = 40
ENDING_REST = 0.8  # seconds; longer than a pause between the strokes of a letter
_LEAST_MOTION, _REST_SHARE = 0.4, 0.15  # rad/s, and of the peak; a stroke is above both
_MARKS, _NOT_ON_WINDOWS = frozenset("?!:;'\"()[]@#$%&+-*=<>"), frozenset('?:"*<>')
_SHORTEST_TAKE = 0.3
_WINDOWS_DEVICES = re.compile(r"(?i)con|prn|aux|nul|(com|lpt)\w")


def checked_name(name: object, what: str) -> str:
    """A name that is one plain folder on every system."""
    text = unicodedata.normalize("NFC", name.strip()) if isinstance(name, str) else ""
    plain = all(unicodedata.category(sign)[0] in "LMN" or sign in " _-'’" for sign in text)
    if not (plain and text[:1].isalnum() and len(text) <= LONGEST_NAME):
        raise SclairError(
            f"{what} must start with a letter or digit and be up to {LONGEST_NAME} letters, "
            "digits, spaces, hyphens, apostrophes or underscores"
        )
    if _WINDOWS_DEVICES.fullmatch(text) and not text[3:].isalpha():
        raise SclairError(f"{what} {text} cannot name a folder on Windows; choose another")
    return text


def checked_label(label: str) -> str:
    """A name, or one punctuation mark that can name a folder here."""
    if label not in _MARKS:
        return checked_name(label, "a letter or gesture, unless it is one mark such as ?,")
    if sys.platform == "win32" and label in _NOT_ON_WINDOWS:
        raise SclairError(f"{label} cannot name a folder on Windows; choose another mark")
    return label


def folder_in(data: Path, *names: str) -> Path:
    folder = data.joinpath(*names)
    if not folder.resolve().is_relative_to(data.resolve()):
        raise SclairError(f"{'/'.join(names)} is a link out of the data folder; use another name")
    return folder


def saved_takes(folder: Path) -> list[Path]:
    return [path for path in folder.glob("*.csv") if not path.name.startswith(".")]


def next_path(folder: Path) -> Path:
    numbers = [int(path.stem) for path in saved_takes(folder) if path.stem.isdecimal()]
    return folder / f"{max(numbers, default=0) + 1:03d}.csv"


def movements(recording: Recording) -> list[tuple[float, float]]:
    """The start and end of each stretch of motion between rests, twitches left out."""
    if recording.duration < _SHORTEST_TAKE:
        return []
    motion = motion_of(resample(recording))
    active = np.flatnonzero(motion > max(_LEAST_MOTION, _REST_SHARE * motion.max()))
    times = recording.time[0] + active / RATE
    runs = np.split(times, np.flatnonzero(np.diff(times) > ENDING_REST) + 1)
    return [(run[0], run[-1]) for run in runs if len(run) >= _SHORTEST_TAKE * RATE]

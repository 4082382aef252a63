"""The real recordings beyond band and noraxon, as the experiments need them."""

import csv
import gzip
from collections.abc import Mapping
from itertools import groupby
from pathlib import Path

import numpy as np

from sclair_edge import Recording, SclairError, read
from sclair_edge.features import causal
from sclair_edge.motion import geometry
from sclair_edge.motion.axes import OUR_AXES
from sclair_edge.motion.recording import GRAVITY
from sclair_edge.motion.resample import resample
from sclair_tf import data
from sclair_tf.data._pen import PenLetter, load_pen_letters
from sclair_tf.data.catalogue import SETS
from sclair_tf.data.letters import Letters, join
from sclair_tf.data.paths import WordPath, load_paths
from sclair_tf.data.sources import find_folder, locate

STREAM_AXES = PHONE_AXES = "-y,x,z"
# The first group trains and the second chooses settings. The source's people 16 to 23 are unused.
DAILY_PEOPLE = {"fit": range(1, 8), "validation": range(8, 11), "unseen": range(11, 16)}
EVERYDAY_VALIDATION = (1603, 1611, 1619, 1627, 1635)
UNSEEN_ACTIVITIES = ("catch", "pasta", "pen", "teeth")
UNSEEN_PATH_WRITERS, VALIDATION_PATH_WRITERS = ("D1", "J4", "T2"), ("C3", "W1")
DESK_WORK_VALIDATION = "9"
FOREARM_AXES, DIGIT_AXES = "-y,x,z", "z,y,-x"
FOREARM_VALIDATION = (6, 14, 22, 30, 38, 46)
COMMAND_GESTURES = {
    "twist_right": "delete",
    "swipe_right": "enter",
    "swipe_up": "digits",
    "swipe_left": "pause",
}
_BEGUN = 0.3  # of a take's peak rotation rate: at its first sample, it began too late
FITTED_PHONES, UNSEEN_PHONES = range(1, 6), range(6, 11)  # phone-letters' writers
_FASTEST_HAND = 35  # rad/s; one corrupt value is far beyond


def folder(name: str) -> Path:
    found = locate(name) if name in SETS else find_folder(name)
    if found is None:
        raise SclairError(
            f"{name}: is not on this machine; set SCLAIR_DATA to the folder holding it"
        )
    return found


def daily_files(*groups: str) -> list[Path]:
    people = [person for group in groups for person in DAILY_PEOPLE[group]]
    return [path for n in people for path in sorted(folder("daily-motion").glob(f"s{n:02}_*"))]


def wrist_streams() -> list[tuple[str, Recording, list[tuple[float, float]]]]:
    """Each take's letter, its recording in the device's axes, and the source's marks."""
    with (folder("wrist-streams") / "marks.csv").open() as file:
        takes = groupby(list(csv.DictReader(file)), lambda row: (row["file"], row["letter"]))
    return [
        (
            letter,
            read(folder("wrist-streams") / name),
            [(float(row["start"]), float(row["end"])) for row in rows],
        )
        for (name, letter), rows in takes
    ]


def everyday_files(*groups: str) -> list[Path]:
    """Of the people in "fit", "validation" or "unseen"."""

    def group(person: int) -> str:
        unseen = person % 4 == 1
        return "unseen" if unseen else "validation" if person in EVERYDAY_VALIDATION else "fit"

    files = sorted(folder("everyday").glob("*/*.csv.gz"))
    return [path for path in files if group(int(path.parent.name)) in groups]


def everyday_signals(*groups: str, every: int = 1) -> list[np.ndarray]:
    """For held-out models to learn from, so without the activities that stay unseen."""
    files = [path for path in everyday_files(*groups) if activity(path) not in UNSEEN_ACTIVITIES]
    return [resample(plain(path)) for path in files[::every]]


def activity(path: Path) -> str:
    return path.name.partition(".")[0]


def plain(path: Path) -> Recording:
    """A file that is in our columns and units already, without a reader's checks."""
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    table = table[np.unique(table[:, 0], return_index=True)[1]]
    return Recording(table[:, 0], table[:, 1:4], table[:, 4:7], str(path))


def word_paths(*groups: str) -> list[WordPath]:
    """fluent-words, of the writers in "fit", "validation" or "unseen"."""
    held_out = dict.fromkeys(UNSEEN_PATH_WRITERS, "unseen")
    held_out |= dict.fromkeys(VALIDATION_PATH_WRITERS, "validation")
    paths = load_paths(folder("fluent-words"))
    return [path for path in paths if held_out.get(path.writer, "fit") in groups]


def pen_letters(*groups: str) -> list[PenLetter]:
    """pen-letters, of the writers in "fit", "validation" or "unseen"."""
    held_out = {1: "validation", 3: "unseen"}
    takes = load_pen_letters(folder("pen-letters"))
    return [take for take in takes if held_out.get(int(take.writer) % 6, "fit") in groups]


def desk_work_files(*groups: str) -> list[Path]:
    """Of the people in "fit" or "validation"."""
    held_out = {DESK_WORK_VALIDATION: "validation"}
    files = sorted(folder("desk-work").glob("*/*.csv.gz"))
    return [path for path in files if held_out.get(path.parent.name, "fit") in groups]


def watch_takes(surface: str) -> list[tuple[str, Recording]]:
    """watch-letters' "wall" or "desk" takes with their letters, in the device's axes."""
    files = sorted((folder("watch-letters") / surface).glob("*/*/*.csv"))
    return [(path.parent.name, plain(path)) for path in files]


def forearm_takes(*groups: str) -> list[tuple[str, Recording]]:
    """forearm-gestures, of the people in "fit", "validation" or "unseen", in the device's axes."""

    def group(person: int) -> str:
        unseen = person % 4 == 0
        return "unseen" if unseen else "validation" if person in FOREARM_VALIDATION else "fit"

    files = sorted(folder("forearm-gestures").glob("*/*/*.csv"))
    return [(at.parent.name, plain(at)) for at in files if group(int(at.parts[-3])) in groups]


def forearm(labels: Mapping[str, str], *groups: str) -> Letters:
    """Those takes in our axes. labels: the source's that are wanted, each with our name for it."""
    takes = in_our_axes("forearm", forearm_takes(*groups), FOREARM_AXES)
    rows = [row for row, label in enumerate(takes.y) if takes.labels[label] in labels]
    names = [labels[takes.labels[label]] for label in takes.y[rows]]
    return Letters.of("forearm", [*map(takes.signal, rows)], names, list(takes.writers[rows]))


def _forearm_letters(*groups: str) -> Letters:
    letters = forearm({letter: letter for letter in "PSV"}, *groups)
    rates = geometry.norm(letters.samples[..., 3:])
    return letters[rates[:, 0] < _BEGUN * rates.max(axis=1)]


def digit_takes() -> list[tuple[str, Recording]]:
    files = sorted(folder("phone-digits").glob("*/*/*.csv"))
    return [(path.parent.name, plain(path)) for path in files]


def in_our_axes(name: str, takes: list[tuple[str, Recording]], axes: str) -> Letters:
    """Some writers wore the sensor half a turn from `axes`; their arm's lever shows which."""
    signals = [resample(take.remounted(axes)) for _, take in takes]
    writers = np.array([f"{name}/{writer_of(take)}" for _, take in takes])
    toward = [
        causal.lever(causal.track(causal.paired(one)[None]))[0, :, 0].sum() for one in signals
    ]
    turned = {writer for writer in set(writers) if np.array(toward)[writers == writer].sum() < 0}
    signals = [
        signal * [-1, -1, 1, -1, -1, 1] if writer in turned else signal
        for signal, writer in zip(signals, writers, strict=True)
    ]
    return Letters.of(name, signals, [letter for letter, _ in takes], list(writers))


def writer_of(take: Recording) -> str:
    parts = Path(take.source).parts
    return parts[-3] if len(parts) > 2 else parts[0].partition(".")[0]


def training_letters(*names: str) -> Letters:
    """As `data.load`, but also for "phone", its first five writers, watch-letters' "wall",
    phone-digits' "digits", and forearm-gestures' letters ("forearm") and "commands".

    The last two are of all but the unseen people; with ":fit", of no validation people either.
    """
    seen = "fit", "validation"
    others = {
        "forearm": lambda: _forearm_letters(*seen),
        "forearm:fit": lambda: _forearm_letters("fit"),
        "commands": lambda: forearm(COMMAND_GESTURES, *seen),
        "commands:fit": lambda: forearm(COMMAND_GESTURES, "fit"),
        "digits": lambda: in_our_axes("digits", digit_takes(), DIGIT_AXES),
        "phone": lambda: in_our_axes("phone", phone_letters(FITTED_PHONES), PHONE_AXES),
        "wall": lambda: in_our_axes("wall", watch_takes("wall"), OUR_AXES),
    }
    parts = [others[name]() if name in others else data.load(name) for name in names]
    return join(parts, " + ".join(names))


def phone_letters(writers: range = range(1, 11)) -> list[tuple[str, Recording]]:
    """Each letter with its recording in the device's axes, gravity restored from the attitude."""
    letters = []
    for path in sorted(folder("phone-letters").glob("user*.csv.gz")):
        if int(activity(path).removeprefix("user")) not in writers:
            continue
        with gzip.open(path, "rt") as file:
            rows = list(csv.reader(file))[1:]
        for (letter, _), take in groupby(rows, lambda row: (row[0], row[1])):
            table = np.array([row[2:] for row in take], dtype=float)
            table = table[np.unique(table[:, 0], return_index=True)[1]]
            table = table[np.abs(table[:, 4:7]).max(axis=1) < _FASTEST_HAND]
            # Attitude is intrinsic ZXY, and yaw about the vertical leaves gravity alone.
            pitch = geometry.rotation_matrices(np.outer(table[:, 1], [1, 0, 0]))
            roll = geometry.rotation_matrices(np.outer(table[:, 3], [0, 1, 0]))
            acc = GRAVITY * ((pitch @ roll)[:, 2] - table[:, 7:])
            letters.append((letter, Recording(table[:, 0], acc, table[:, 4:7], path.name)))
    return letters

"""The real recordings beyond band and noraxon, as the experiments need them."""

import csv
import gzip
from itertools import groupby
from pathlib import Path

import numpy as np

from sclair_edge import Recording, SclairError, read
from sclair_edge.motion import geometry
from sclair_edge.motion.recording import GRAVITY
from sclair_tf.data.sources import find_folder

STREAM_AXES = PHONE_AXES = "-y,x,z"
# Of daily-motion's 15 people, the first group trains and the second chooses settings.
DAILY_PEOPLE = {"fit": range(1, 8), "validation": range(8, 11), "unseen": range(11, 16)}
_FASTEST_HAND = 35  # rad/s; one corrupt value is far beyond


def folder(name: str) -> Path:
    found = find_folder(name)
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


def phone_letters() -> list[tuple[str, Recording]]:
    """Each letter with its recording in the device's axes, gravity restored from the attitude."""
    letters = []
    for path in sorted(folder("phone-letters").glob("user*.csv.gz")):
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

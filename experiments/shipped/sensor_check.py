"""The check of the two sensors: what it does to sound recordings, and to spoilt ones.

Every recording of each set is used, and nothing is random. The check's prices were chosen on these.
"""

import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from experiments.shipped import recordings
from experiments.shipped.compact_runs import RESULTS
from sclair_edge import Recognizer, Recording, read
from sclair_edge.motion.agreement import check
from sclair_edge.readers.options import Unit, parse_options
from sclair_edge.readers.stream_check import StreamCheck
from sclair_edge.system import atomic
from sclair_tf import data

_FILES = {
    "wrist-streams": "?.csv",
    "daily-motion": "*.gz",
    "everyday": "*/*.gz",
    "forearm-gestures": "*/*/*.csv",
    "phone-digits": "**/*.csv",
    "watch-letters/wall": "*/*/*.csv",
    "watch-letters/desk": "*/*/*.csv",
    "app-exports": "[mps]*",  # but for the Arduino's, which is mirrored, and one without gyroscope
}


def _late(recording: Recording, seconds: float) -> Recording:
    time = recording.time
    gyro = [np.interp(time - seconds, time, axis) for axis in recording.gyro.T]
    return replace(recording, gyro=np.transpose(gyro))


_FAULTS: dict[str, Callable[[Recording], Recording]] = {
    "none": lambda one: one,
    "y negated on both sensors": lambda one: replace(
        one, acc=one.acc * [1, -1, 1], gyro=one.gyro * [1, -1, 1]
    ),
    "gyroscope 0.22 s early": lambda one: _late(one, -0.22),
    "gyroscope 0.12 s late": lambda one: _late(one, 0.12),
    "gyroscope 0.5 s late": lambda one: _late(one, 0.5),
    "gyroscope 8 times too small": lambda one: replace(one, gyro=one.gyro / 8),
    "gyroscope twice too large": lambda one: replace(one, gyro=one.gyro * 2),
}


def _sound_sets() -> Iterator[tuple[str, Iterator[Recording]]]:
    from scipy.io import loadmat

    for name, pattern in _FILES.items():
        folder = recordings.folder(name.partition("/")[0]) / name.partition("/")[2]
        yield (
            name,
            (
                replace(read(path, as_logged=True), source=path.relative_to(folder).as_posix())
                for path in sorted(folder.glob(pattern))
            ),
        )
    yield "phone-letters", (recording for _, recording in recordings.phone_letters())
    trials = map(loadmat, sorted(recordings.folder("tracked-motion").glob("*.mat")))
    yield (
        "tracked-motion",
        (
            Recording(np.arange(len(one["imu_acc"])) / 285.7, one["imu_acc"], one["imu_gyr"])
            for one in trials
        ),
    )
    band = data.load("band")
    signals = ((row, band.signal(row)) for row in np.flatnonzero(band.recovered).tolist())
    yield (
        "band",
        (
            Recording(np.arange(len(one)) / 62, one[:, :3], one[:, 3:], f"letter {row}")
            for row, one in signals
        ),
    )


def left_alone(takes: Iterator[Recording]) -> dict[str, Any]:
    verdicts = [(one.source, check(one.time, one.acc, one.gyro)) for one in takes]
    return {
        "recordings": len(verdicts),
        "warned": sum(bool(one.suspected or one.at_odds) for _, one in verdicts),
        "corrected": {source: vars(one.sure) for source, one in verdicts if one.sure},
    }


def _as_streamed(recording: Recording) -> Recording:
    stream = StreamCheck(parse_options(), Unit("rad/s", 1.0, "given"))
    rows = np.column_stack([recording.time, recording.acc, recording.gyro])
    rows = np.vstack([stream.push(rows[at : at + 10]) for at in range(0, len(rows), 10)])
    return Recording(rows[:, 0], rows[:, 1:4], rows[:, 4:])


def spoilt_streams(spoil: Callable[[Recording], Recording], scratch: Path) -> dict[str, Any]:
    """Each take of wrist-streams repeats one letter, so any other is wrong."""
    recognizer = Recognizer()
    counts = {way: {"right": 0, "wrong": 0} for way in ("unchecked", "file", "live")}
    for letter, recording, _ in recordings.wrist_streams():
        spoilt = spoil(recording)
        spoilt.save(scratch)
        for count, one in zip(
            counts.values(), (spoilt, read(scratch), _as_streamed(spoilt)), strict=True
        ):
            text = recognizer.recognize(one).text.replace(" ", "")
            count["right"] += text.count(letter)
            count["wrong"] += len(text) - text.count(letter)
    return counts


def single_takes(paths: list[Path]) -> dict[str, Any]:
    """The letter model, which the check knows nothing of, is the second opinion."""
    recognizer, scores = Recognizer(), {}
    for way in ("unchecked", "checked"):
        takes = [read(path, as_logged=way == "unchecked") for path in paths]
        texts = [recognizer.recognize(take, single=True).text for take in takes]
        scores[way] = sum(text == path.parent.name for text, path in zip(texts, paths, strict=True))
    return {
        "takes": len(paths),
        "corrected": sum("corrected" in one.understood["sensors"] for one in takes),
        **scores,
    }


def measure() -> dict[str, Any]:
    sound = {name: left_alone(takes) for name, takes in _sound_sets()}
    with tempfile.TemporaryDirectory() as folder:
        streams = {
            name: spoilt_streams(spoil, Path(folder, "take.csv")) for name, spoil in _FAULTS.items()
        }
    watch = recordings.folder("watch-letters")
    logged = sorted(watch.glob("as-logged/*/*/*.csv"))
    writers = {path.parts[-3] for path in logged}
    takes = {
        "as-logged": logged,
        "wall, the same writers": [
            path for one in sorted(writers) for path in sorted(watch.glob(f"wall/{one}/*/*.csv"))
        ],
        "wall, those corrected": [
            watch / "wall" / name for name in sound["watch-letters/wall"]["corrected"]
        ],
    }
    return {
        "sound": sound,
        "streams": streams,
        "takes": {name: single_takes(paths) for name, paths in takes.items()},
    }


if __name__ == "__main__":
    atomic.write_json(RESULTS / "sensor_check.json", measure())

"""What the shipped models cost: their files and arenas, and whole `sclair recognize` processes.

The writing is simulated, and the everyday motion real. Run it on an idle Linux machine.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

from experiments.runner import machine
from experiments.shipped import recordings
from experiments.shipped.compact_runs import RESULTS
from experiments.shipped.sentences import SENTENCES
from sclair_edge import Recognizer, Recording
from sclair_edge.features.arm import arm_features, pad
from sclair_edge.models.model import Model, shipped
from sclair_edge.motion.axes import OUR_AXES
from sclair_edge.motion.resample import resample
from sclair_edge.stream.network import StreamModel
from sclair_edge.system import atomic
from sclair_tf.firmware.micro import on_micro, smallest_arena_kb
from sclair_tf.simulation.writer import simulate

TEXT = "THEQUICKBROWNFOXJUMPSOVERTHELAZYDOG"
FILES = 2000
# A child's peak memory starts from its parent's, so a small process stands in between.
LAUNCHER = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print([time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss])
"""


def process(*arguments: str | Path, repeats: int) -> dict[str, float]:
    """The median seconds and the peak memory of `sclair recognize` with these arguments."""
    command = [
        sys.executable,
        "-c",
        LAUNCHER,
        sys.executable,
        "-m",
        "sclair_tf",
        "recognize",
        "--json",
    ]
    runs = [json.loads(subprocess.check_output([*command, *arguments])) for _ in range(repeats)]
    seconds, kilobytes = zip(*runs, strict=True)
    return {"seconds": statistics.median(seconds), "megabytes": max(kilobytes) * 1024 / 1e6}


def an_hour(recordings: list[Recording]) -> Recording:
    """These one after another, and over again, at 100 Hz."""
    parts = [
        np.column_stack(
            [np.interp(np.arange(0, one.duration, 0.01), one.time, axis) for axis in axes]
        )
        for one in recordings
        for axes in [np.hstack([one.acc, one.gyro]).T]
    ]
    samples = np.resize(np.vstack(parts), (360_000, 6))
    return Recording(np.arange(len(samples)) / 100, samples[:, :3], samples[:, 3:])


def hours() -> dict[str, Recording]:
    return {
        "writing": an_hour([simulate(" ".join(SENTENCES["unseen"]), fluent=True).recording]),
        "everyday": an_hour(list(map(recordings.plain, recordings.everyday_files("unseen")[::8]))),
    }


def push_microseconds(recording: Recording) -> float:
    recognizer = Recognizer()
    samples = list(zip(recording.time, recording.acc, recording.gyro, strict=True))
    started = time.perf_counter()
    for sample in samples:
        recognizer.push(*sample)
    return 1e6 * (time.perf_counter() - started) / len(samples)


def single_microseconds(letters: list[Recording], axes: str | None) -> float:
    """The median of the public call on one cut letter."""
    recognizer, seconds = Recognizer(axes=axes), []
    for letter in letters * 20:
        started = time.perf_counter()
        recognizer.recognize(letter, single=True)
        seconds.append(time.perf_counter() - started)
    return 1e6 * statistics.median(seconds)


def main() -> None:
    model, stream, sentence = Model(), StreamModel(), simulate(TEXT)
    letters = [sentence.recording.between(start, end) for _, start, end in sentence.spans]
    with tempfile.TemporaryDirectory() as folder:
        one = Path(folder, "one.csv")
        letters[0].save(one)
        result: dict[str, Any] = {
            "machine": machine.describe(),
            "file_bytes": len(model.content),
            "tflite_micro": on_micro(model, arm_features(*pad([resample(cut) for cut in letters]))),
            "stream_bytes": len(stream.content),
            "stream_arena_kb": smallest_arena_kb(stream),
            "single_microseconds": [single_microseconds(letters, at) for at in (OUR_AXES, None)],
            "one_letter": process("--single", one, repeats=9),
            f"{FILES}_letters": process("--single", *[one] * FILES, repeats=3),
        }
        for name, hour in hours().items():
            hour.save(one)
            result[name] = {
                "letters": process(one, repeats=3),
                "words": process(one, "--words", repeats=3),
                "spotter": process(one, "--model", shipped(), repeats=1),
                "push_microseconds": push_microseconds(hour.between(0, 900)),
            }
    atomic.write_json(RESULTS / "footprint.json", result)
    print(result)


if __name__ == "__main__":
    main()

"""What the shipped model costs: its file, its arena, and whole `sclair recognize` processes.

The recordings are simulated. Run it on an idle Linux machine.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from experiments.shipped.compact_runs import RESULTS
from sclair_edge.features.arm import arm_features, pad
from sclair_edge.models.model import Model
from sclair_edge.motion.resample import resample
from sclair_edge.system import atomic
from sclair_tf.firmware.micro import on_micro
from sclair_tf.simulation.writer import simulate

TEXT = "THEQUICKBROWNFOXJUMPSOVERTHELAZYDOG"
FILES = 2000
# A child's peak memory starts from its parent's, so a small process stands in between.
_LAUNCHER = """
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
        _LAUNCHER,
        sys.executable,
        "-m",
        "sclair_tf",
        "recognize",
        "--json",
    ]
    runs = [json.loads(subprocess.check_output([*command, *arguments])) for _ in range(repeats)]
    seconds, kilobytes = zip(*runs, strict=True)
    return {"seconds": statistics.median(seconds), "megabytes": max(kilobytes) * 1024 / 1e6}


def main() -> None:
    model, sentence = Model(), simulate(TEXT)
    letters = [sentence.recording.between(start, end) for _, start, end in sentence.spans]
    rows = np.arange(360_000)
    again = rows % len(sentence.recording)
    hour = replace(
        sentence.recording,
        time=rows / 100,
        acc=sentence.recording.acc[again],
        gyro=sentence.recording.gyro[again],
    )
    with tempfile.TemporaryDirectory() as folder:
        one, long = Path(folder, "one.csv"), Path(folder, "hour.csv")
        letters[0].save(one)
        hour.save(long)
        result = {
            "file_bytes": len(model.content),
            "tflite_micro": on_micro(model, arm_features(*pad([resample(cut) for cut in letters]))),
            "one_letter": process("--single", one, repeats=9),
            f"{FILES}_letters": process("--single", *[one] * FILES, repeats=3),
            "one_hour_of_writing_at_100_hz": process(long, repeats=3),
        }
    atomic.write_json(RESULTS / "footprint.json", result)
    print(result)


if __name__ == "__main__":
    main()

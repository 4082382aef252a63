"""A model of one person's seven gestures, from five takes of each. Seed 0, int8, no flags.

The encoder is that of the held-out letter model. `enrolment` has the same streams for a profile.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from experiments.fluent.measure import SEED, letter_model
from experiments.shipped import gesture_streams
from experiments.shipped.compact_runs import RESULTS
from sclair_edge import Recognizer
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf.quiet import start_tensorflow
from sclair_tf.training.few_takes_recipe import FewTakesRecipe

GROUPS = "validation", "unseen"


def measure(group: str, start: Path) -> dict[str, Any]:
    start_tensorflow("training", small_network=True)
    from sclair_tf.export import export
    from sclair_tf.training.train import train

    counts = []
    for person in gesture_streams.people(group, SEED):
        with tempfile.TemporaryDirectory() as folder:
            takes = data.load(person.saved(Path(folder, "me")), axes=None)
            model, info = train(takes, FewTakesRecipe(str(start), SEED))
            file = Path(folder, "gestures.tflite")
            file.write_bytes(export(model, info, takes).content)
            counts.append(gesture_streams.counted(Recognizer(file), person))
        print(gesture_streams.shares(counts), flush=True)
    return gesture_streams.shares(counts)


def cost() -> dict[str, float]:
    """Of the whole command for one person, with its held-out score."""
    with tempfile.TemporaryDirectory() as folder:
        takes = next(gesture_streams.people("validation", SEED)).saved(Path(folder, "me"))
        command = [sys.executable, "-m", "sclair_tf", "train", takes, "-o", Path(folder, "run")]
        before, started = os.times(), time.perf_counter()
        subprocess.run([*map(str, command)], check=True)
        used = sum(os.times()[2:4]) - sum(before[2:4])
        return {"seconds": time.perf_counter() - started, "processor_seconds": used}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=[*GROUPS, "cost"], default=["unseen", "cost"])
    for cell in parser.parse_args().only:
        result = (
            cost() if cell == "cost" else measure(cell, letter_model(cell).with_suffix(".keras"))
        )
        atomic.write_json(RESULTS / "gestures" / f"{cell}.json", {"seed": SEED, **result})

"""One person's seven gestures from five takes of each, by `enroll` and by `train`.

"shapes" are six simulated ones from three takes of each, by `enroll`.
Seed 0, int8, no flags, held-out models. The validation people chose the settings.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from experiments.fluent import runs
from experiments.fluent.measure import SEED, letter_model
from experiments.keyboard import gesture_shapes, gesture_streams
from experiments.shipped.compact_runs import RESULTS
from sclair_edge import Profile, Recognizer, Recording, enroll
from sclair_edge.motion.axes import OUR_AXES
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf.quiet import start_tensorflow
from sclair_tf.training.few_takes_recipe import FewTakesRecipe

GROUPS = "validation", "unseen"


SETS = {
    "enroll": (gesture_streams.people, gesture_streams.GESTURES),
    "shapes": (gesture_shapes.people, tuple(gesture_shapes.SHAPES)),
}


class Enrolled:
    """The people of one of `SETS` with their profiles, and some daily life for each."""

    def __init__(self, name: str, group: str) -> None:
        people, self.gestures = SETS[name]
        self._model, self._people = letter_model(group), list(people(group, SEED))
        self._daily = gesture_streams.daily_life(group, len(self._people))
        self._profiles = []
        for person in self._people:
            with tempfile.TemporaryDirectory() as folder:
                self._profiles.append(enroll(person.saved(Path(folder)), model=self._model))

    def read(self) -> tuple[list[gesture_streams.Counts], int]:
        """Each person's counts, and the gestures that all the daily life fires."""
        counts, fired = [], 0
        for person, profile, daily in zip(self._people, self._profiles, self._daily, strict=True):
            recognizer = self._recognizer(profile)
            counts.append(gesture_streams.counted(recognizer(), person))
            fired += gesture_streams.fired_in(recognizer(axes=OUR_AXES), daily, self.gestures)
        return counts, fired

    def fired_by(self, writing: list[Recording]) -> int:
        readers = (self._recognizer(profile)(axes=OUR_AXES) for profile in self._profiles)
        return sum(gesture_streams.fired_in(one, writing, self.gestures) for one in readers)

    def _recognizer(self, profile: Profile) -> Callable[..., Recognizer]:
        """A copy of the profile is fitted anew, with the weights of the moment."""
        stream = runs.held_out() / "model.tflite"
        return partial(Recognizer, self._model, stream=stream, profile=replace(profile))

    @property
    def hours(self) -> float:
        return sum(one.duration for own in self._daily for one in own) / 3600


def by_enroll(name: str, group: str) -> dict[str, Any]:
    people = Enrolled(name, group)
    counts, fired = people.read()
    daily = {"hours": people.hours, "fired": fired}
    return gesture_streams.shares(counts, people.gestures) | {"daily_life": daily}


def by_train(group: str) -> dict[str, Any]:
    start = letter_model(group).with_suffix(".keras")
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


CELLS: dict[str, Callable[[], dict[str, Any]]] = {
    **{f"{name}-{group}": partial(by_enroll, name, group) for name in SETS for group in GROUPS},
    **{f"train-{group}": partial(by_train, group) for group in GROUPS},
    "cost": cost,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    usual = ["enroll-unseen", "shapes-unseen", "train-unseen", "cost"]
    parser.add_argument("--only", nargs="+", choices=CELLS, default=usual)
    for cell in parser.parse_args().only:
        atomic.write_json(RESULTS / "gestures" / f"{cell}.json", {"seed": SEED, **CELLS[cell]()})

"""The core beside release 268d622 on this machine, both with that release's held-out models."""

import argparse
from collections.abc import Iterator
from functools import reduce
from importlib import import_module
from operator import getitem
from typing import Any
from unittest.mock import patch

from experiments.core import release
from experiments.fluent import runs
from experiments.fluent.measure import letter_model
from experiments.fluent.splicing import MANNERS
from experiments.keyboard import learning
from experiments.shipped.compact_runs import ANY_HAND, RESULTS
from sclair_edge.stream.symbols import COMMANDS
from sclair_edge.system import atomic

GROUPS = "unseen", "validation"
# Each result file, with the script and the part of it that write it.
SCRIPTS = {
    **{
        f"fluent/{part}.json": ("experiments.fluent.measure", part)
        for part in (*GROUPS, "everyday", "profiles", "delays")
    },
    **{f"keyboard/{group}.json": ("experiments.keyboard.measure", group) for group in GROUPS},
    "keyboard/learning-unseen.json": ("experiments.keyboard.learning", "unseen"),
}


def figures(results: dict[str, Any]) -> Iterator[tuple[str, float]]:
    def at(name: str, *keys: str) -> Any:
        return reduce(getitem, keys, results[f"{name}.json"])

    for group in GROUPS:
        for manner in MANNERS:
            for unit in ("word", "letter"):
                error = at(f"fluent/{group}", manner, f"{unit}_error")
                yield f"{unit} error, {group}, {manner}, %", 100 * error
        for manner, found in at(f"keyboard/{group}", "found").items():
            share = sum(found[name]["found"] for name in COMMANDS) / len(COMMANDS)
            yield f"commands found, {group}, {manner}, %", 100 * share
        fired, daily = at(f"keyboard/{group}", "fired"), at(f"keyboard/{group}", "daily_life")
        share = sum(fired["commands"].values()) / fired["letters"]
        yield f"letters that fire a command, {group}, %", 100 * share
        yield f"false commands an hour, {group}", sum(daily["commands"].values()) / daily["hours"]
    for unit in ("words", "letters"):
        yield f"false {unit} an hour, unseen", at("fluent/everyday", "held_out", f"{unit}_an_hour")
    for name, how in {"fluent/profiles": "3 takes", "keyboard/learning-unseen": "writing"}.items():
        for unit in ("word", "letter"):
            gain = at(name, "without", f"{unit}_error") - at(name, "with", f"{unit}_error")
            yield f"{unit} error that a profile from {how} saves, points", 100 * gain
    yield "words final within 2 s, %", 100 * at("fluent/delays", "words_within_2_s")


def _today(script: str, part: str) -> dict[str, Any]:
    with patch.object(runs, "held_out", runs.released_held_out), patch.dict(ANY_HAND, clear=True):
        if script == learning.__name__:
            return learning.measure(part, letter_model(part), runs.held_out() / "model.tflite")
        return dict(import_module(script).CELLS[part]())


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    then = dict(figures({name: release.result(name, *how) for name, how in SCRIPTS.items()}))
    now = dict(figures({name: _today(*how) for name, how in SCRIPTS.items()}))
    rows = {name: {release.RELEASE: then[name], "now": now[name]} for name in then}
    atomic.write_json(RESULTS / "core" / "accuracy.json", rows)
    for name in rows:
        print(f"{name:<64}{then[name]:7.2f}{now[name]:7.2f}")


if __name__ == "__main__":
    main()

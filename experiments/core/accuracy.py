"""Today's figures beside those that release 268d622 gives on this machine, with the same models.

Run `make results` first: today's are read from experiments/results.
"""

import argparse
import json
from collections.abc import Iterator
from functools import reduce
from operator import getitem
from typing import Any

from experiments.core import release
from experiments.fluent.splicing import MANNERS
from experiments.shipped.compact_runs import RESULTS
from sclair_edge.stream.symbols import COMMANDS
from sclair_edge.system import atomic

GROUPS = "unseen", "validation"
# Each result file, with the script and the part of it that write it.
SCRIPTS = {
    **{
        f"fluent/{part}.json": ("experiments.fluent.measure", part)
        for part in (*GROUPS, "everyday", "profiles", "paths", "delays")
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
    yield "fluent-words wrong, unseen, %", 100 * (1 - at("fluent/paths", "right"))
    yield "fluent-words' letter error, unseen, %", 100 * at("fluent/paths", "letter_error")
    for model in ("held_out", "shipped"):
        for unit in ("words", "letters"):
            rate = at("fluent/everyday", model, f"{unit}_an_hour")
            yield f"false {unit} an hour, unseen, {model.replace('_', '-')} model", rate
    for name, how in {"fluent/profiles": "3 takes", "keyboard/learning-unseen": "writing"}.items():
        for unit in ("word", "letter"):
            gain = at(name, "without", f"{unit}_error") - at(name, "with", f"{unit}_error")
            yield f"{unit} error that a profile from {how} saves, points", 100 * gain
    yield "words final within 2 s, %", 100 * at("fluent/delays", "words_within_2_s")


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    then = dict(figures({name: release.result(name, *how) for name, how in SCRIPTS.items()}))
    now = dict(figures({name: json.loads((RESULTS / name).read_bytes()) for name in SCRIPTS}))
    rows = {name: {release.RELEASE: then[name], "now": now[name]} for name in then}
    atomic.write_json(RESULTS / "core" / "accuracy.json", rows)
    for name in rows:
        print(f"{name:<64}{then[name]:7.2f}{now[name]:7.2f}")


if __name__ == "__main__":
    main()

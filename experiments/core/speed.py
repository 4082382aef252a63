"""The speed of the core beside that of release 268d622, in one run. It needs an idle Linux machine.

The hours are those of `experiments.shipped.footprint`: simulated writing and real daily life.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

from experiments.core import release
from experiments.runner import machine
from experiments.sclair.tables import markdown
from experiments.shipped.compact_runs import RESULTS
from experiments.shipped.footprint import LAUNCHER, hours
from sclair_edge.system import atomic

_REPEATS = 3
# Both versions have this function, and it uses only what both offer.
_PUSH = """
import sys
from experiments.shipped.footprint import push_microseconds
from sclair_edge import read
print(push_microseconds(read(sys.argv[1]).between(0, 900)))
"""
Python = Callable[..., str]


def _today(*arguments: str | Path) -> str:
    return subprocess.check_output([sys.executable, *arguments], text=True)


def _costs(python: Python, files: dict[str, Path]) -> dict[str, float]:
    def process(*arguments: str | Path) -> list[float]:
        return list(
            json.loads(python("-c", LAUNCHER, sys.executable, "-m", "sclair_tf", *arguments))
        )

    seconds, kilobytes = process("recognize", files["writing"], "--words")
    return {
        "an hour of writing with `--words`, s": seconds,
        "its memory, MB": kilobytes * 1024 / 1e6,
        "`sclair inspect` of that hour, s": process("inspect", files["writing"])[0],
        "`push` of one sample of writing, µs": float(python("-c", _PUSH, files["writing"])),
        "of daily life, µs": float(python("-c", _PUSH, files["everyday"])),
    }


def table(rows: dict[str, Any]) -> str:
    cells = [[name, *(f"{value:.1f}" for value in own.values())] for name, own in rows.items()]
    return markdown(["", release.RELEASE, "now"], cells)


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    versions: dict[str, Python] = {release.RELEASE: release.run, "now": _today}
    with tempfile.TemporaryDirectory() as folder:
        files: dict[str, Path] = {}
        for name, hour in hours().items():
            hour.save(files.setdefault(name, Path(folder, f"{name}.csv")))
        # In turns, so that a change of the machine's pace meets both.
        runs = [
            {name: _costs(own, files) for name, own in versions.items()} for _ in range(_REPEATS)
        ]
    rows = {
        row: {name: median(run[name][row] for run in runs) for name in versions}
        for row in runs[0]["now"]
    }
    atomic.write_json(
        RESULTS / "core" / "speed.json", {"machine": machine.describe(), "rows": rows}
    )
    print(table(rows))


if __name__ == "__main__":
    main()

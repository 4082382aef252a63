"""Train, score and time every entrant on the standard split. See experiments/results/README.md."""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

from experiments.benchmark import state
from experiments.benchmark.entrants import ENTRANTS, SEED, TRAINING
from experiments.benchmark.table import table
from experiments.shipped import recordings
from experiments.shipped.compact_runs import RESULTS, ROOT
from sclair_edge import SclairError
from sclair_edge.system import atomic
from sclair_tf.cli import complain
from sclair_tf.data import sources
from sclair_tf.extras import require

_ONE_THREAD = {f"{pool}_NUM_THREADS": "1" for pool in ("OMP", "OPENBLAS", "MKL", "NUMBA")}


def _process(step: str, module: str, *arguments: str | Path, **variables: str) -> None:
    command = [sys.executable, "-m", f"experiments.benchmark.{module}", *arguments]
    if status := subprocess.call(command, env={**os.environ, **variables}):
        raise SclairError(f"{step}: stopped with status {status}; run again to go on from here")


def run(args: argparse.Namespace) -> None:
    require("benchmark", "the benchmark", "aeon")
    require("train", "the benchmark", "tensorflow", "matplotlib")
    from experiments.benchmark.plot import accuracy_against_size
    from sclair_tf.plots.saving import save_figure

    # Missing recordings are refused before an earlier run is deleted.
    for name in sources.FOLDERS:
        sources.locate(name)
    recordings.folder("daily-motion")
    runs = args.runs.resolve()
    names = state.begin(runs, args.only)
    for count, name in enumerate(names, 1):
        print(f"{ENTRANTS[name].title} ({count} of {len(names)})", file=sys.stderr, flush=True)
        _process(name, "entry", name, runs / name)
    results = state.results(runs)
    if not results:
        raise SclairError(f"{args.runs}: holds no entrant to time; leave out --only")
    _process("timing", "latency", runs, **_ONE_THREAD)
    latency = json.loads((runs / state.LATENCY).read_text())
    for name, result in results.items():
        result["latency"] = latency["entrants"][name]
    report = {"seed": SEED, "trained_on": TRAINING, **latency, "entrants": results}
    atomic.write_json(args.output, report)
    print(table(report))
    save_figure(accuracy_against_size(results), args.picture)
    state.finish(runs)
    if missing := [name for name in ENTRANTS if name not in results]:
        complain(f"{args.output}: still lacks {', '.join(missing)}; run again without --only")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m experiments.benchmark", description=__doc__)
    add = parser.add_argument
    only = "train these again and keep the rest; with none named, only time them again"
    add("--only", nargs="*", choices=ENTRANTS, help=only)
    add("--runs", type=Path, default=ROOT / "runs" / "benchmark", help="models and progress")
    add("--output", type=Path, default=RESULTS / "benchmark.json")
    add("--picture", type=Path, default=ROOT / "docs" / "images" / "accuracy-size.png")
    run(parser.parse_args())

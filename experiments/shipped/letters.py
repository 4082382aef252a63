"""The shipped recipes on the standard split's cut letters, with three seeds.

Each trains on band:train and is scored on the unseen writers and the unseen device.
"""

import argparse
import json
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from experiments.shipped.compact_runs import RESULTS, trained
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf.evaluation import evaluate, open_model

SEEDS = (0, 1, 2)
VARIANTS: dict[str, dict[str, Any]] = {
    "supcon-joint": {},
    "tiny": {"tiny": True},
    "supcon-two-stage": {"two_stage": True},
    "ce": {"loss": "ce"},
}
SHIPPED = ("supcon-joint", "tiny")
TESTS = {
    "fit": ["band:validation"],
    "standard": ["band:unseen", "noraxon"],
    # With every other writer to learn from, as the shipped models have.
    "standard+noraxon": ["band:unseen"],
    "band": ["noraxon"],
}
FOLDER = RESULTS / "letters"


def scores(run: Path, test: str) -> dict[str, Any]:
    letters, files = data.load(test), {"int8": "model.tflite", "float": "model.keras"}
    return {kind: evaluate(*open_model(run / name), letters) for kind, name in files.items()}


def measure(split: str, variant: str, seed: int = 0) -> None:
    run = trained(split, seed=seed, **VARIANTS[variant])
    results = {test: scores(run, test) for test in TESTS[split]}
    cell = {"split": split, "recipe": open_model(run / "model.tflite")[1].recipe, **results}
    atomic.write_json(FOLDER / f"{split}-{variant}-{seed}.json", cell)


def summary(split: str, variant: str) -> str:
    """The mean over the seeds measured so far, and each seed's own figure."""
    paths = sorted(FOLDER.glob(f"{split}-{variant}-*.json"))
    cells, lines = [json.loads(path.read_text()) for path in paths], []
    for test, kind in product(TESTS[split], ("int8", "float")):
        runs = [cell[test][kind] for cell in cells]
        figures = {
            "all": [run["accuracy"] for run in runs],
            "recovered": [run["recovered_accuracy"] for run in runs],
            "worst writer": [min(run["per_writer"].values()) for run in runs],
            "worst writer, recovered": [run["worst_writer_recovered"] for run in runs],
        }
        for name, values in figures.items():
            if None not in values:
                each = ", ".join(f"{value:.2%}" for value in values)
                lines.append(
                    f"{split} {variant} {test} {kind} {name}: {np.mean(values):.2%} ({each})"
                )
    return "\n".join(lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--split", nargs="+", choices=TESTS, default=["standard"])
    parser.add_argument("--variant", nargs="+", choices=VARIANTS, default=SHIPPED)
    parser.add_argument("--seed", nargs="+", type=int, default=SEEDS)
    args = parser.parse_args()
    for split, variant in product(args.split, args.variant):
        for seed in args.seed:
            measure(split, variant, seed)
        print(summary(split, variant), flush=True)

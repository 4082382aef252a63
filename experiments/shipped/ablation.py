"""What each choice of the recipe is worth, on four folds of band:train's 38 writers. Seed 0, int8.

Every writer is scored once, by a model that trained on the other three folds. To save time, all
variants but "full-length" train for a fraction of the recipe's epochs.
"""

import argparse
import json
from typing import Any

import numpy as np

from experiments.shipped.compact_runs import RESULTS
from experiments.shipped.folds import cross_validated
from sclair_edge.system import atomic

FOLDS, EPOCHS = 4, 15
VARIANTS: dict[str, dict[str, Any]] = {
    "reference": {},
    "no-simulated-letters": {"simulated": 0},
    "no-desk": {"desk": 0},
    "no-backwards": {"backwards": 0},  # a released choice, and now the reference itself
    "no-augmentation": {"augmentation": False},
    "adamw": {"muon": False},
    "cross-entropy-alone": {"loss": "ce"},
    "no-habits": {"habits": 0},
    "full-length": {},
}
TITLES = {
    "reference": "the whole recipe",
    "no-simulated-letters": "no simulated letters",
    "no-desk": "no letters turned as if written on a desk",
    "no-augmentation": "no augmentation",
    "adamw": "AdamW in place of Muon",
    "cross-entropy-alone": "cross-entropy without SupCon",
    "no-habits": "no loss that keeps writers apart (`habits`)",
    "full-length": "all 30 epochs",
}
FOLDER = RESULTS / "ablation"


def measure(variant: str) -> None:
    short = {} if variant == "full-length" else {"epochs": EPOCHS}
    settings = {"split": "standard", **short, **VARIANTS[variant]}
    atomic.write_json(FOLDER / f"{variant}.json", cross_validated("band:train", FOLDS, **settings))


def table() -> str:
    """Each variant against the reference, with the standard error of the writers' differences."""
    paths = [FOLDER / f"{variant}.json" for variant in TITLES]
    cells = {path.stem: json.loads(path.read_text()) for path in paths if path.exists()}
    head = "variant | letters right | points over the whole recipe | standard error of that"
    lines = [f"| {head} |", "|---|---|---|---|"]
    for variant, cell in cells.items():
        against = " | "
        if variant != "reference" and "reference" in cells:
            usual = cells["reference"]["per_writer"]
            gains = 100 * np.array([cell["per_writer"][name] - usual[name] for name in usual])
            against = f"{gains.mean():+.1f} | {gains.std(ddof=1) / np.sqrt(len(gains)):.1f}"
        lines.append(f"| {TITLES[variant]} | {cell['accuracy']:.1%} | {against} |")
    return "\n".join(lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--variant", nargs="*", choices=VARIANTS, default=list(TITLES))
    for variant in parser.parse_args().variant:
        measure(variant)
    print(table())

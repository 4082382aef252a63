"""Accuracy on cut letters."""

from statistics import median
from typing import Any

from experiments.figures.tables import Figure, columns, load, load_all, markdown, share
from experiments.shipped import ablation as ablation_script


def five_fold() -> str:
    result = load("five_fold")
    folds, writers = result["per_fold"], sorted(result["per_writer"].values())
    rows = {
        f"all {result['letters']:,} letters": result["accuracy"],
        "the letters that were not cut short": result["recovered_accuracy"],
        "the worst fold": min(folds),
        "the best fold": max(folds),
        "the median writer": median(writers),
        "the second worst writer": writers[1],
        "the worst writer": writers[0],
    }
    return markdown(["", "read right"], [[title, f"{own:.1%}"] for title, own in rows.items()])


def standard_split() -> str:
    results: dict[str, Any] = {
        f"`{name}`, seed {seed}": cell
        for name, variant in {"letters": "supcon-joint", "letters-tiny": "tiny"}.items()
        for seed, cell in enumerate(load_all(f"letters/standard-{variant}-*"))
    }
    band = "band:unseen", "int8"
    rows: dict[str, Figure] = {
        "unseen writers": share(*band, "accuracy"),
        "their letters that were not cut short": share(*band, "recovered_accuracy"),
        "the worst of those writers": lambda own: (
            f"{min(own['band:unseen']['int8']['per_writer'].values()):.1%}"
        ),
        "noraxon": share("noraxon", "int8", "accuracy"),
    }
    return columns("read right", results, rows)


def ablation() -> str:
    return ablation_script.table()


def surfaces() -> str:
    result = load("surfaces")
    titles = {"wall": "as on a wall: 15 writers, in 3 folds", "desk": "on a desk: 3 writers"}
    rows = [
        [at, result[name]["takes"], share(name, "right")(result)] for name, at in titles.items()
    ]
    return markdown(["watch-letters", "takes", "read right"], rows)

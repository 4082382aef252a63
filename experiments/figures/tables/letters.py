"""Accuracy on cut letters."""

from collections.abc import Callable
from statistics import mean, median
from typing import Any

from experiments.figures.tables import load, load_all, markdown
from experiments.shipped import ablation as ablation_script


def five_fold() -> str:
    result = load("five_fold")
    folds, writers = result["per_fold"], sorted(result["per_writer"].values())
    spread = (
        f"median {median(writers):.0%}; {sum(one > 0.9 for one in writers)} of {len(writers)} "
        f"over 90%; the lowest {writers[0]:.0%} and {writers[1]:.0%}"
    )
    row = [
        f"**{result['accuracy']:.1%}**",
        f"{result['recovered_accuracy']:.1%}",
        f"{min(folds):.1%} to {max(folds):.1%}",
        spread,
    ]
    head = [f"all {result['letters']:,} letters", "recovered letters", "folds", "writers"]
    return markdown(head, [row])


def seeds(test: str, variant: str = "supcon-joint") -> list[dict[str, Any]]:
    """The int8 scores of each seed on the standard split."""
    return [cell[test]["int8"] for cell in load_all(f"letters/standard-{variant}-*")]


def standard_split() -> str:
    def row(title: str, test: str, figure: str | Callable[[Any], float], aim: str) -> list[str]:
        cells = []
        for variant in ("supcon-joint", "tiny"):
            each = [
                figure(one) if callable(figure) else one[figure] for one in seeds(test, variant)
            ]
            cells.append(f"{mean(each):.1%} ({', '.join(f'{100 * one:.1f}' for one in each)})")
        return [title, *cells, aim]

    band = "band:unseen"
    rows = [
        row("unseen writers, recovered letters", band, "recovered_accuracy", "97.3%"),
        row("unseen writers, all letters", band, "accuracy", ""),
        row("the worst of them, recovered letters", band, "worst_writer_recovered", "94%"),
        row("the worst of them, all letters", band, lambda at: min(at["per_writer"].values()), ""),
        row("unseen device: all noraxon letters", "noraxon", "accuracy", "87%"),
    ]
    return markdown(["", "`letters`", "`letters-tiny`", "aim"], rows)


def more_writers() -> str:
    band = load("letters/standard+noraxon-supcon-joint-0")["band:unseen"]["int8"]
    device = load("letters/band-supcon-joint-0")["noraxon"]["int8"]
    own = f"{band['recovered_accuracy']:.1%}; the worst writer {band['worst_writer_recovered']:.1%}"
    rows = [
        ["`standard+noraxon`", "the unseen writers' recovered letters", own],
        ["`band`", "noraxon", f"{device['accuracy']:.1%}"],
    ]
    return markdown(["`--split`", "scored on", "right, seed 0"], rows)


def ablation() -> str:
    return ablation_script.table()


def surfaces() -> str:
    result = load("surfaces")
    titles = {"wall": "upright: 15 writers, in 3 folds", "desk": "on a level plane: 3 writers"}
    rows = [
        [at, str(result[name]["takes"]), f"{result[name]['right']:.1%}"]
        for name, at in titles.items()
    ]
    return markdown(["watch-letters, `--single`", "takes", "right"], rows)

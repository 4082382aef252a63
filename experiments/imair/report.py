"""The measured cells beside the paper's figures, as Markdown."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from experiments.imair import published
from experiments.imair.run import RESULTS
from experiments.imair.splits import SPLITS
from experiments.runner.measured import Measured, read_all
from experiments.sclair.tables import markdown
from sclair_edge.features.imaging import ENCODINGS
from sclair_tf.training.picture_settings import BACKBONES, PAPER_BACKBONES


def split_of(one: Measured) -> str:
    names = {sets: name for name, sets in SPLITS.items()}
    if one.cell.protocol == "loso":
        return f"loso on {one.cell.data}"
    return names.get(
        (one.cell.data, one.cell.target or ""), f"{one.cell.data} to {one.cell.target}"
    )


def accuracy(one: Measured) -> str:
    return f"{one.mean:.1f} ± {one.spread:.1f}" + (f" ({one.caveat})" if one.caveat else "")


def epochs(one: Measured) -> str:
    """The kept epoch of those run, for each network of a single run; or else the limit."""
    curves = one.results[0].get("curves") if len(one.results) == 1 else None
    if not curves:
        return f"at most {one.cell.recipe().epochs}"
    return ", ".join(f"{np.argmax(curve) + 1} of {len(curve)}" for curve in curves.values())


def _encoding(one: Measured) -> str:
    return one.cell.recipe().shape["encoding"]


def _row(one: Measured) -> list[str]:
    recipe, theirs = one.cell.recipe(), published.table_1(one.cell.encoder, _encoding(one))
    sensors = [
        100 * np.mean([result["per_sensor"][sensor] for result in one.results])
        for sensor in ("accelerometer", "gyroscope")
    ]
    scaling = " scaled by channel" if "scaling" in recipe.shape else ""
    set_up = f"{recipe.shape['image_size']} px{scaling}, {recipe.shape['weights']}"
    return [
        *(recipe.encoder, _encoding(one), split_of(one), set_up, epochs(one)),
        *(f"{value:.1f}" for value in sensors),
        accuracy(one),
        " / ".join(f"{value:.1f}" for value in theirs) or "–",
    ]


def sections(measured: Sequence[Measured]) -> Iterator[str]:
    def ours(split: str, backbone: str, encodings: Sequence[str]) -> str:
        same = [one for one in measured if (split_of(one), one.cell.encoder) == (split, backbone)]
        found = [accuracy(one) for one in same if _encoding(one) in encodings]
        return "; ".join(found) or "not run"

    yield "# ImAiR\n\nPercent; ± is the standard deviation over writers.\n\n## Measured"
    columns = ["backbone", "encoding", "split", "size, weights", "epoch kept"]
    columns += ["accelerometer", "gyroscope", "fusion", "the paper's Table 1"]
    yield markdown(columns, sorted(map(_row, measured)))
    yield "## Table 1: fusion on 40 and 15 writers, the paper's in brackets"
    rows = [
        [name]
        + [
            f"{ours('40-15', name, [kind])} [{published.table_1(name, kind)[2]}]"
            for kind in ENCODINGS
        ]
        for name in PAPER_BACKBONES
    ]
    yield markdown(["backbone", *ENCODINGS], rows)
    yield "## Figures 2 and 3: leave one subject out, DenseNet161"
    rows = [
        [data, *(ours(f"loso on {data}", "densenet161", [kind]) for kind in ENCODINGS), str(best)]
        for data, best in published.LOSO.items()
    ]
    yield markdown(["data", *ENCODINGS, "the paper's best"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--results", type=Path, default=RESULTS, help="one JSON for each cell")
    found = read_all(parser.parse_args().results)
    print(*sections([one for one in found if one.cell.encoder in BACKBONES]), sep="\n\n")

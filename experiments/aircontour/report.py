"""The measured recognisers beside the paper's figures, as Markdown."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from experiments.aircontour.run import RESULTS
from experiments.imair.report import accuracy, split_of
from experiments.runner.measured import Measured, read_all
from experiments.sclair.tables import markdown
from sclair_edge.contour import METHODS

PUBLISHED = {"ac-vec": 91.6, "ac-cnn": 94.3}


def report(measured: Sequence[Measured]) -> str:
    def ours(split: str, encoder: str, method: str) -> str:
        same = [one for one in measured if (split_of(one), one.cell.encoder) == (split, encoder)]
        found = [accuracy(one) for one in same if one.cell.recipe().shape["contour"] == method]
        return "; ".join(found) or "not run"

    rows = [
        [encoder, split, *(ours(split, encoder, method) for method in METHODS), theirs]
        for split in dict.fromkeys(["standard", *map(split_of, measured)])
        for encoder, theirs in PUBLISHED.items()
    ]
    return markdown(["recogniser", "split", *METHODS, "the paper, on its own data"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--results", type=Path, default=RESULTS, help="one JSON for each cell")
    print(report(read_all(parser.parse_args().results)))

"""Why `lstm` falls short in Table 3: its cell again, with one suspected cause changed at a time.

This only explains. noraxon's writers are test writers, so no default is chosen by these scores.
"""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

from experiments.runner.cell import Cell
from experiments.runner.command import RESULTS, main, parser_for

FOLDER = RESULTS / "lstm-gap"
SEEDS = (0, 1, 2)
_BY_LETTERS = {"changes": {"stop_by_letters": True}}
_ALL_WRITERS = {"data": "band"}
VARIANTS: dict[str, dict[str, Any]] = {
    "ours": {},
    "letters": _BY_LETTERS,
    "writers": _ALL_WRITERS,
    "both": _BY_LETTERS | _ALL_WRITERS,
    "float32": {"changes": {"precision": "float32"}},
    "backward": {"encoder": "experiments/sclair/backward_lstm.py"},
}


def cell_of(variant: str, encoder: str, loss: str) -> Cell:
    plain = Cell("unsupervised", "band:train", encoder, loss, "noraxon")
    return replace(plain, **VARIANTS[variant])


def plan(args: Namespace) -> Iterator[Cell]:
    for variant, encoder, loss in product(args.variant, args.encoder, args.loss):
        yield cell_of(variant, encoder, loss)


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("--variant", nargs="+", choices=VARIANTS, default=list(VARIANTS))
    parser.set_defaults(
        encoder=["lstm"],
        loss=["npairs"],
        seed=SEEDS,
        precision="mixed_bfloat16",
        results=FOLDER,
    )
    main(parser, plan)

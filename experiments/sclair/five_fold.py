"""Table 1 at a tenth of its cost: five folds by writer in place of leaving one subject out."""

from argparse import Namespace
from collections.abc import Iterator
from itertools import product

from experiments.runner.cell import FOLDS, Cell
from experiments.runner.command import main, parser_for
from experiments.runner.store import letters_of
from sclair_edge import SclairError


def plan(args: Namespace) -> Iterator[Cell]:
    if len(letters_of(args.data).writer_names) < FOLDS:
        raise SclairError(f"{args.data}: has fewer writers than folds; use experiments.sclair.loso")
    for encoder, loss, fold in product(args.encoder, args.loss, range(FOLDS)):
        yield Cell("five-fold", args.data, encoder, loss, fold=str(fold))


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("--data", default="band", help="a set or a folder")
    main(parser, plan)

"""The flags that every experiment shares, and its `main`."""

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from experiments import _exit_unless_a_fault
from experiments.runner.cell import Cell
from experiments.runner.jobs import run, unfinished
from experiments.runner.store import letters_of
from sclair_tf.extras import require
from sclair_tf.training._encoder_file import FORMS, OrFile
from sclair_tf.training.recipe import ENCODERS, LOSSES, PAPER_ENCODERS, PRECISIONS

_CHECKOUT = Path(__file__).parents[2]
RESULTS = _CHECKOUT / "experiments" / "results" / "sclair"
MODELS = _CHECKOUT / "runs" / "experiments"


def parser_for(
    description: str | None, encoders: Sequence[str] = PAPER_ENCODERS
) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    on_signals = set(encoders) <= set(ENCODERS)
    parser.add_argument(
        "--encoder",
        nargs="+",
        choices=OrFile(ENCODERS) if on_signals else encoders,
        default=list(encoders),
        help=f"or your own as {FORMS}" if on_signals else None,
    )
    parser.add_argument("--loss", nargs="+", choices=LOSSES, default=["ce", "supcon"])
    parser.add_argument("--seed", nargs="+", type=int, default=[0])
    parser.add_argument("--epochs", type=int, help="at most so many, not the recipe's number")
    parser.add_argument(
        "--per-class", nargs="+", type=int, default=[0], help="balanced batches; 0: random ones"
    )
    parser.add_argument("--precision", choices=PRECISIONS, default="float32")
    parser.add_argument("--ray", metavar="ADDRESS", help="run the cells on this Ray cluster")
    parser.add_argument("--list", action="store_true", help="only name the unfinished cells")
    add_folders(parser)
    return parser


def add_folders(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--results", type=Path, default=RESULTS, help="one JSON for each cell")
    parser.add_argument("--models", type=Path, default=MODELS, help="models and checkpoints")


@contextmanager
def plain_errors() -> Iterator[None]:
    """End with one line, not a traceback."""
    try:
        yield
    except BaseException as error:
        _exit_unless_a_fault(error, "the same command goes on from here")
        raise


def main(
    parser: argparse.ArgumentParser, plan: Callable[[argparse.Namespace], Iterable[Cell]]
) -> None:
    """Run the cells of `plan` for each of the seeds and kinds of batch asked for."""
    args = parser.parse_args()
    epochs = {} if args.epochs is None else {"epochs": args.epochs}
    batches = [{"per_class": count} if count else {} for count in args.per_class]
    with plain_errors():
        cells = [
            replace(cell, seed=seed, changes={**cell.changes, **epochs, **batch})
            for seed in args.seed
            for batch in batches
            for cell in plan(args)
        ]
        for cell in cells:
            cell.recipe()  # refuses a bad setting before hours are spent on the good ones
        if args.list:
            print(*(cell.name for cell in unfinished(cells, args.results)), sep="\n")
            return
        for name in dict.fromkeys(name for cell in cells for name in (cell.data, cell.target)):
            if name:
                letters_of(name)  # a wrong name gets one line, not one for each cell
        require("train", "running an experiment", "tensorflow")
        sys.exit(1 if run(cells, args.results, args.models, args.precision, args.ray) else 0)

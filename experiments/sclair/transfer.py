"""Tables 3, 4, 9 and 10 and Figure 2: from a source device to a target, without and with labels."""

from argparse import Namespace
from collections.abc import Iterator
from itertools import product

from experiments.runner.cell import CONTROLS, TUNED, Cell
from experiments.runner.command import main, parser_for
from sclair_tf.adaptation.settings import TRAINED_METHODS

SETTINGS = ("unsupervised", "supervised")
METHODS = ("none", *TRAINED_METHODS, TUNED, "adabn", *CONTROLS.values())


def plan(args: Namespace) -> Iterator[Cell]:
    """As in the paper, a method adapts the cross-entropy model, whatever `--loss` says."""
    for encoder, method in product(args.encoder, args.method):
        for loss, setting in product(args.loss if method == "none" else ["ce"], args.setting):
            adapter = None if method == "none" else method
            yield Cell(setting, args.data, encoder, loss, args.target, adapter)


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("--data", default="band:train", help="the source")
    parser.add_argument("--target", default="noraxon")
    parser.add_argument("--method", nargs="+", choices=METHODS, default=METHODS)
    parser.add_argument("--setting", nargs="+", choices=SETTINGS, default=SETTINGS)
    main(parser, plan)

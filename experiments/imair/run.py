"""ImAiR's Table 1 (--protocol 40-15) and Figures 2 and 3 (--protocol loso)."""

from argparse import Namespace
from collections.abc import Iterator
from functools import cache
from itertools import product

from experiments.imair.splits import add_split_options, cells
from experiments.runner import command
from experiments.runner.cell import Cell
from sclair_edge.features.arm import PAPER_LENGTH
from sclair_edge.features.imaging import ENCODINGS
from sclair_tf.cli import complain
from sclair_tf.training.picture_settings import BACKBONES, PAPER_BACKBONES, SCALINGS, WITH_IMAGENET

RESULTS = command.RESULTS.with_name("imair")


@cache  # so that it is said once, not for each seed
def _with_imagenet(*encoders: str) -> tuple[str, ...]:
    """If none has such weights, all are kept, and their recipes refuse them."""
    usable = tuple(name for name in encoders if name in WITH_IMAGENET)
    if usable and (skipped := [name for name in encoders if name not in usable]):
        complain(
            f"skipping {', '.join(skipped)}: there are no ImageNet weights to download; "
            "run those with --weights none or a file"
        )
    return usable or encoders


def plan(args: Namespace) -> Iterator[Cell]:
    given = {name: value for name in ("batch", "learning_rate") if (value := getattr(args, name))}
    encoders = _with_imagenet(*args.encoder) if args.weights == "imagenet" else args.encoder
    for encoder, encoding, loss in product(encoders, args.encoding, args.loss):
        shape = {"encoding": encoding, "image_size": args.image_size, "weights": args.weights}
        if args.scaling != "sensor":  # a cell names only another one
            shape["scaling"] = args.scaling
        yield from cells(args, encoder, loss, {"shape": shape, **given})


if __name__ == "__main__":
    parser = command.parser_for(__doc__, BACKBONES)
    parser.set_defaults(encoder=PAPER_BACKBONES, loss=["ce"], results=RESULTS)
    parser.add_argument("--encoding", nargs="+", choices=ENCODINGS, default=ENCODINGS)
    parser.add_argument("--image-size", type=int, default=PAPER_LENGTH)
    parser.add_argument("--weights", default="none", metavar="imagenet|none|hf:REPO|PATH")
    parser.add_argument("--scaling", choices=SCALINGS, default="sensor", help="the paper: channel")
    parser.add_argument("--batch", type=int)
    parser.add_argument("--learning-rate", type=float)
    add_split_options(parser)
    command.main(parser, plan)

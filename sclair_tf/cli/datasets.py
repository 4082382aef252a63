"""The arguments of every command that takes labelled letters."""

import argparse
from collections.abc import Sequence

from sclair_edge.motion.axes import OUR_AXES
from sclair_tf import data
from sclair_tf.cli.reading import add_reader_options, reader_options

DATA_HELP = (
    "band, noraxon, band:train, band:unseen, or a folder of <writer>/<label>/*.csv or X_n.npy; "
    "several are joined"
)


def add_data_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--axes",
        default=OUR_AXES,
        help="the device axes that are our x, y, z in a folder of recordings (default: x,y,z); "
        "'sclair inspect' finds them",
    )
    add_reader_options(parser)


def load_data(names: Sequence[str], args: argparse.Namespace) -> data.Letters:
    return data.load(*names, axes=args.axes, **reader_options(args))

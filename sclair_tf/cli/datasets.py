"""The arguments of every command that takes labelled letters or phrases."""

import argparse
from collections.abc import Mapping, Sequence

from sclair_edge import SclairError
from sclair_edge.models.description import ModelInfo
from sclair_edge.motion.axes import OUR_AXES
from sclair_tf import data
from sclair_tf.cli import complain
from sclair_tf.cli.reading import add_reader_options, reader_options
from sclair_tf.data.phrases import Phrase, load_phrases, only_phrases, phrase_folders

DATA_HELP = (
    "band, noraxon, band:train, band:unseen, a folder of <writer>/<label>/*.csv or X_n.npy, "
    "or NAME.phrases, or a folder of those; several are joined"
)


def add_data_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--axes",
        help="the device axes that are our x, y, z in a folder of recordings, as in -y,x,z "
        "(default: those that the model was trained with, or else find them)",
    )
    add_reader_options(parser)


def load_data(
    names: Sequence[str], args: argparse.Namespace | None, info: ModelInfo | None = None
) -> data.Letters:
    """An unreadable take is named and skipped.

    args: None if the flags describe other letters. info: of the model that they are for.
    """
    return data.load(
        *names,
        axes=_axes(info) if args is None or args.axes is None else args.axes,
        skipped=_skipped,
        **(reader_options(args) if args else {}),
    )


def phrases_in(names: Sequence[str], args: argparse.Namespace) -> list[Phrase]:
    """Empty if these are sets of cut letters. An unreadable phrase is named and skipped."""
    if not any(map(only_phrases, names)):
        return []
    if others := [name for name in names if not phrase_folders(name)]:
        raise SclairError(f"{others[0]}: holds no phrases, as the others do; give one kind of data")
    return load_phrases(*names, skipped=_skipped, **reader_options(args))


def _skipped(error: SclairError) -> None:
    complain(f"warning: skipped {error}")


def _axes(info: ModelInfo | None) -> str | Mapping[str, str]:
    if info is None:
        return {}
    # A model of gestures that names no mounting may have learnt them in the device's own axes.
    return info.mountings if info.mountings or info.reads_writing else OUR_AXES

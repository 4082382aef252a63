"""The `sclair` command. Each subcommand is a module with `configure(parser)` and `run(args)`."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from sclair_edge import SclairError
from sclair_tf.cli import console

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")
# Only the chosen command's module is imported, so that recognition starts fast.
_COMMANDS = {
    "recognize": "read the letters in recordings",
    "enroll": "learn your own way of writing, and gestures of your own",
    "live": "serve a page that reads letters as you write them",
    "inspect": "show what was understood of a recording",
    "contour": "draw what was written",
    "data": "download the public data sets",
    "train": "train a Keras model",
    "adapt": "adapt a model to another device",
    "export": "convert a Keras model to TFLite",
    "evaluate": "score a model on labelled letters",
    "simulate": "write a simulated recording of some text",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see '{self.prog} --help'\n")


def complain(message: object) -> None:
    """One line on standard error."""
    print("sclair:", " ".join(str(message).splitlines()), file=sys.stderr)


def _attach_axes(arguments: list[str]) -> list[str]:
    """Let `--axes -y,x,z` through, which argparse would take for two flags."""
    if "--axes" in arguments[:-1]:
        at = arguments.index("--axes")
        return [*arguments[:at], f"--axes={arguments[at + 1]}", *arguments[at + 2 :]]
    return arguments


def _attach_plot(arguments: list[str]) -> list[str]:
    """Keep a bare `--plot` from taking the recording after it for the picture's name."""
    if "--plot" in arguments[:-1]:
        at = arguments.index("--plot")
        after = arguments[at + 1]
        if after == "-" or (Path(after).exists() and not after.lower().endswith(PICTURE_SUFFIXES)):
            return [*arguments[:at], "--plot=", *arguments[at + 1 :]]
    return arguments


def main(argv: Sequence[str] | None = None) -> int:
    console.print_in_any_encoding()
    arguments = _attach_plot(_attach_axes(list(sys.argv[1:] if argv is None else argv)))
    parser = _Parser(prog="sclair", description="Write letters in the air, get text.")
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        subparser = commands.add_parser(name, help=summary, description=summary)
        if arguments[:1] == [name]:
            module = importlib.import_module(f"{__name__}.{name}")
            module.configure(subparser)
            subparser.set_defaults(run=module.run)
    args = parser.parse_args(arguments)
    if args.version:
        from importlib.metadata import version

        print("sclair", version("sclair-tf"))
        return 0
    if "run" not in args:
        parser.print_help()
        return 2
    try:
        return args.run(args) or 0
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except SclairError as error:
        complain(error)
    except OSError as error:
        complain(f"{error.filename or 'a file'}: {error.strerror or error}; check the path")
    except MemoryError:
        complain("ran out of memory; pass less at once")
    except KeyboardInterrupt:
        complain("interrupted")
        return 130
    return 1

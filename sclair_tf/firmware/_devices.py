"""The settings of the keyboards in edge/apps. Run it to write one's configuration as C."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from sclair_edge import SclairError
from sclair_edge.core.settings import BOARD, LAPTOP
from sclair_edge.host import Setup
from sclair_edge.models.model import Model
from sclair_edge.stream.network import StreamModel
from sclair_edge.system import atomic
from sclair_tf.firmware._standalone import keyboard_setup, standalone_source

LEXICONS = {"wear": "english", "usb": "english-small"}


def device_setup(
    device: str, stream: Path | None = None, letters: Path | None = None, words: str | None = None
) -> Setup:
    """With the shipped models and English, unless others are given."""
    preset = BOARD if device == "usb" else LAPTOP
    setup = keyboard_setup(preset, StreamModel(stream), words or LEXICONS[device])
    return replace(setup, letters=Model(letters)) if letters and setup.letters else setup


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("device", choices=LEXICONS)
    parser.add_argument("stream", type=Path, help="the stream model")
    parser.add_argument("output", type=Path, help="NAME.c; its words go to NAME.lexicon")
    parser.add_argument("words", nargs="?", help="a list of words, in place of English")
    given = parser.parse_args()
    try:
        made = device_setup(given.device, given.stream, words=given.words)
    except SclairError as error:
        sys.exit(str(error))
    assert made.lexicon
    atomic.write_bytes(given.output.with_suffix(".lexicon"), made.lexicon.content)
    atomic.write_bytes(given.output, standalone_source(made).encode())

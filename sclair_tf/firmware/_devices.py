"""The settings of the keyboards in edge/apps. Run it to write one's configuration as C."""

import argparse
from pathlib import Path

from sclair_edge.core.settings import BOARD, LAPTOP
from sclair_edge.host import Setup
from sclair_edge.models.model import Model, shipped
from sclair_edge.stream.network import StreamModel
from sclair_edge.system import atomic
from sclair_edge.text.lexicon import open_lexicon
from sclair_tf.firmware._standalone import standalone_source

LEXICONS = {"wear": "english", "usb": "english-small"}


def device_setup(device: str, stream: Path | None = None, letters: Path | None = None) -> Setup:
    """With the shipped models, unless others are given."""
    model = StreamModel(stream)
    lexicon = open_lexicon(model.info.labels, LEXICONS[device])
    if device == "usb":
        return Setup(BOARD, None, model, lexicon=lexicon, attentive=True, complete=True)
    digits = Model(shipped("digits.tflite"))
    return Setup(
        LAPTOP, Model(letters), model, digits, lexicon=lexicon, attentive=True, complete=True
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("device", choices=LEXICONS)
    parser.add_argument("stream", type=Path, help="the stream model")
    parser.add_argument("output", type=Path)
    given = parser.parse_args()
    source = standalone_source(device_setup(given.device, given.stream))
    atomic.write_bytes(given.output, source.encode())

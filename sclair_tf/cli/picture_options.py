"""The flags of `sclair train` for the encoders of ImAiR and AirContour."""

import argparse
from typing import Any

from sclair_edge import SclairError
from sclair_edge.contour import METHODS
from sclair_edge.features.imaging import ENCODINGS
from sclair_tf.training.picture_settings import (
    PICTURE_ENCODERS,
    SCALINGS,
    check_weights_file,
    usual_settings,
)

_SHAPE_FLAGS = ("encoding", "image_size", "weights", "scaling", "contour")


def add_picture_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "image networks (ImAiR), such as --encoder resnet18"
    ).add_argument
    add("--encoding", choices=ENCODINGS, help="default: gadf")
    add("--image-size", type=int, metavar="N", help="default: 155, a pixel for each sample")
    add("--weights", metavar="imagenet|none|hf:REPO|PATH", help="to start from (default: none)")
    add("--scaling", choices=SCALINGS, help="whose maximum divides an image (default: channel)")
    add = parser.add_argument_group("--encoder ac-vec and ac-cnn (AirContour)").add_argument
    add("--contour", choices=METHODS, help=f"how letters are traced (default: {METHODS[0]})")


def picture_choices(args: argparse.Namespace) -> dict[str, Any]:
    """Keywords for `Recipe.of`."""
    shape = {name: value for name in _SHAPE_FLAGS if (value := getattr(args, name)) is not None}
    known = usual_settings(args.encoder)["shape"] if args.encoder in PICTURE_ENCODERS else {}
    if foreign := [name for name in shape if name not in known]:
        raise SclairError(
            f"--{foreign[0].replace('_', '-')}: does not apply to --encoder {args.encoder}; "
            "leave it out, or see 'sclair train --help' for its encoders"
        )
    check_weights_file(shape.get("weights", "none"))
    return {"shape": shape} if shape else {}

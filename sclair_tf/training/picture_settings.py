"""The encoders of ImAiR and AirContour, and their settings. Imports no TensorFlow."""

from pathlib import Path
from typing import Any

from sclair_edge import SclairError
from sclair_edge.contour import METHODS
from sclair_edge.features.arm import PAPER_LENGTH
from sclair_edge.features.imaging import ENCODINGS
from sclair_edge.features.sets import IMAGE_SIZES

# In the order of ImAiR's Table 1.
PAPER_BACKBONES = (
    *(f"resnet{depth}" for depth in (18, 34, 50, 101, 152)),
    *(f"vgg{depth}{variant}" for depth in (11, 13, 16, 19) for variant in ("", "-bn")),
    *(f"densenet{depth}" for depth in (121, 161, 169, 201)),
    "alexnet",
    "googlenet",
)
BACKBONES = (*PAPER_BACKBONES, "smallnet")
CONTOUR_ENCODERS = ("ac-vec", "ac-cnn")
PICTURE_ENCODERS = (*BACKBONES, *CONTOUR_ENCODERS)
WITH_IMAGENET = (
    *(f"resnet{depth}" for depth in (50, 101, 152)),
    *(f"vgg{depth}" for depth in (16, 19)),
    *(f"densenet{depth}" for depth in (121, 169, 201)),
)
_SMALLEST_IMAGE = {"smallnet": IMAGE_SIZES.start, "alexnet": 63}


def usual_settings(encoder: str) -> dict[str, Any]:
    """The fields of a `Recipe` that differ from its defaults."""
    shape: dict[str, Any] = {"encoding": "gadf", "image_size": PAPER_LENGTH, "weights": "none"}
    if encoder in CONTOUR_ENCODERS:
        shape = {"contour": METHODS[0], **({"trees": 100} if encoder == "ac-vec" else {})}
    return {
        "loss": "ce",
        "epochs": 50,
        "batch": 32,
        "learning_rate": 1e-4 if encoder in PAPER_BACKBONES else 1e-3,
        "rejection": False,
        "shape": shape,
    }


def full_shape(encoder: str, loss: str, chosen: dict[str, Any]) -> dict[str, Any]:
    """`chosen`, checked and with the defaults filled in."""
    if loss != "ce":
        raise SclairError(f"{encoder}: follows its paper, which has no {loss}; leave --loss out")
    usual = usual_settings(encoder)["shape"]
    if unknown := sorted(set(chosen) - set(usual)):
        raise SclairError(f"{unknown[0]}: is no setting of {encoder}; it has {', '.join(usual)}")
    shape = {**usual, **chosen}
    for name, choices in (("encoding", ENCODINGS), ("contour", METHODS)):
        if name in shape and shape[name] not in choices:
            raise SclairError(f"{shape[name]}: is no {name}; use {', '.join(choices)}")
    limits = {"image_size": (_SMALLEST_IMAGE.get(encoder, 32), PAPER_LENGTH), "trees": (1, 1000)}
    for name, (least, most) in limits.items():
        if name in shape and not (isinstance(shape[name], int) and least <= shape[name] <= most):
            raise SclairError(f"{name} is {shape[name]}; {encoder} takes {least} to {most}")
    if shape.get("weights") == "imagenet" and encoder not in WITH_IMAGENET:
        raise SclairError(
            f"{encoder}: Keras has no ImageNet weights for it; use --weights none or a file, "
            f"or one of {', '.join(WITH_IMAGENET)}"
        )
    return shape


def check_weights_file(weights: str) -> None:
    if weights not in ("none", "imagenet") and not (
        weights.endswith(".h5") and Path(weights).is_file()
    ):
        raise SclairError(
            f"{weights}: is no .h5 file; give --weights imagenet, none, or a backbone's .weights.h5"
        )


def feature_set(encoder: str, shape: dict[str, Any]) -> str:
    if encoder in BACKBONES:
        return f"{shape['encoding']}-{shape['image_size']}"
    return f"contour-{shape['contour']}" + ("-image" if encoder == "ac-cnn" else "")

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
HUB_PREFIX = "hf:"
# Where `--weights imagenet` finds those that keras.applications lacks.
_TIMM = {
    **{name: f"{name}.a1_in1k" for name in ("resnet18", "resnet34")},
    **{
        name: f"{name.replace('-', '_')}.tv_in1k"
        for name in ("vgg11", "vgg13", "vgg11-bn", "vgg13-bn", "vgg16-bn", "vgg19-bn")
    },
    "densenet161": "densenet161.tv_in1k",
}
WITH_IMAGENET = (
    *(f"resnet{depth}" for depth in (50, 101, 152)),
    *(f"vgg{depth}" for depth in (16, 19)),
    *(f"densenet{depth}" for depth in (121, 169, 201)),
    *_TIMM,
)
SCALINGS = ("channel", "sensor")
_SMALLEST_IMAGE = {"smallnet": IMAGE_SIZES.start, "alexnet": 63}


def usual_settings(encoder: str, weights: str = "none") -> dict[str, Any]:
    """The fields of a `Recipe` that differ from its defaults, for a start from `weights`."""
    # timm's "a1" weights are ten times the usual size, so Adam's steps must be too.
    large_weights = "a1_in1k" in (torch_source(encoder, weights) or "")
    shape: dict[str, Any] = {"encoding": "gadf", "image_size": PAPER_LENGTH, "weights": "none"}
    shape["scaling"] = SCALINGS[0]
    if encoder in CONTOUR_ENCODERS:
        shape = {"contour": METHODS[0], **({"trees": 100} if encoder == "ac-vec" else {})}
    return {
        "loss": "ce",
        "epochs": 50,
        "batch": 32,
        "learning_rate": 1e-4 if encoder in PAPER_BACKBONES and not large_weights else 1e-3,
        "rejection": False,
        "shape": shape,
    }


def full_shape(encoder: str, loss: str, chosen: dict[str, Any]) -> dict[str, Any]:
    """`chosen`, checked and with the defaults filled in.

    Stored recipes that name no scaling mean "sensor", so that one is never written or filled in.
    """
    if loss != "ce":
        raise SclairError(f"{encoder}: follows its paper, which has no {loss}; leave --loss out")
    usual = usual_settings(encoder)["shape"]
    if unknown := sorted(set(chosen) - set(usual)):
        raise SclairError(f"{unknown[0]}: is no setting of {encoder}; it has {', '.join(usual)}")
    shape = {**usual, **chosen}
    if chosen.get("scaling", "sensor") == "sensor":
        shape.pop("scaling", None)
    for name, choices in (("encoding", ENCODINGS), ("contour", METHODS), ("scaling", SCALINGS)):
        if name in shape and shape[name] not in choices:
            raise SclairError(f"{shape[name]}: is no {name}; use {', '.join(choices)}")
    limits = {"image_size": (_SMALLEST_IMAGE.get(encoder, 32), PAPER_LENGTH), "trees": (1, 1000)}
    for name, (least, most) in limits.items():
        if name in shape and not (isinstance(shape[name], int) and least <= shape[name] <= most):
            raise SclairError(f"{name} is {shape[name]}; {encoder} takes {least} to {most}")
    if shape.get("weights") == "imagenet" and encoder not in WITH_IMAGENET:
        raise SclairError(
            f"{encoder}: has no ImageNet weights to download; use --weights none or a file, "
            f"or one of {', '.join(WITH_IMAGENET)}"
        )
    source = torch_source(encoder, shape.get("weights", "none"))
    if source and not encoder.startswith(("resnet", "vgg", "alexnet", "densenet161")):
        raise SclairError(
            f"{source}: cannot be loaded into {encoder}; give a .h5 file, or a ResNet, VGG, "
            "AlexNet or DenseNet161 as the encoder"
        )
    return shape


def torch_source(encoder: str, weights: str) -> str | None:
    """The .safetensors file or "hf:OWNER/NAME" that `weights` stands for, if it is one."""
    if weights == "imagenet" and encoder in _TIMM:
        return f"{HUB_PREFIX}timm/{_TIMM[encoder]}"
    return weights if weights.startswith(HUB_PREFIX) or weights.endswith(".safetensors") else None


def check_weights_file(weights: str) -> None:
    named = weights in ("none", "imagenet") or weights.startswith(HUB_PREFIX)
    if not named and not (weights.endswith((".h5", ".safetensors")) and Path(weights).is_file()):
        raise SclairError(
            f"{weights}: is no .h5 file or .safetensors file; give --weights imagenet, none, "
            "hf:OWNER/NAME or a backbone's file"
        )


def feature_set(encoder: str, shape: dict[str, Any]) -> str:
    if encoder in BACKBONES:
        scaling = "-channel" if shape.get("scaling") == "channel" else ""
        return f"{shape['encoding']}-{shape['image_size']}{scaling}"
    return f"contour-{shape['contour']}" + ("-image" if encoder == "ac-cnn" else "")

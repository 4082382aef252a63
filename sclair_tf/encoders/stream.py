"""The stream model: a causal residual network whose every activation lies between 0 and 6.

That bound gives all of them one int8 scale, so the state between two steps is a single tensor.
"""

from collections.abc import Sequence
from inspect import signature
from typing import Any

import keras
from keras import layers

from sclair_edge.features.causal import FRAME_SIZE
from sclair_edge.stream.network import TAPS
from sclair_edge.stream.symbols import COMMANDS, DIGITS

DILATIONS = (1, 2, 4, 8, 1, 2, 4)  # with kernels of 3, it remembers 44 frames: 5.7 s


def stream_network(
    classes: int,
    width: int = 64,
    hidden: int = 96,
    dilations: Sequence[int] = DILATIONS,
    precision: str = "float32",
    later: bool = False,
) -> keras.Model:
    """Causal features (frames, 52) to five outputs for each frame.

    "logits": of the labels, then of CTC's blank. "digits", "commands": the same for those.
    "bounds": the seconds since the letter that is being given began, and since it ended.
    "forearm": above 0 if the mounting looks right.
    With `later` there are two more, "later" and "later_bounds": the letters about a second on.
    """
    frames = keras.Input((None, FRAME_SIZE), name="frames")
    x = layers.Dense(width, "relu6", bias_initializer="ones", name="stem", dtype=precision)(frames)
    for block, dilation in enumerate(dilations):
        wide = layers.Conv1D(
            hidden,
            TAPS + 1,
            padding="causal",
            dilation_rate=dilation,
            activation="relu6",
            name=f"look_back_{block}",
            dtype=precision,
        )(x)
        change = layers.Dense(
            width,
            kernel_initializer=keras.initializers.VarianceScaling(0.1),
            name=f"change_{block}",
            dtype=precision,
        )(wide)
        x = layers.ReLU(6.0, dtype=precision)(layers.Add(dtype=precision)([x, change]))
    # Left to learn these means, the network would drive its activations to their bound for them.
    usual = {"logits": [0.0] * classes + [6.0], "bounds": [1.7, 0.4], "forearm": [3.0]}
    usual |= {"digits": [0.0] * len(DIGITS) + [6.0], "commands": [0.0] * len(COMMANDS) + [8.0]}
    if later:
        usual |= {"later": usual["logits"], "later_bounds": [2.5, 1.2]}
    outputs = {}
    for name, means in usual.items():
        head = layers.Dense(len(means), kernel_initializer="zeros", name=name)
        outputs[name] = head(x)
        head.bias.assign(means)
    return keras.Model(frames, outputs, name="stream")


def _shape_of(network: keras.Model) -> dict[str, Any]:
    """The keywords with which `stream_network` builds its like, without those that are usual."""
    blocks = [layer for layer in network.layers if isinstance(layer, layers.Conv1D)]
    shape = {"width": network.get_layer("stem").units, "hidden": blocks[0].filters}
    shape |= {"dilations": tuple(block.dilation_rate[0] for block in blocks)}
    shape |= {"later": "later" in network.output}
    usual = signature(stream_network).parameters
    return {name: own for name, own in shape.items() if own != usual[name].default}

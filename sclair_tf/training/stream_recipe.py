"""The settings of the stream model's training. Imports no TensorFlow."""

from dataclasses import asdict, dataclass, field
from typing import Any

from sclair_edge import SclairError
from sclair_edge.features.causal import CAUSAL

STREAM = "stream"
_SHARES = ("traced", "simulated", "idle", "weight_decay", "digits", "commands", "varied", "skewed")
# A run that leaves these at 0 does not store them, so that a run from before them can resume.
_OPTIONAL_SHARES = ("pen", "whole_arm", "quick", "lossy")
# Fills 48,000 bytes. The state, of which a watch keeps several, grows with width and dilations.
SMALL: dict[str, Any] = {
    "shape": {"width": 32, "hidden": 45, "dilations": (1, 2, 4, 8, 1, 2)},
    "learning_rate": 4e-3,
    "weight_decay": 0.02,
}
# For recorded phrases, which are few: to go on from a model, and from nothing.
TUNING: dict[str, Any] = {"epochs": 8, "steps": 50, "batch": 12, "learning_rate": 4e-4}
FROM_PHRASES: dict[str, Any] = {"epochs": 20, "steps": 100, "batch": 12}


@dataclass(frozen=True)
class StreamRecipe:
    """steps: batches an epoch. batch: streams of 16.5 s. shape: keywords for the network.

    traced, simulated: streams of real words' paths, and of simulated writers, for each one of
    recorded letters. simulated_words: how many of those to draw from.
    digits: streams of digits for each one of recorded letters. commands: their share of the glyphs.
    varied: the share of the background that is resized, and that is run backward.
    skewed: its share with other gains and directions for each sensor's axes, as on another arm.
    largest_weight: of a hidden layer, if any. One outlier coarsens a whole layer's int8 steps.
    idle: the share of a batch that is background. alarm_cost: the weight of a false letter there.
    naming: the weight of the cross-entropy on which letter it is, in each frame where one is due.
    pen: streams of letters from a tablet, for each one of recorded letters.
    whole_arm, quick, lossy: the shares of streams that are large, are fast, and lose samples.
    """

    seed: int = 0
    epochs: int = 46
    steps: int = 1000
    batch: int = 24
    learning_rate: float = 2.5e-3
    weight_decay: float = 0.05
    shape: dict[str, Any] = field(default_factory=dict)
    precision: str = "float32"
    traced: float = 0.11
    simulated: float = 0.22
    simulated_words: int = 20_000
    idle: float = 0.17
    alarm_cost: float = 1.5
    naming: float = 0.25
    digits: float = 0.14
    commands: float = 0.05
    varied: float = 0.35
    skewed: float = 0.4
    largest_weight: float | None = 1.0
    pen: float = 0.0
    whole_arm: float = 0.0
    quick: float = 0.0
    lossy: float = 0.0

    encoder = STREAM
    features = CAUSAL

    def __post_init__(self) -> None:
        for name in ("epochs", "steps", "batch", "learning_rate"):
            if not getattr(self, name) > 0:
                raise SclairError(f"{name} is {getattr(self, name)}; give a number above 0")
        for name in (*_SHARES, *_OPTIONAL_SHARES):
            if not 0 <= getattr(self, name) <= 1:
                raise SclairError(f"{name} is {getattr(self, name)}; give a share from 0 to 1")
        if not 0 <= self.seed < 2**32:
            raise SclairError(f"seed is {self.seed}; give a whole number from 0 to 2^32 - 1")

    def settings(self) -> dict[str, Any]:
        unused = [name for name in _OPTIONAL_SHARES if not getattr(self, name)]
        return {"encoder": STREAM} | {k: v for k, v in asdict(self).items() if k not in unused}

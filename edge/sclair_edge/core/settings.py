"""What the core is given at run time: a host's preset, and the fitted weights."""

import json
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from sclair_edge.core import Native
from sclair_edge.errors import SclairError

SPACE_SECONDS = 3.0
LEAST_BELIEF = 0.2  # the spotter rejects a cut below this probability, whatever the judge says
WEIGHTS_FORMAT = 1
DEFAULTS_FILE = Path(__file__).with_name("weights.json")
JUDGE_FILE = Path(__file__).with_name("judge.json")
GATE_FILE = Path(__file__).with_name("gate.json")


@dataclass(frozen=True)
class Preset:
    """The settings that differ between a laptop and a board. See sclair_core.h for the fields."""

    directions: int
    catches_up: bool
    kept_samples: int
    backlog: int
    late_us: int
    second_opinion: bool  # without a profile too
    beam: int
    least_slots: int
    alternatives: int


LAPTOP = Preset(6, True, 496, 0, 2_000_000, True, 64, 64, 3)
BOARD = Preset(2, False, 344, 18, 500_000, False, 16, 24, 0)


@cache
def default_weights(kind: str) -> str:
    """The weights, as JSON, for a "stream" model that has none of its own or a "cut" model."""
    return json.dumps(json.loads(DEFAULTS_FILE.read_bytes())[kind])


def attentive_weights(weights: str) -> str:
    """The weights for someone who is about to write: no threshold rises after a silence."""
    own = json.loads(weights)
    for output in (one for models in own.get("outputs", ()) for one in models):
        output["shown"][1] = output["shown"][0]
    if "commands" in own:
        own["commands"][1] = own["commands"][0]
    own["decoder"]["least_evidence"] = 0
    return json.dumps(own)


def weight_fields(weights: str) -> dict[str, Any]:
    """From JSON to the fields of `sclair_weights`."""
    fields = json.loads(weights)
    if fields.pop("format") > WEIGHTS_FORMAT:
        raise SclairError("this model's weights are from a newer sclair; upgrade sclair to use it")
    if outputs := fields.get("outputs"):  # a later output with no weights takes the first one's
        fields["outputs"] = [outputs[0], outputs[-1]]
    pairs = np.reshape([*map(ord, fields["decoder"]["confused"])], (-1, 2))
    return {**fields, "decoder": {**fields["decoder"], "confused": pairs.tolist()}}


@lru_cache(maxsize=8)
def native_weights(weights: str) -> Native:
    return Native("sclair_weights", weight_fields(weights))


@cache
def perceptron_weights(path: Path) -> np.ndarray:
    """The judge's or the gate's weights, in the order that `sclair_perceptron` reads them."""
    stored = json.loads(path.read_bytes())
    hidden = np.vstack([stored["hidden"], stored["hidden_bias"]]).T
    return np.concatenate([hidden.ravel(), stored["output"], [stored["output_bias"]]])

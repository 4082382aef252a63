"""sclair_constants.h: the constants that released firmware took from Python."""

from typing import Any

from sclair_edge.compat import features, feed, judge, personal, segmenter, spotting, wrist
from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE
from sclair_tf.firmware import c_text

_SHARED = {
    feed: "LONGEST_GAP WILDEST",
    segmenter: "SMOOTHING LAG JOLT_SPAN JOLT_WEIGHT START_LEVEL RISE FALL REST_LEVEL REST_SHARE "
    "CONTEXT LONGEST MOST_STROKES HISTORY KEPT",
    spotting: "ACCEPT_AT_REST ACCEPT_IN_MOTION LEAST_BELIEF LENGTH_PULL GROWN_BELIEF SAME_LETTER "
    "MOST_TRIES",
    wrist: "NO_OPINION",
    features: "ARM_STEPS ARM_LIMIT REST_SHARE MARGIN LEAST_POWER",
    geometry: "TINY",
    personal: "SHARPNESS NEAREST FLOOR",
    judge: "SHORTEST LOGIT_LIMIT LOGIT_UNIT LEAST_MOTION LEAST_CONFIDENCE AT_START AT_END "
    "LULL_SPANS LULL_MARGIN REST_SHARE FLOOR POSE_SPAN WRITING_TILT VIGOROUS",
}


def constants_header(threshold: float = spotting.LEAST_BELIEF) -> str:
    """`judge.FLOOR` becomes SCLAIR_JUDGE_FLOOR."""
    values: dict[str, Any] = {"RATE": int(RATE)}
    for module, names in _SHARED.items():
        prefix = module.__name__.rpartition(".")[2].upper()
        values |= {f"{prefix}_{name}": getattr(module, name) for name in names.split()}
    weights = judge.read_weights()
    values |= {
        "SPOTTING_LEAST_BELIEF": float(threshold),
        "JUDGE_FOLLOWING_START": judge.FOLLOWING.start,
        "JUDGE_FOLLOWING_STOP": judge.FOLLOWING.stop,
        "JUDGE_INPUTS": weights["hidden"].shape[0],
        "JUDGE_UNITS": weights["hidden"].shape[1],
        **{f"JUDGE_{name.upper()}": array.T for name, array in weights.items()},
    }
    return c_text.header("sclair_constants.h", c_text.defines(values))

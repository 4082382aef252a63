"""sclair_constants.h: the Python recogniser's constants, so that the C one cannot drift."""

from typing import Any

from sclair_edge.features import arm
from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE
from sclair_edge.profiles import classifier
from sclair_edge.spotting import feed, judge, segmenter, spotter, views
from sclair_tf.firmware import c_text

# Released firmware knows the constants by these prefixes.
_SHARED = {
    ("FEED", feed): "LONGEST_GAP WILDEST",
    ("SEGMENTER", segmenter): "SMOOTHING LAG JOLT_SPAN JOLT_WEIGHT START_LEVEL RISE FALL "
    "REST_LEVEL REST_SHARE CONTEXT LONGEST MOST_STROKES HISTORY KEPT",
    ("SPOTTING", spotter): "ACCEPT_AT_REST ACCEPT_IN_MOTION LEAST_BELIEF LENGTH_PULL "
    "GROWN_BELIEF SAME_LETTER MOST_TRIES",
    ("WRIST", views): "NO_OPINION",
    ("FEATURES", arm): "ARM_STEPS ARM_LIMIT REST_SHARE MARGIN LEAST_POWER",
    ("GEOMETRY", geometry): "TINY",
    ("PERSONAL", classifier): "SHARPNESS NEAREST FLOOR",
    ("JUDGE", judge): "SHORTEST LOGIT_LIMIT LOGIT_UNIT LEAST_MOTION LEAST_CONFIDENCE "
    "AT_START AT_END LULL_SPANS LULL_MARGIN REST_SHARE FLOOR POSE_SPAN WRITING_TILT VIGOROUS",
}


def constants_header() -> str:
    """`judge.FLOOR` becomes SCLAIR_JUDGE_FLOOR."""
    values: dict[str, Any] = {"RATE": int(RATE)}
    for (prefix, module), names in _SHARED.items():
        values |= {f"{prefix}_{name}": getattr(module, name) for name in names.split()}
    weights = judge.read_weights()
    values |= {
        "JUDGE_FOLLOWING_START": judge.FOLLOWING.start,
        "JUDGE_FOLLOWING_STOP": judge.FOLLOWING.stop,
        "JUDGE_INPUTS": weights["hidden"].shape[0],
        "JUDGE_UNITS": weights["hidden"].shape[1],
        **{f"JUDGE_{name.upper()}": array.T for name, array in weights.items()},
    }
    return c_text.header("sclair_constants.h", c_text.defines(values))

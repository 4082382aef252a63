"""Is this stretch one whole letter? A network of 24 units weighs the motion and the model's view.

The model sees a stretch's shape alone, and the first strokes of an E have the shape of an F. What
tells them apart is how the wrist moves just before, between the strokes and just after.
`experiments/shipped/fit_judge.py` fits the weights.
"""

import json
from functools import cache

import numpy as np

from sclair_edge.compat.segmenter import CONTEXT, Ending
from sclair_edge.core.settings import JUDGE_FILE
from sclair_edge.motion.geometry import unit

WEIGHTS_FILE = JUDGE_FILE
SHORTEST = 18  # samples
LOGIT_LIMIT, LOGIT_UNIT = 6.0, 3.0
LEAST_MOTION, LEAST_CONFIDENCE = 1e-6, 0.01
# Edges of the spans, in samples from the start and from the end, whose mean motion is a clue.
AT_START = np.array([-CONTEXT, -20, -11, -5, 2, 16])
AT_END = np.array([-16, -2, 3, 8, 14, 22, CONTEXT])
FOLLOWING = slice(7, 10)  # the clues from 3 to 22 samples after the end
LULL_SPANS = (4, 10)
LULL_MARGIN = 4  # samples at either end of a stretch, where a lull says nothing
LULLS, USUAL_LULLS = slice(11, 13), (-0.3, -0.2)  # those clues, and a brisk letter's
REST_SHARE = 0.4
FLOOR = 0.15  # keeps the logarithm from telling kinds of stillness apart
POSE_SPAN, WRITING_TILT = 8, 0.5  # samples, radians
VIGOROUS = 2.0  # rad/s; more than this says nothing more


def motion_clues(ending: Ending, starts: np.ndarray) -> np.ndarray:
    """For each start, the motion around and inside the stretch, and how far it tilts: (n, 15)."""
    totals = np.concatenate([[0], np.cumsum(ending.motion)])
    first, last = starts - ending.starts[0] + CONTEXT, len(ending.motion) - CONTEXT
    mean = (totals[last] - totals[first]) / (last - first) + LEAST_MOTION
    levels = np.empty((len(starts), 13))
    levels[:, :5] = np.diff(totals[first[:, None] + AT_START]) / np.diff(AT_START)
    levels[:, 5:11] = np.diff(totals[last + AT_END]) / np.diff(AT_END)
    stop = last - LULL_MARGIN + 1
    for column, span in enumerate(LULL_SPANS, 11):
        means = (totals[span:stop] - totals[: stop - span]) / span
        levels[:, column] = np.minimum.accumulate(means[::-1])[::-1][first + LULL_MARGIN]
    shares = np.log(levels / mean[:, None] + FLOOR)
    return np.column_stack([shares, np.log(np.minimum(mean, VIGOROUS)), _tilt(ending, starts)])


def _tilt(ending: Ending, starts: np.ndarray) -> np.ndarray:
    """The angle that gravity moves through, where that is more than writing explains."""
    acc = ending.samples[:, :3]
    first = acc[(starts - ending.starts[0])[:, None] + np.arange(POSE_SPAN)].sum(axis=1)
    cosine = unit(first) @ unit(acc[-POSE_SPAN:].sum(axis=0))
    return np.maximum(np.arccos(np.clip(cosine, -1, 1)) - WRITING_TILT, 0)


def as_of_gestures(clues: np.ndarray) -> np.ndarray:
    """A gesture may stop at its far end, and tilt the wrist; neither is held against it."""
    lenient = clues.copy()
    lenient[:, LULLS], lenient[:, -1] = np.maximum(clues[:, LULLS], USUAL_LULLS), 0
    return lenient


def ends_in_rest(clues: np.ndarray) -> np.ndarray:
    return np.asarray(clues[:, FOLLOWING].max(axis=1) < np.log(REST_SHARE + FLOOR))


def inputs(clues: np.ndarray, letter_logit: np.ndarray, confidence: np.ndarray) -> np.ndarray:
    opinion = np.clip(letter_logit, -LOGIT_LIMIT, LOGIT_LIMIT) / LOGIT_UNIT
    return np.column_stack([clues, opinion, np.log(np.maximum(confidence, LEAST_CONFIDENCE))])


@cache
def read_weights() -> dict[str, np.ndarray]:
    return {name: np.array(values) for name, values in json.loads(WEIGHTS_FILE.read_text()).items()}


def sigmoid(logit: np.ndarray) -> np.ndarray:
    """By way of tanh, which cannot overflow."""
    return (1 + np.tanh(logit / 2)) / 2


def chance(clues: np.ndarray, letter_logit: np.ndarray, confidence: np.ndarray) -> np.ndarray:
    weights = read_weights()
    hidden = inputs(clues, letter_logit, confidence) @ weights["hidden"] + weights["hidden_bias"]
    return sigmoid(np.maximum(hidden, 0) @ weights["output"] + weights["output_bias"])

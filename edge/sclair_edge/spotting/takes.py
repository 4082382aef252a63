"""How the sensor was worn for a set of labelled takes."""

from collections.abc import Sequence

import numpy as np

from sclair_edge.core import lib
from sclair_edge.features import causal
from sclair_edge.models.model import Model
from sclair_edge.motion.axes import MOUNTINGS, OUR_AXES, parse_axes, turned
from sclair_edge.motion.geometry import TINY, unit
from sclair_edge.motion.mounting import TURNS, Mounting, MountingVote
from sclair_edge.spotting.views import views_of

_VOTERS = 26  # takes
_LEAST_LEVER = 0.06  # metres from the joint that the wrist swings about
_SECOND_AXIS = 0.2  # of the first one's variance
# The z axis comes out of a watch's face, so the forearm lies along one of the others.
_WATCH_MOUNTINGS = (OUR_AXES, "-x,-y,z", "y,-x,z", "-y,x,z")


def mounting_of(finder: Model, labels: Sequence[str], signals: Sequence[np.ndarray]) -> Mounting:
    """The axes in which letters read as their labels; for gestures, that the arm's swing shows.

    signals: (n, 6) at 62 Hz in the device's axes.
    """
    if not finder.rejects:
        return Mounting(OUR_AXES, "unsure")
    known = finder.info.labels
    vote, letters = MountingVote(), [at for at, label in enumerate(labels) if label in known]
    for at in letters[:: max(len(letters) // _VOTERS, 1)]:
        views = views_of(finder, [turned(signals[at], turn) for turn in TURNS])
        # A take that reads as another letter may be a habit or a slip, and has half a vote.
        agrees = views.probabilities.argmax(axis=1) == known.index(labels[at])
        swing = [*map(lib.sclair_lever_weight, (TURNS[:, 0] @ unit(_lever(signals[at]))).tolist())]
        vote.add(signals[at], views.belief * swing * np.where(agrees, 1, 0.5))
    if vote.sure:
        return vote.mounting
    voters = signals[:: max(len(signals) // _VOTERS, 1)]
    up = unit(np.vstack(voters)[:, :3].mean(axis=0))
    levers = TURNS[:, 0] @ np.mean([_lever(signal) for signal in voters], axis=0)
    rival, longest = np.sort(levers)[-2:]
    # A twist that sways looks like a swipe, so it takes turning about two axes to be sure.
    spread = np.linalg.eigvalsh(np.cov(np.vstack(voters)[:, 3:].T))
    sure = spread[1] >= _SECOND_AXIS * spread[2]
    if longest >= max(_LEAST_LEVER, 2 * rival) and (sure or not letters):
        forearm = TURNS[levers.argmax(), 0]
        rolls = (axes for axes in MOUNTINGS if parse_axes(axes)[0] @ forearm == 1)
        axes = max(rolls, key=lambda axes: parse_axes(axes)[2] @ up)
        return Mounting(axes, "found" if sure else "unsure")
    if letters:
        return vote.mounting
    # People write with the hand above the elbow.
    return Mounting(min(_WATCH_MOUNTINGS, key=lambda axes: parse_axes(axes)[0] @ up), "unsure")


def _lever(signal: np.ndarray) -> np.ndarray:
    """From the wrist toward the joint, roughly in metres."""
    (tracked,) = causal.track(causal.paired(signal)[None])
    power = np.square(tracked[:, causal.ROTATION]).sum()
    return np.asarray(causal.lever(tracked).sum(axis=0) / (power + TINY))

"""Deciding at each stroke's end whether a letter has just been finished, and where it began."""

from typing import NamedTuple

import numpy as np

from sclair_edge.compat import judge
from sclair_edge.compat.mounting import lifts_the_arm
from sclair_edge.compat.segmenter import Ending
from sclair_edge.compat.wrist import Wrist
from sclair_edge.motion.resample import RATE

# While the wrist moves on, a better end may still come; once it rests, none will.
ACCEPT_AT_REST, ACCEPT_IN_MOTION = 0.12, 0.45
LEAST_BELIEF = 0.2  # the model's veto, whatever the judge says
LENGTH_PULL = 0.5  # of two good readings, the longer leaves less movement unexplained
GROWN_BELIEF = 0.6  # in the longer reading that makes a letter wait
SAME_LETTER = 0.5  # a longer reading that was this probable already is no other letter
MOST_TRIES = 3  # starts that the model is shown for one end


class Sighting(NamedTuple):
    """samples: in the device's axes. start, end: seconds."""

    samples: np.ndarray
    start: float
    end: float
    probabilities: np.ndarray
    embedding: np.ndarray


class Spotter:
    def __init__(self, wrist: Wrist, least_belief: float = LEAST_BELIEF) -> None:
        self.wrist, self._least_belief = wrist, least_belief
        self._taken_until = -np.inf

    def consider(self, origin: float, ending: Ending) -> Sighting | None:
        """`origin` is the time of the ending's index 0."""
        starts = np.array(ending.starts)
        free = origin + (starts + 0.5) / RATE > self._taken_until
        starts = starts[free & (ending.end - starts >= judge.SHORTEST)]
        if not len(starts):
            return None
        clues = judge.motion_clues(ending, starts)
        if self.wrist.expects_gestures:
            clues = judge.as_of_gestures(clues)
        at_rest = judge.ends_in_rest(clues)
        needed = np.where(at_rest, ACCEPT_AT_REST, ACCEPT_IN_MOTION)
        # The model runs only on stretches that its best opinion would get accepted.
        certain = np.ones(len(starts))
        hope = judge.chance(clues, certain * judge.LOGIT_LIMIT, certain)
        ranked = np.argsort(-hope, kind="stable")
        hopeful = ranked[hope[ranked] >= needed[ranked]]
        if len(hopeful) and self.wrist.mounting.how == "unsure":
            offsets = starts[hopeful] - ending.starts[0]
            hopeful = hopeful[[not lifts_the_arm(ending.samples[at:]) for at in offsets]]
        tried = hopeful[:MOST_TRIES]
        if not len(tried):
            return None
        stretches = [ending.samples[start - ending.starts[0] :] for start in starts[tried]]
        views = self.wrist.look(stretches)
        chances = judge.chance(clues[tried], views.letter_logit, views.probabilities.max(axis=1))
        accepted = (chances >= needed[tried]) & (views.belief >= self._least_belief)
        if not accepted.any():
            return None
        lengths = ending.end - starts[tried]
        # What is near the user's own takes wins by its nearness, and waits for no longer letter.
        pulls = np.maximum(self.wrist.pulls(views), 1)
        best = int(np.argmax(accepted * chances * views.belief * lengths**LENGTH_PULL * pulls))
        stretch, probabilities = stretches[best], views.probabilities[best]
        whole = at_rest[tried[best]] or pulls[best] > 1
        if not whole and self._grows(stretch, ending.following, probabilities):
            return None
        start = float(origin + starts[tried[best]] / RATE)
        self._taken_until = origin + (ending.end - 1) / RATE
        return Sighting(stretch, start, self._taken_until, probabilities, views.embedding[best])

    def _grows(self, stretch: np.ndarray, following: np.ndarray, probabilities: np.ndarray) -> bool:
        """Whether the movement after it makes another letter of it, as a tail does of an O."""
        longer = self.wrist.read([np.concatenate([stretch, following])])
        label = longer.probabilities[0].argmax()
        return bool(longer.belief[0] >= GROWN_BELIEF and probabilities[label] < SAME_LETTER)

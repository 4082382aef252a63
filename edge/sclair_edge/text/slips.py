"""What it costs a reading to add a letter that was lost, or to leave out one that was seen."""

import math
from typing import NamedTuple

from sclair_edge.text.pauses import Gap, Span
from sclair_edge.text.readings import Draft, Sign

# Chosen on band:validation.
# The odds of losing a letter. The stream model leaves a trace of most: a faint one, or a busy gap.
MISSED, MISSED_TRACELESSLY = 0.08, 0.005
MISSED_BUSILY, FIDGETING = 0.8, 0.05  # the chances of a busy gap with a letter in it, and without
MOST_ODDS = 3.0
# Run together, letters are often faint or lost. Between rests they seldom are, and what looks
# like one is the hand moving back: to read that would be to invent.
UNSURE, UNSURE_SLOWLY = 0.005, (1.0, 0.02)  # the odds against no presence: if faint, if shown
MISSED_SLOWLY = 0.03  # the share of the losses that is left then
BOLDEST = 14.0  # a correction's greatest cost: less than overruling two confident letters
_SHORTEST_TRACED, _SHORTEST_GUESSED = 3, 4


class Loss(NamedTuple):
    """The score of adding a letter, and the letters that a word must then have: no inventions."""

    score: float
    letters: int

    def allowed(self, draft: Draft) -> bool:
        traced = self.letters == _SHORTEST_TRACED
        return (traced or not draft.shortest) and draft.cost - self.score < BOLDEST


def crossing(gap: Gap, latest: Span, fluency: float) -> tuple[float, Loss]:
    """The score of a gap that holds no letter, and from there of one that does."""
    empty = 1 - (1 - FIDGETING**fluency) * gap.busy
    busily = MISSED_BUSILY * gap.busy * MISSED_SLOWLY ** (1 - fluency)
    odds = (MISSED_TRACELESSLY + busily) / empty if latest.turning else MISSED
    letters = _SHORTEST_TRACED if gap.busy > 0.5 else _SHORTEST_GUESSED
    return math.log(empty), Loss(math.log(min(odds, MOST_ODDS)), letters)


def left_out(sign: Sign, fluency: float) -> float:
    unsure = UNSURE**fluency * UNSURE_SLOWLY[sign.shown] ** (1 - fluency)
    return math.log(sign.extra + unsure * (1 - sign.presence))

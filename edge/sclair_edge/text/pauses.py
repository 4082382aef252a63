"""What the time between two letters says about a space or a lost letter, at this writer's pace."""

import math
from collections import deque
from statistics import median
from typing import NamedTuple

# Rests are compared as log(seconds + _OFFSET). Chosen on band:validation.
_OFFSET = 0.35
_USUAL_GAP, _FIRST_SPREAD, _LEAST_SPREAD = 0.5, 0.55, 0.16
_PAUSE_LENGTHENS, _PAUSE_SPREAD = 0.55, 0.15
_STILLNESS = (0.25, 0.65)  # seconds in a gap, from wholly fluent to not at all
_REMEMBERED, _FIRST_TRUST = 16, 0.35
HESITATION = 0.015  # the chance of a pause within a word
PAUSING = (0.02, 0.88, 0.985)  # the share of a writer's spaces with a pause: least, at first, most
LEARNING = 0.5
# Turning in a gap is counted in seconds of writing. A lost letter is as likely as none above this,
BUSY, BUSIER = 1.05, 2.5  # and above so many times the writer's usual
_BUSY_SHARPNESS, _VAGUE = 6.0, 0.4
_LONGEST_LOST = 3.0  # seconds


class Span(NamedTuple):
    """As in `Letter`."""

    start: float
    end: float
    turning: tuple[float, float] | None = None


NEVER = Span(-math.inf, -math.inf)


class Gap(NamedTuple):
    """move, pause: how well it fits either; they add up to 1.

    busy: the chance that it hides a letter. rest: its seconds without that letter.
    """

    move: float
    pause: float
    busy: float = 0.0
    rest: float = 0.0

    @property
    def within(self) -> float:
        return math.log(self.move + HESITATION * self.pause)

    def space(self, pausing: float) -> tuple[float, float]:
        """The logarithm of its chance at a space, and the writer's `pausing` in the light of it."""
        chance = (1 - pausing) * self.move + pausing * self.pause
        learnt = pausing + LEARNING * (pausing * self.pause / chance - pausing)
        return math.log(chance), min(max(learnt, PAUSING[0]), PAUSING[2])


class Pace:
    """Most gaps lie within words, so the shorter ones show what a move takes.

    fluency: 1 for a writer who does not rest between letters, down to 0 for one who does.
    """

    def __init__(self) -> None:
        self._gaps: deque[float] = deque(maxlen=_REMEMBERED)
        self._efforts: deque[float] = deque(maxlen=_REMEMBERED)
        self._usual, self._spread, self._busy = _scaled(_USUAL_GAP), _FIRST_SPREAD, BUSY
        self._stillness: deque[float] = deque(maxlen=_REMEMBERED)
        self.fluency = 0.0

    def foresee(self, one: Span, other: Span) -> None:
        """Let a gap show the writer's fluency before the faint letters in it are weighed."""
        self._stillness.append(other.start - one.end - _effort(one, other))
        usual = sorted(self._stillness)[len(self._stillness) // 3]
        least, most = _STILLNESS
        self.fluency = min(max((most - usual) / (most - least), 0), 1)

    def add(self, one: Span, other: Span) -> None:
        self._gaps.append(_scaled(min(self.judge(one, other).rest, _LONGEST_LOST)))
        self._efforts.append(_effort(one, other))
        self._busy = max(BUSY, BUSIER * median([0, *self._efforts]))
        ordered, count = sorted(self._gaps), len(self._gaps)
        middle = ordered[round(0.42 * (count - 1))]
        # Until there are a few, one of them may well be a pause.
        self._usual = (_scaled(_USUAL_GAP) + count**2 * middle) / (1 + count**2)
        below = [(middle - gap) ** 2 for gap in ordered if gap < middle]
        doubt = _FIRST_SPREAD**2 / count
        self._spread = max(math.sqrt((doubt + sum(below)) / (1 + len(below))), _LEAST_SPREAD)

    def judge(self, one: Span, other: Span) -> Gap:
        seconds, effort = other.start - one.end, _effort(one, other)
        odds = min(effort / self._busy, 10) ** _BUSY_SHARPNESS
        busy = odds / (1 + odds)
        rest = seconds - busy * min(effort, seconds, _LONGEST_LOST)
        longer = _scaled(rest) - self._usual
        move = math.exp(-0.5 * (max(longer, 0) / self._spread) ** 2) / self._spread
        short = min(longer - _PAUSE_LENGTHENS, 0) / math.hypot(_PAUSE_SPREAD, self._spread / 2)
        # While the pace is unknown, a long gap may as well be a slow writer's move.
        pause = math.exp(-0.5 * short**2) * min(_FIRST_TRUST * (1 + len(self._gaps)), 1)
        share = move / (move + pause)
        # A lost letter's own time is a guess, so the rest beside it says little.
        share += busy * _VAGUE * (0.5 - share)
        return Gap(share, 1 - share, busy, rest)


def _scaled(seconds: float) -> float:
    return math.log(max(seconds, 0) + _OFFSET)


def _effort(one: Span, other: Span) -> float:
    """The seconds of writing in which the wrist would turn as much as it did between the two."""
    if one.turning is None or other.turning is None:
        return 0.0
    turned = one.turning[1] - one.turning[0] + other.turning[1] - other.turning[0]
    seconds = one.end - one.start + other.end - other.start
    return max(other.turning[0] - one.turning[1], 0) * seconds / max(turned, 1e-3)

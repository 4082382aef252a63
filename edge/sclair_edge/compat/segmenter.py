"""Finding where strokes start and end in a 62 Hz stream, causally and in bounded memory.

AirContour calls a sample active above a fixed threshold, which joins a letter to the movement that
follows it. Here every valley in the motion is a place where a letter may end, and the spotter
decides. Only magnitudes are used, so the places are the same in every mounting.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from sclair_edge.motion.geometry import norm

SMOOTHING = 7  # samples averaged into one motion value, which therefore runs
LAG = 3  # samples late
JOLT_SPAN, JOLT_WEIGHT = 4, 0.1  # rad/s counted for each m/s² of change over that many samples
START_LEVEL = 0.4  # rad/s; a stroke rises above this,
RISE = 1.4  # and this many times above the valley before it
FALL = 0.6  # a stroke is ending below this share of its peak,
REST_LEVEL, REST_SHARE = 0.25, 0.15  # and has ended below either of these
CONTEXT = 32  # samples of motion known on either side of a letter
LONGEST = 280  # samples in a letter
MOST_STROKES = 14
HISTORY = SMOOTHING + JOLT_SPAN - 1
KEPT = LONGEST + 2 * CONTEXT


@dataclass(frozen=True)
class Ending:
    """A stroke's end, with the starts of the strokes that lead up to it.

    Indices count samples of the stream. `motion` runs from CONTEXT before `starts[0]` to CONTEXT
    after `end`. `samples` run from `starts[0]` to `end`, and `following` are the CONTEXT next.
    """

    starts: tuple[int, ...]
    end: int
    samples: np.ndarray
    following: np.ndarray
    motion: np.ndarray


def motion_of(samples: np.ndarray) -> np.ndarray:
    """How much the wrist moves at each sample but the first `HISTORY`."""
    jolt = norm(samples[JOLT_SPAN:, :3] - samples[:-JOLT_SPAN, :3])
    raw = norm(samples[JOLT_SPAN:, 3:]) + JOLT_WEIGHT * jolt
    count = len(raw) - SMOOTHING + 1
    return np.sum([raw[lag : lag + count] for lag in range(SMOOTHING)], axis=0) / SMOOTHING


class Segmenter:
    """The wrist is taken to rest before the first sample and after the last."""

    def __init__(self) -> None:
        self._samples = np.empty((0, 6))
        self._motion = np.zeros(KEPT)
        self._seen = 0
        self._starts: deque[int] = deque(maxlen=2 * MOST_STROKES)
        self._ends: deque[int] = deque()
        self._rising = False
        self._peak = self._valley = 0.0
        self._start = 0  # where the next stroke will have started
        self._descending = False  # the newest end still follows the motion down

    def push(self, samples: np.ndarray) -> list[Ending]:
        """Return the endings whose context these samples complete."""
        if not len(samples):
            return []
        if not self._seen:
            self._samples = np.tile(samples[0], (KEPT, 1))
        self._samples = np.concatenate([self._samples[-KEPT:], samples])
        motion = motion_of(self._samples[-len(samples) - HISTORY :])
        self._motion = np.concatenate([self._motion[-KEPT:], motion])
        first, self._seen = self._seen, self._seen + len(samples)
        endings = []
        for index, level in enumerate(motion.tolist(), first - LAG):
            self._follow(index, level)
            if self._ends and index + 1 >= self._ends[0] + CONTEXT:
                endings += self._ending(self._ends.popleft())
                self._descending &= bool(self._ends)
        return endings

    def finish(self) -> list[Ending]:
        """Return the endings that a rest from here on would bring."""
        if not self._seen:
            return []
        resting = self._samples[-1] * [1, 1, 1, 0, 0, 0]
        return self.push(np.tile(resting, (HISTORY + LAG + CONTEXT + 1, 1)))

    def _follow(self, index: int, level: float) -> None:
        if self._rising:
            self._peak = max(self._peak, level)
            if level < FALL * self._peak:
                self._rising, self._descending = False, True
                self._valley, self._start = level, index
                self._ends.append(index + 1)
        elif level > START_LEVEL and level > RISE * self._valley:
            self._rising, self._descending, self._peak = True, False, level
            self._starts.append(max(self._start, index - CONTEXT // 2, 0))
        else:
            if level < self._valley:
                self._descending &= self._valley > max(REST_LEVEL, REST_SHARE * self._peak)
                self._valley = level
                if self._descending:
                    self._ends[-1] = index + 1
            if level <= max(self._valley, REST_LEVEL):
                self._start = index

    def _ending(self, end: int) -> list[Ending]:
        starts = [start for start in self._starts if end - LONGEST + LAG <= start < end - 1]
        if not starts:
            return []
        starts = starts[-MOST_STROKES:]
        oldest = self._seen - len(self._samples)
        first, last = starts[0] - oldest, end - oldest
        motion = self._motion[first + LAG - CONTEXT : last + LAG + CONTEXT]
        samples = self._samples[first : last + CONTEXT].copy()
        return [Ending(tuple(starts), end, samples[:-CONTEXT], samples[-CONTEXT:], motion.copy())]

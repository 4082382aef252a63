"""Whether the accelerometer and the gyroscope tell one story, and if not, which fault explains it.

Each fault is a hypothesis, scored by how much of the motion it explains (`swing`) less a price for
supposing it. What wins at a high price is sure, and what wins only at a low one is suspected.
"""

from dataclasses import dataclass, field
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from sclair_edge.motion.axes import UNMIRROR
from sclair_edge.motion.swing import LAGS, RATE, Swings, find_swings

FASTEST_TURN = 40.0  # rad/s; common gyroscopes end at 35, which is 2000 deg/s
_ARM_PEAKS = np.array([0.3, 20])  # rad/s
_FASTEST_SPIN = 1.5  # rad/s for seconds on end; a magnified bias would average any motion away
# Scores are in nats of misfit for 3 s of motion. `experiments.shipped.sensor_check` measures them.
_SURE, _SUSPECTED = 0.85, 0.45  # the price of one fault
_CONVINCING = 1.5  # what a story must explain to be believed
_CLEAR_LEAD = 0.25  # over a story with other faults
_NOW = len(LAGS) // 2
_ON_TIME = slice(_NOW - 1, _NOW + 2)
_AXIS_ORDERS = np.array(
    [
        np.eye(3)[list(order)] * signs
        for order in permutations(range(3))
        for signs in product((1, -1), repeat=3)
        if order != (0, 1, 2) or len(set(signs)) > 1
    ]
)


@dataclass(frozen=True)
class Fault:
    """mirrored: the axes are left-handed. lag: seconds by which the gyroscope is late.

    gain: what the gyroscope must be multiplied by.
    """

    mirrored: bool = False
    lag: float = 0.0
    gain: float = 1.0

    def __bool__(self) -> bool:
        return self != Fault()

    def __add__(self, other: "Fault") -> "Fault":
        return Fault(self.mirrored != other.mirrored, self.lag + other.lag, self.gain * other.gain)

    def undone(
        self, time: np.ndarray, acc: np.ndarray, gyro: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Both sensors put right, at the accelerometer's times."""
        if self.lag:
            gyro = np.column_stack([np.interp(time + self.lag, time, axis) for axis in gyro.T])
        if self.mirrored:
            acc, gyro = acc * UNMIRROR, gyro * UNMIRROR
        return acc, gyro * self.gain if self.gain != 1 else gyro


@dataclass(frozen=True)
class Verdict:
    """sure: to be undone. suspected: what else may be wrong, with too little motion to decide.

    at_odds: they disagree in a way that no `Fault` mends, as when their axes are in another order.
    explained: the share of the wrist's velocity that the gyroscope accounts for, `sure` undone.
    score: the evidence for that story, less the price of its faults.
    """

    sure: Fault = field(default_factory=Fault)
    suspected: Fault = field(default_factory=Fault)
    at_odds: bool = False
    explained: float = 0.0
    score: float = 0.0

    @property
    def convincing(self) -> bool:
        return self.score >= _CONVINCING - _SURE and not (self.suspected or self.at_odds)


def peak_rate(gyro: np.ndarray) -> float:
    """The largest value on any axis, but for a few wild ones."""
    rank = len(gyro) - 1 - min(max(3, len(gyro) // 1000), len(gyro) // 2)
    return float(np.partition(np.abs(gyro).max(axis=1), rank)[rank])


def evidence(time: np.ndarray, acc: np.ndarray, gyro: np.ndarray) -> float:
    """For the gyroscope's scale as it is, mirrored or late as it may be; below 0 it is against."""
    swings = find_swings(time, acc, gyro)
    return float(_Stories(swings, np.array([1, -1])).scores.max()) if swings else 0.0


def check(time: np.ndarray, acc: np.ndarray, gyro: np.ndarray) -> Verdict:
    """The arrays of a `Recording`, whose gyroscope is only meant to be in rad/s."""
    swings = find_swings(time, acc, gyro)
    if swings is None or (peak := peak_rate(swings.gyro.reshape(-1, 3))) < 1e-9:
        return Verdict()
    stories = _Stories(swings, np.array([1, -1, 0.5, 2]))
    as_logged = stories.scores[0, _ON_TIME].max()
    if as_logged > max(_SURE, stories.scores.max() - 0.1):
        return Verdict(explained=stories.explained(as_logged), score=float(as_logged))

    octaves = np.log2(_ARM_PEAKS / peak)
    gains = 2 ** (np.arange(*np.ceil(2 * octaves)) / 2)
    spin = np.linalg.norm(swings.gyro.mean(axis=1), axis=1).mean()
    gains = np.union1d(gains[gains * spin < _FASTEST_SPIN], [1])
    stories = _Stories(swings, np.concatenate([gains, -gains]))
    best = stories.scores.max()
    reordered = stories.score(_AXIS_ORDERS, _ON_TIME).max()
    if reordered > max(_CONVINCING, best + _CLEAR_LEAD, as_logged + 2 * _SURE):
        return Verdict(at_odds=True)
    # A gyroscope at the end of its range turns too little, whatever its unit.
    clips = any((gyro == end).sum() >= 3 for end in (gyro.max(), gyro.min()) if abs(end) > peak / 2)
    sure, score, lead, explained = stories.best(_SURE, clips)
    if lead < _CLEAR_LEAD or best < _CONVINCING or score < 0:
        sure, score, explained = Fault(), as_logged, stories.explained(as_logged)
    likely = stories.best(_SUSPECTED, clips).fault if best >= _SURE else Fault()
    suspected = Fault(
        likely.mirrored and not sure.mirrored,
        0.0 if sure.lag else likely.lag,
        likely.gain if sure.gain == 1 else 1.0,
    )
    # Worse than no gyroscope at all, though the arm swings.
    at_odds = not (sure or suspected) and bool(as_logged < 0) and peak > 1 and swings.seconds > 2
    return Verdict(sure, suspected, at_odds, explained, float(score))


class _Choice(NamedTuple):
    """lead: in score, over a story with other kinds of fault."""

    fault: Fault
    score: float
    lead: float
    explained: float


class _Stories:
    """`scores` has a row for each gain, which is negative for mirrored axes, and a column a lag."""

    def __init__(self, swings: Swings, gains: np.ndarray) -> None:
        self._swings, self._gains = swings, gains
        # Windows of one recording share their errors, so evidence grows slowly and not for ever.
        self._weight = min(swings.seconds / 3, np.sqrt(swings.seconds / 3), 2)
        self._without_gyro = swings.misfit(np.zeros((1, 3, 3)))[0]
        self.scores = self.score(gains[:, None, None] * np.eye(3))
        self.scores[:, np.abs(LAGS) > swings.seconds / 3] = -np.inf

    def score(self, turns: np.ndarray, lags: slice = slice(None)) -> np.ndarray:
        # A few at a time, which bounds memory.
        misfits = [self._swings.misfit(turns[at : at + 4], lags) for at in range(0, len(turns), 4)]
        return self._weight * (self._without_gyro[lags] - np.concatenate(misfits))

    def explained(self, score: float) -> float:
        return float(1 - np.exp(-max(score, 0) / self._weight))

    def best(self, price: float, clips: bool) -> _Choice:
        """The winner at this price for a fault."""
        gains = self._gains[:, None]
        # One letter can seem a tenth of a second off, and so can walking, but not several letters.
        several = self._swings.seconds > 6 and self.scores.max() > 2 * _CONVINCING
        off_time = np.abs(LAGS) > (0 if several else 1.5 / RATE)
        slightly = off_time & (np.abs(LAGS) < 0.2)
        faults = np.broadcast_arrays(gains < 0, off_time, np.abs(gains) != 1)
        # Whatever the model leaves out, such as walking, looks like too much turning.
        count = np.sum(faults, axis=0) + (np.abs(gains) < 1) - 0.5 * several * slightly
        priced = self.scores - price * count
        row, column = np.unravel_index(priced.argmax(), priced.shape)
        mirrored, late, scaled = (bool(fault[row, column]) for fault in faults)
        # In a rhythm, half a beat late looks like a mirror image.
        rivals = ((faults[0] < mirrored) | (faults[1] < late)) & np.any(faults, axis=0)
        lead = priced[row, column] - priced[rivals].max(initial=-np.inf)
        lag, gain = self._refined(self._gains[row], int(column), scaled)
        # The forearm is no rigid rod, so small departures are the model's and not the sensor's.
        late &= abs(lag) > (0.055 if several else 0.13)
        scaled &= not 0.62 < gain < (5 if clips else 1.6)
        fault = Fault(mirrored, lag if late else 0.0, gain if scaled else 1.0)
        explained = self.explained(float(self.scores[row, column]))
        return _Choice(fault, float(priced[row, column]), float(lead), explained)

    def _refined(self, gain: float, column: int, scaled: bool) -> tuple[float, float]:
        """The lag and the size of the gain, between the points of the grid."""
        gains = gain * 2 ** (np.arange(-4, 5) / 12 if scaled else np.zeros(1))
        column = min(max(column, 1), len(LAGS) - 2)
        scores = self.score(gains[:, None, None] * np.eye(3), slice(column - 1, column + 2))
        row = scores.max(axis=1).argmax()
        before, here, after = np.exp(-scores[row] / self._weight)
        shift = (before - after) / max(2 * (before - 2 * here + after), 1e-9)
        return round(float(LAGS[column] + np.clip(shift, -1, 1) / RATE), 2), float(abs(gains[row]))

"""The check of the two sensors, for samples that arrive bit by bit."""

from dataclasses import replace

import numpy as np

from sclair_edge.motion.agreement import Verdict, check
from sclair_edge.motion.axes import is_mirrored
from sclair_edge.readers.findings import Findings
from sclair_edge.readers.options import Options, Unit

_KEPT_SECONDS, _KEPT_ROWS = 40.0, 40_000
_SOON, _SELDOM = 1.5, 15.0  # seconds between checks, before and after the matter is settled
_SETTLED = 2.5  # a score that takes a few letters
_BREAK = 0.6  # seconds left out when an axis turns over, which to a recogniser is a new stream


class StreamCheck:
    """Corrects one device's stream from the moment that its motion shows a fault.

    gyro_unit: what the source took its gyroscope to be in.
    """

    def __init__(self, options: Options, gyro_unit: Unit) -> None:
        self.findings = Findings(Verdict(), options, gyro_unit)
        self._rows = np.empty((0, 7))
        self._given_until = self._due = -np.inf

    @property
    def remark(self) -> str:
        """What was corrected or is doubted, as a sentence; empty if all is well."""
        lines = self.findings.warnings
        return " ".join(f"{line[0].upper()}{line[1:]}." for line in lines)

    def push(self, rows: np.ndarray, axes: str | None = None) -> np.ndarray:
        """Rows of (time, acc, gyro), later than all before; returns those ready, corrected.

        A late gyroscope holds them back by its lag. If the `axes` that they are for are mirrored,
        so are the rows left.
        """
        if not len(rows):
            return rows
        now = rows[-1, 0]
        start = np.searchsorted(self._rows[:, 0], now - _KEPT_SECONDS)
        self._rows = np.vstack([self._rows[start:][-_KEPT_ROWS:], rows])
        was_mirrored = self.findings.fault.mirrored
        if now >= self._due:
            self._check(now)
        fault = self.findings.fault
        if is_mirrored(axes):
            fault = replace(fault, mirrored=False)
        elif fault.mirrored != was_mirrored:
            self._given_until += _BREAK
        recent = self._rows[
            np.searchsorted(self._rows[:, 0], self._given_until + min(fault.lag, 0) - 1) :
        ]
        time = recent[:, 0]
        ready = (time > self._given_until) & (time <= now - max(fault.lag, 0))
        self._given_until = time[ready].max(initial=self._given_until)
        return np.column_stack([time, *fault.undone(time, recent[:, 1:4], recent[:, 4:])])[ready]

    def _check(self, now: float) -> None:
        time, acc, gyro = self._rows[:, 0], self._rows[:, 1:4], self._rows[:, 4:]
        before = self.findings.verdict
        verdict = check(time, *self.findings.options.fault.undone(time, acc, gyro))
        # A device keeps its faults, so a quiet spell must not undo what writing has shown.
        if verdict.score >= before.score or not (before.sure or before.convincing):
            self.findings = replace(self.findings, verdict=verdict)
        self._due = now + (_SELDOM if self.findings.verdict.score > _SETTLED else _SOON)

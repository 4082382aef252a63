"""What to do about the check of the two sensors, and how to tell the user."""

from dataclasses import dataclass, replace
from functools import cached_property

from sclair_edge.motion.agreement import Fault, Verdict
from sclair_edge.readers import units
from sclair_edge.readers.options import Options, Unit

_AT_ODDS = (
    "the gyroscope does not follow the accelerometer; check its unit (as in --gyro-unit=deg/s), "
    "--rate, and that the axes of both agree (as in --columns=time,ax,ay,az,gy,-gx,gz)"
)


@dataclass(frozen=True)
class Findings:
    """verdict: on the samples with `options.fault` undone, and the gyroscope read in `guess`."""

    verdict: Verdict
    options: Options
    guess: Unit

    @cached_property
    def gyro_unit(self) -> Unit:
        return self.guess if self._mended.gain == 1 else self._unit(self._mended)

    @property
    def fault(self) -> Fault:
        """All that is to be undone."""
        gain = self.gyro_unit.scale / self.guess.scale
        return self.options.fault + replace(self._mended, gain=gain)

    @property
    def warnings(self) -> list[str]:
        verdict, lines = self.verdict, []
        if self._mended:
            lines.append(
                f"{self._told(self._mended)}; corrected that, as by {self._flags(self._mended)}"
            )
        if self._mended.mirrored and self.fault.mirrored and not self.options.acc_sign:
            # A gyroscope that alone is negated is a mirror image with the other sign.
            lines[0] += " (if the letters are still wrong, try the other --acc-sign)"
        if doubt := verdict.suspected + (verdict.sure if self.options.as_logged else Fault()):
            lines.append(f"it seems that {self._told(doubt)}; if so, pass {self._flags(doubt)}")
        return lines + [_AT_ODDS] * verdict.at_odds

    @property
    def summary(self) -> str:
        verdict = self.verdict
        if verdict.suspected or verdict.at_odds or (verdict.sure and not self._mended):
            return "disagree"
        if not verdict.convincing and not verdict.sure:
            return "too little swing of the arm to compare them"
        state = "agree once corrected" if self.fault else "agree"
        return f"{state}: the gyroscope explains {verdict.explained:.0%} of the motion"

    @property
    def _mended(self) -> Fault:
        return Fault() if self.options.as_logged else self.verdict.sure

    def _unit(self, fault: Fault) -> Unit:
        return units.gyro_unit_near(self.guess.scale * fault.gain)

    def _told(self, fault: Fault) -> str:
        hand = "right-handed after all" if self.options.fault.mirrored else "left-handed"
        lag = f"runs {abs(fault.lag):.2f} s {'late' if fault.lag > 0 else 'early'}"
        scale = f"is not in {self.guess.name} (or the rate is wrong)"
        parts = {
            f"the axes are {hand}": fault.mirrored,
            f"the gyroscope {lag}": fault.lag,
            f"the gyroscope {'is in raw counts' if self.guess.why == units.COUNTS else scale}": (
                fault.gain != 1
            ),
        }
        return " and ".join(words for words, found in parts.items() if found)

    def _flags(self, fault: Fault) -> str:
        given = self.options.fault
        flags = {
            "no --mirrored or mirrored --axes" if given.mirrored else "--mirrored": fault.mirrored,
            f"--gyro-lag={given.lag + fault.lag:.2f}": fault.lag,
            f"--gyro-unit={self._unit(fault).name}": fault.gain != 1,
        }
        return " ".join(flag for flag, found in flags.items() if found)

"""What a column's heading says: `Gyro X (°/s)` is stem "gyro", axis "x", unit "deg/s"."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from math import pi

from sclair_edge.motion.recording import GRAVITY

ACC_UNITS = {"m/s2": 1.0, "g": GRAVITY, "mg": GRAVITY / 1000}
GYRO_UNITS = {"rad/s": 1.0, "deg/s": pi / 180, "mdeg/s": pi / 180_000, "rpm": pi / 30}
TIME_UNITS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
UNKNOWN_UNIT = "unknown"

# "?" stands for any run of characters outside ASCII, so ², ° and µ survive every code page.
_PER_SECOND = r"(/|per|p)?(s|secs?|seconds?)(-1|\?1)?"
_SPELLINGS = {
    "m/s2": r"m(/|per|p)?(s|sec)(2|-2|\?2?|/?s|/sec|q)",
    "g": r"g|gs|g's|gn|g-?force",
    "mg": r"mg|milli-?g",
    "rad/s": rf"rad(ians?)?{_PER_SECOND}|rps",
    "deg/s": rf"(deg(rees?)?|d){_PER_SECOND}|(\?.?|o|grad)/s(ec)?|\?s-1",
    "mdeg/s": rf"md(eg)?{_PER_SECOND}",
    "rpm": r"rpm",
    "s": r"s|secs?|seconds?",
    "ms": r"ms|msecs?|millis(econds?)?",
    "us": r"(u|\?)s(ecs?)?|micros(econds?)?",
    "ns": r"ns|nsecs?|nanos(econds?)?",
}
_BRACKETED = re.compile(r"[(\[{]([^(\[{]*)[)\]}]")
_SENSOR = re.compile(r"acc|gyr|grav|rot|ang|omega|gforce|^(ac?|gy?|w|gf|)$")
_TIME = re.compile(
    r"time|epoc|elapsed|stamp|zeit|temps|tiempo|^(t|ts|date|clock|uptime|)$"
    r"|^ts?(acc|accel|gyro?)$|^(acc|accel|gyro?)ts?$"
)


@dataclass(frozen=True)
class Column:
    """`stem` is the heading in lower case without its axis, unit, spaces and punctuation."""

    index: int
    heading: str
    stem: str
    axis: str | None
    unit: str | None

    @property
    def is_time(self) -> bool:
        if self.axis or not (self.stem or self.unit in TIME_UNITS):
            return False
        if self.stem == "t" and self.unit not in (None, *TIME_UNITS):  # T (°C)
            return False
        return bool(_TIME.search(self.stem)) and "zone" not in self.stem

    @property
    def is_motion(self) -> bool:
        return self.axis is not None and bool(self.unit or _SENSOR.search(self.stem))


def squeeze(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())


def unit_named(text: str) -> str | None:
    """Our name for a unit however it is spelled, or None."""
    spelled = unicodedata.normalize("NFKC", text).lower().replace("−", "-")
    spelled = re.sub(r"[^\0-\x7f]+", "?", re.sub(r"^in\s|[\s_^*.·()\[\]{}]", "", spelled))
    return next((unit for unit, rule in _SPELLINGS.items() if re.fullmatch(rule, spelled)), None)


@lru_cache(maxsize=4096)
def parse_heading(index: int, heading: str) -> Column:
    name, unit = _split_unit(unicodedata.normalize("NFKC", heading).strip())
    key = squeeze(name).replace("axis", "")
    if unit in TIME_UNITS and (key == "x" or _TIME.search(key)):  # X[s], Acc X Time (s)
        return Column(index, heading.strip(), "" if key == "x" else key, None, unit)
    # The axis may come last (accX), first (x_acc), or between words (acc_x_raw, AccXRaw).
    places = [] if _TIME.search(key) else [len(key) - 1, 0]
    for word in re.finditer(r"(?<![A-Za-z])[xyzXYZ](?![a-z])|(?<=[a-z])[XYZ](?![a-z])", name):
        places.insert(0, len(squeeze(name[: word.start()]).replace("axis", "")))
    for place in places:
        axis, stem = key[place : place + 1], key[:place] + key[place + 1 :]
        ends_a_word = place == len(key) - 1 and re.search(r"(gravit|velocit|accurac)y$", key)
        if axis and axis in "xyz" and not ends_a_word:
            return Column(index, heading.strip(), stem, axis, unit)
    if key in ("millis", "micros", "nanos", "ms", "us", "ns", "seconds", "milliseconds", "sec"):
        key, unit = "", unit_named(key)
    return Column(index, heading.strip(), key, None, unit)


def _split_unit(heading: str) -> tuple[str, str | None]:
    for bracket in _BRACKETED.finditer(heading):
        if bracket[1].strip().lower() not in ("x", "y", "z"):
            unit = unit_named(bracket[1]) or (UNKNOWN_UNIT if bracket[1].strip() else None)
            return heading[: bracket.start()] + heading[bracket.end() :], unit
    for cut in re.finditer(r"[\s_/,.-]+|(?<=[a-z])(?=[A-Z])", heading):
        name, unit = heading[: cut.start()], unit_named(heading[cut.end() :])
        # In x_g the g is the sensor; in acc_x_g it is the unit.
        if unit and squeeze(name) not in ("", "x", "y", "z"):
            return name, unit
    return heading, None

"""Sensor Logger's units and signs, which depend on the device and on one setting.

The same rules hold for its files and its HTTP push. Rotation is always in rad/s, with one sign.
"""

import csv
import io
from dataclasses import dataclass
from itertools import pairwise
from pathlib import PurePosixPath

from sclair_edge.readers.columns import ACC_UNITS, squeeze
from sclair_edge.readers.sources import TextFile

_IN_G_ON_APPLE = ("wristmotion", "accelerometeruncalibrated")


@dataclass(frozen=True)
class Settings:
    """`platform` is "ios" or "android"; `standardised` is "Standardise Units & Frames"."""

    platform: str
    standardised: bool = False

    @property
    def sign(self) -> str:
        return "apple" if self.platform == "ios" and not self.standardised else "android"

    def acc_unit(self, sensor: str) -> str:
        """The unit of a sensor named as in a file (WristMotion) or a push (wrist motion)."""
        return "g" if self.sign == "apple" and squeeze(sensor) in _IN_G_ON_APPLE else "m/s2"

    def acc_scale(self, sensor: str) -> float:
        """What takes its acceleration or gravity to m/s² with Android's sign."""
        return ACC_UNITS[self.acc_unit(sensor)] * (-1 if self.sign == "apple" else 1)


def find_settings(files: list[TextFile]) -> Settings | None:
    """What an export's Metadata.csv says, if it has one that leaves no doubt."""
    for file in files:
        if PurePosixPath(file.name).name.lower().startswith("metadata."):
            fields = _fields(file.head()[:20_000])
            setting = fields.get("standardisation") or fields.get("standardization") or "false"
            if fields.get("platform") == "android":
                return Settings("android")
            if fields.get("platform") == "ios" and setting in ("true", "1", "false", "0"):
                return Settings("ios", setting in ("true", "1"))
    return None


def _fields(text: str) -> dict[str, str]:
    for delimiter in ",;\t":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        rows = [words for row in reader if any(words := list(map(squeeze, row)))]
        for names, values in pairwise(rows):
            if "platform" in names:
                return dict(zip(names, values, strict=False))
    return {}


def sign_without_settings(sensor: str, unit: str) -> str | None:
    """The sign where the sensor or its unit gives the platform away, else None."""
    if squeeze(sensor) in _IN_G_ON_APPLE:
        return "apple" if unit == "g" else "android"
    return "android" if squeeze(sensor) == "totalacceleration" else None

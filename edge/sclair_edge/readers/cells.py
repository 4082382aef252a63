"""One cell of text to a number, for everything that NumPy's parser turns down."""

import math
import re
import unicodedata
from datetime import date
from functools import lru_cache

from sclair_edge.readers.columns import unit_named

_DASHES = str.maketrans("−–‒—", "----")
_NUMBER = re.compile(
    r"(\()?([-+]?)\s*([\d.,][\d.,' \ufffd]*?(?:[eE][-+]?\d+)?)([-)]?)\s*([^\d.,\s'](?!\d).*)?"
)
_GROUPED = {
    mark: re.compile(rf"[1-9]\d{{0,2}}([{group}' \ufffd]\d{{3}})+(\{mark}\d*)?")
    for mark, group in (".,", ",.")
}
_STAMP = re.compile(
    r"\s*(.*?)(?<![\d:])(?:(\d\d?):)?(\d\d?):(\d\d?)(?:[.,:](\d+))?"
    r"\s*([ap]m)?\s*(?:z|utc|gmt)?(?:([-+]\d\d):?(\d\d)?)?\s*[a-z]*\s*",
    re.IGNORECASE,
)


def number(cell: str, decimal: str = ".") -> float:
    """The number in a cell as apps and spreadsheets write it, or NaN."""
    if len(cell) > 100:
        return math.nan
    try:
        if decimal == ".":
            return float(cell)
        if "." not in cell:
            return float(cell.replace(",", "."))
    except ValueError:
        pass
    text = unicodedata.normalize("NFKC", cell).translate(_DASHES).strip().lstrip("'").rstrip(";")
    parts = _NUMBER.fullmatch(text)
    if not parts or (parts[5] and not unit_named(parts[5])) or bool(parts[1]) != (parts[4] == ")"):
        return math.nan
    digits = parts[3]
    if _GROUPED[decimal].fullmatch(digits):
        digits = re.sub(rf"[^\d{decimal}]", "", digits)
    try:
        value = float(digits.replace(",", "."))
    except ValueError:
        return math.nan
    return -value if parts[2] == "-" or parts[4] else value


def unit_in(cell: str) -> str | None:
    """The unit of a cell such as `0.98 g`."""
    parts = _NUMBER.fullmatch(cell.translate(_DASHES).strip()[:100])
    return unit_named(parts[5]) if parts and parts[5] else None


def stamp(cell: str) -> float:
    """Seconds from ISO text or a time of day, or NaN.

    A date counts only when its year comes first. Others are ambiguous, and are not needed:
    a recording lasts a day at most, so the clock's wrap at midnight says enough.
    """
    parts = _STAMP.fullmatch(cell) if len(cell) < 100 else None
    if not parts:
        return math.nan
    day, hours, minutes, seconds, fraction, half, zone_hours, zone_minutes = parts.groups()
    if hours is None and day:  # a date with hours and minutes
        hours, minutes, seconds = minutes, seconds, "0"
    hour = int(hours or 0)
    if half:
        hour = hour % 12 + (12 if half.lower() == "pm" else 0)
    minute = hour * 60 + int(minutes)
    if zone_hours:
        minute -= int(zone_hours) * 60 + int(zone_hours[0] + (zone_minutes or "0"))
    return _midnight(day) + minute * 60 + float(f"{seconds}.{fraction or 0}")


@lru_cache(maxsize=16)
def _midnight(day: str) -> float:
    parts = re.match(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", day)
    try:
        return (date(*map(int, parts.groups())) - date(1970, 1, 1)).days * 86400.0 if parts else 0.0
    except ValueError:
        return math.nan

"""What the lines above a table's header say of its rate and units."""

import re
from dataclasses import replace

from sclair_edge.readers.cells import number
from sclair_edge.readers.columns import UNKNOWN_UNIT, Column, squeeze, unit_named

_NUMBER = r"(?<![\d.])\d{1,6}(?:[.,]\d+)?(?:e[-+]?\d+)?"
# The first branch passes over frequencies that are not the samples'.
_RATE = re.compile(
    rf"(?:filter|pass|cut.?off|bandwidth|baud)[^\d\n]{{0,20}}{_NUMBER}|{_NUMBER} ?hz (?:low|high)"
    rf"|(?:\b|sampl[eing_]+)(?:rate|freq[a-z]*)\W{{0,9}}(?:hz\W{{0,9}})?({_NUMBER})( ?khz)?"
    rf"|({_NUMBER}) ?(k?)hz"
)
_UNIT = re.compile(r"units?\b[\s:=,;\"]*([^\s,;\"]+)", re.IGNORECASE)


def stated_rate(title: str) -> float | None:
    """In Hz, if the title gives one and no other."""
    rates = {
        number((named or bare).replace(",", ".")) * (1000 if named_kilo or kilo else 1)
        for named, named_kilo, bare, kilo in _RATE.findall(title.lower())
        if named or bare
    }
    return min(rates) if len(rates) == 1 and 1 <= min(rates) <= 100_000 else None


def with_stated_units(columns: list[Column], title: str) -> tuple[Column, ...]:
    """A line such as `Label: ACC.X 1 ... Unit: g` serves the column or the sensor that it names."""
    found = filter(None, map(_UNIT.search, title.split("\n")))
    stated = {squeeze(one.string[: one.start()]): unit_named(one[1]) for one in found}

    def completed(column: Column) -> Column:
        names = [name for name in (squeeze(column.heading), column.stem) if len(name) > 2]
        units = (unit for name in names for line, unit in stated.items() if unit and name in line)
        lacks = column.axis and column.unit in (None, UNKNOWN_UNIT)
        return replace(column, unit=next(units, column.unit)) if lacks else column

    return tuple(map(completed, columns) if stated else columns)

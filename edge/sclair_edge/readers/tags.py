"""Lines such as `START 1 2 3 END` or `Gyro X: 0.1, Y: 0.2, Z: 0.3`: numbers among fixed words."""

import re
from collections import Counter
from collections.abc import Iterable

_NUMBER = re.compile(r"(?:(?<!\^)[-+]|(?<![\w.^*-])|(?<=[xyzXYZ]))\d+\.?\d*(?:[eE][-+]?\d+)?")
_WORD = re.compile(r"[^\W\d]\w*")
_CHECKSUM = re.compile(r"\*[0-9A-Fa-f]{2}\s*$")


def parse(line: str) -> tuple[str, list[str]]:
    """The words of a line, which are its tag, and its numbers."""
    line = _CHECKSUM.sub("", line[:1000]).replace("−", "-")
    return " ".join(_WORD.findall(_NUMBER.sub(" ", line))), _NUMBER.findall(line)


def common(lines: Iterable[str]) -> dict[str, int]:
    """The tags on many lines of three numbers or more, each with its count of numbers."""
    forms = Counter((tag, len(numbers)) for tag, numbers in map(parse, lines) if len(numbers) > 2)
    many = [form for form, count in forms.most_common() if count > forms.total() / 10]
    return dict(reversed(many))

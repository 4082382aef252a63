"""How a user's encoder is named: its file, perhaps a function, and a digest of the file.

The digest keeps the results and checkpoints of an edited file apart. Imports no TensorFlow.
"""

import re
from pathlib import Path
from typing import NamedTuple

from sclair_edge import SclairError
from sclair_tf.data.sources import sha256

FORMS = "FILE.keras or FILE.py[:FUNCTION]"
_NAME = re.compile(
    r"(?P<path>.+\.(?:keras|py))(?:(?<=\.py):(?P<function>\w+))?(?:@(?P<digest>\w+))?"
)


class EncoderFile(NamedTuple):
    path: Path
    function: str
    digest: str | None


class OrFile(tuple[str, ...]):
    """Choices for argparse, which an encoder's file is among too."""

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or encoder_file(str(name)) is not None


def encoder_file(name: str) -> EncoderFile | None:
    """None unless `name` is of that form."""
    found = _NAME.fullmatch(name)
    if found is None:
        return None
    return EncoderFile(Path(found["path"]), found["function"] or "encoder", found["digest"])


def with_digest(name: str) -> str:
    """A name that has one stays as it is, so stored results need no file."""
    file = encoder_file(name)
    return f"{name}@{digest_of(file.path)}" if file and not file.digest else name


def digest_of(path: Path) -> str:
    if not path.is_file():
        raise SclairError(f"{path}: no such file; give your encoder as {FORMS}")
    return sha256(path)[:10]


def short_name(name: str) -> str:
    """Fit for a part of a file's name."""
    file = encoder_file(name)
    return file.path.stem if file else name

"""Writing files so that an interrupted run leaves the old file or the new, never half of one."""

import errno
import json
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from sclair_edge.errors import SclairError

_DRAFT = re.compile(r"\.(?P<stem>.+)\.[0-9a-f]{8}(?P<suffix>\.[^.]+|)")
_FULL = errno.ENOSPC, errno.EDQUOT


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path with the same suffix, and move it onto `path` on success."""
    target = Path(path)
    if target.is_dir():
        raise SclairError(f"{target}: is a folder; name a file to write")
    draft = target.with_name(f".{target.stem}.{secrets.token_hex(4)}{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            with draft.open("rb+") as written:
                os.fsync(written.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        fix = "free some space" if error.errno in _FULL else "choose another path"
        raise SclairError(
            f"{target}: cannot be written ({error.strerror or error}); {fix}"
        ) from error


def clear_drafts(folder: Path, pattern: str) -> None:
    """Delete what killed runs left of the files that match `pattern`, such as "*/*.csv".

    Nobody else may be writing such a file.
    """
    within, slash, names = pattern.rpartition("/")
    for path in folder.glob(f"{within}{slash}.*"):
        draft = _DRAFT.fullmatch(path.name)
        if draft and fnmatchcase(draft["stem"] + draft["suffix"], names):
            with suppress(OSError):
                path.unlink()


def write_bytes(path: str | os.PathLike[str], content: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(content)


def write_json(path: str | os.PathLike[str], value: Any) -> None:
    write_bytes(path, (json.dumps(value, indent=1, allow_nan=False) + "\n").encode())

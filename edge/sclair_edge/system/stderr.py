"""Silencing what native libraries write straight to the process's standard error."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def _flush() -> None:
    if sys.stderr:  # None in a program without a console
        sys.stderr.flush()


@contextmanager
def without_stderr() -> Iterator[None]:
    _flush()
    with Path(os.devnull).open("w") as nowhere:
        stderr = os.dup(2)
        try:
            os.dup2(nowhere.fileno(), 2)
            yield
        finally:
            _flush()
            os.dup2(stderr, 2)
            os.close(stderr)

"""Progress as a bar on a terminal, and as a line now and then in a log."""

import io
import sys
from typing import Any

from tqdm import tqdm

_LOG_SECONDS = 60


def progress_bar(*arguments: Any, **options: Any) -> tqdm:
    """Takes tqdm's arguments. In a log, one with a `delay` is silent for its first minute."""
    if sys.stderr.isatty():
        return tqdm(*arguments, **options)
    if options.get("delay"):
        options["delay"] = _LOG_SECONDS
    # tqdm's own line ends and cursor moves go to `file`, which nobody reads.
    options |= {"file": io.StringIO(), "ncols": 0, "mininterval": _LOG_SECONDS, "miniters": 1}
    return _Lines(*arguments, **options)


class _Lines(tqdm):
    def display(self, msg: str | None = None, pos: int | None = None) -> bool:
        if msg is None:  # else it is asked to wipe the bar
            print(self, file=sys.stderr, flush=True)
        return False

"""One short script for each table. Run them from the checkout: `python -m experiments.A.B`."""

import sys
from types import TracebackType

from sclair_edge import SclairError
from sclair_edge.system import aliases
from sclair_tf.cli import complain


def _report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """Only a fault of ours gets a traceback."""
    if isinstance(error, SclairError | OSError):
        complain(error)
    elif isinstance(error, KeyboardInterrupt):
        complain("interrupted; what was finished is kept")
    else:
        sys.__excepthook__(kind, error, trace)


aliases.install(__name__)
if sys.argv[:1] == ["-m"]:  # as it is only while `python -m` looks for its module
    sys.excepthook = _report

"""One short script for each table. Run them from the checkout: `python -m experiments.A.B`."""

import sys
from types import TracebackType

from sclair_edge import SclairError
from sclair_edge.system import aliases
from sclair_tf.cli import complain


def _exit_unless_a_fault(error: BaseException, when_interrupted: str) -> None:
    """End with one line. Only a fault in the code returns, to get its traceback."""
    if isinstance(error, SclairError | OSError):
        complain(error)
        sys.exit(1)
    if isinstance(error, KeyboardInterrupt):
        complain(f"interrupted; {when_interrupted}")
        sys.exit(130)


def _report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    _exit_unless_a_fault(error, "what was finished is kept")
    sys.__excepthook__(kind, error, trace)


aliases.install(__name__)
if sys.argv[:1] == ["-m"]:  # as it is only while `python -m` looks for its module
    sys.excepthook = _report

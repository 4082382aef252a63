"""Whether the features are computed in C."""

from sclair_edge.system import aliases

aliases.install(__name__)


def in_use() -> bool:
    """Always, since an installation cannot be without the core."""
    return True

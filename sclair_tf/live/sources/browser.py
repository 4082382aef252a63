"""What a page posts: its phone's motion, a board's, a file's, or that of a drawing."""

from typing import Any

import numpy as np

from sclair_edge import SclairError
from sclair_edge.motion.axes import OUR_AXES
from sclair_tf.live.timeline import Source

_KINDS: dict[str, dict[str, Any]] = {
    "phone": {"name": "Phone browser"},
    "board": {"name": "Board"},
    "file": {"name": "File", "teaches": False},
    "drawing": {
        "name": "Drawing on a simulated forearm",
        "checked": True,
        "teaches": False,
        "axes": OUR_AXES,
    },
}


def read_motion(message: dict[str, Any]) -> tuple[Source, np.ndarray]:
    """`samples` are rows of ms, accelerationIncludingGravity, and rotationRate.

    With `last`, the stream ends, and there may be none.
    """
    try:
        rows = np.array(message.get("samples"), dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        rows = np.empty(0)
    if message.get("last") is True and not rows.size:
        rows = np.empty((0, 7))
    if rows.ndim != 2 or rows.shape[1] != 7:
        raise SclairError("samples must be rows of seven numbers; reload the page")
    sign = -1 if message.get("apple") is True else 1
    page = f"browser {str(message.get('page'))[:100]}"
    kind = _KINDS.get(str(message.get("kind")), _KINDS["phone"])
    return Source(page, page, **kind), rows * [1e-3, *[sign] * 3, *[np.pi / 180] * 3]

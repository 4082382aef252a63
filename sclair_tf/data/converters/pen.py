"""pen-letters, from a tablet's text files."""

import io
import string
from pathlib import PurePosixPath

import numpy as np

from sclair_tf.data.converters import tables
from sclair_tf.data.converters.tables import Converted, RawFiles

_LABELS = string.digits + string.ascii_lowercase + string.ascii_uppercase
_COLUMNS = ("right", "up", "pressure", "pen-down", "seconds")
_KEPT = [_COLUMNS.index(name) for name in ("seconds", "right", "up", "pen-down")]


def pen_letters(raw: RawFiles) -> Converted:
    """`<person>.npz`, as `load_pen_letters` reads it. A take is a line of points and its label."""
    for path, content in raw.items():
        rows = [np.array(line.split(), float) for line in tables.lines(content) if line.strip()]
        takes = [row.reshape(-1, len(_COLUMNS))[:, _KEPT] for row in rows[::2]]
        file = io.BytesIO()
        np.savez_compressed(
            file,
            labels=[_LABELS[one_hot.argmax()] for one_hot in rows[1::2]],
            lengths=np.array([len(take) for take in takes], np.int16),
            points=np.concatenate(takes).astype(np.float32),
        )
        # The rest of the name tells the person's age and sex, which we have no use for.
        yield f"{tables.number_in(PurePosixPath(path).name):03}.npz", file.getvalue()

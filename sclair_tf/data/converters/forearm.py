"""forearm-gestures, whose logger garbled many rows and mixed in those of other takes."""

from collections import Counter
from pathlib import PurePosixPath

import numpy as np

from sclair_edge.motion.recording import GRAVITY
from sclair_tf.data.converters import tables
from sclair_tf.data.converters.tables import Converted, RawFiles

_COLUMNS = ("Timestamp", "Ax", "Ay", "Az", "Gx", "Gy", "Gz")
_LETTERS = {"p_shape": "P", "s_shape": "S", "v_shape": "V"}
_COUNTS_PER_G, _COUNTS_PER_DEGREE = 16_384, 131
_MEDIAN_ROWS, _FAR_COUNTS, _FAR_MS = 9, 6000, 300
_JUMP_MS = 500  # the takes that the models learnt from hold stalls of nearly this
_AVERAGED = 3  # rows arrive in bursts of about three


def forearm_gestures(raw: RawFiles) -> Converted:
    """`<person>/<label>/<take>.csv`. The takes that can be used are numbered from 1."""
    takes: Counter[str] = Counter()
    for path in sorted(raw, key=lambda path: (len(path), path)):
        subject, label = PurePosixPath(path).parts[-3:-1]
        person, rows = tables.number_in(subject), _take(tables.named_numbers(raw[path], _COLUMNS))
        if person is None or len(rows) < tables.FEWEST_ROWS:
            continue
        folder = f"{person}/{_LETTERS.get(label, label)}"
        takes[folder] += 1
        acc = rows[:, 1:4] * GRAVITY / _COUNTS_PER_G
        gyro = np.radians(rows[:, 4:] / _COUNTS_PER_DEGREE)
        yield f"{folder}/{takes[folder]}.csv", tables.plain_csv(rows[:, 0] / 1000, acc, gyro)


def _take(rows: np.ndarray) -> np.ndarray:
    """Of the sound rows, the run with the most rotation between two jumps of the clock."""
    if len(rows) < _MEDIAN_ROWS:
        return rows[:0]
    padded = np.pad(rows, [(_MEDIAN_ROWS // 2,) * 2, (0, 0)], mode="reflect")
    median = np.median(np.lib.stride_tricks.sliding_window_view(padded, _MEDIAN_ROWS, 0), axis=-1)
    rows = rows[(np.abs(rows - median) < [_FAR_MS, *[_FAR_COUNTS] * 6]).all(axis=1)]
    runs = np.split(rows, np.flatnonzero(np.abs(np.diff(rows[:, 0])) > _JUMP_MS) + 1)
    run = max(runs, key=lambda run: np.linalg.norm(run[:, 4:], axis=1).sum())
    run = run[np.diff(np.maximum.accumulate(run[:, 0]), prepend=-np.inf) > 0]
    whole = len(run) - len(run) % _AVERAGED
    return run[:whole].reshape(-1, _AVERAGED, len(_COLUMNS)).mean(axis=1)

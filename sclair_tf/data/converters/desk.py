"""desk-work, from a Parquet file for each sensor."""

import io
from collections import Counter
from pathlib import PurePosixPath

import numpy as np

from sclair_tf.data.converters import tables
from sclair_tf.data.converters.tables import Converted, RawFiles

_RATE, _AVERAGED = 104, 2  # the files have no clock
_FEWEST_ROWS = 501


def desk_work(raw: RawFiles) -> Converted:
    """`<person>/<activity>-<n>.csv.gz`, numbered in the order of the source's names."""
    takes: Counter[str] = Counter()
    for path in sorted(path for path in raw if "acc_w" in path):
        _, person, _, _, activity = PurePosixPath(path).stem.split("_", 4)
        acc, gyro = _xyz(raw[path]), _xyz(raw[path.replace("acc_w", "gyr_w")])
        count = min(len(acc), len(gyro))
        if count < _FEWEST_ROWS:
            continue
        rows = np.hstack([acc[-count:], gyro[-count:]])  # they start apart and stop together
        rows = rows[: count - count % _AVERAGED].reshape(-1, _AVERAGED, 6).mean(axis=1)
        seconds = np.arange(len(rows)) * _AVERAGED / _RATE
        name = f"{person}/{activity}"
        takes[name] += 1
        content = tables.plain_csv(seconds, rows[:, :3], rows[:, 3:], time_digits=4)
        yield f"{name}-{takes[name]}.csv.gz", content


def _xyz(content: bytes) -> np.ndarray:
    from pyarrow.parquet import ParquetFile

    table = ParquetFile(io.BytesIO(content)).read()
    return np.column_stack([table[axis].to_numpy() for axis in "xyz"])

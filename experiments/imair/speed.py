"""Time `encode` beside pyts on batches of real letters, in processor time of one thread.

Run it with OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1. Importing pyts compiles for minutes.
"""

import os
import time
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import Any

import numpy as np

from experiments.imair.run import RESULTS
from sclair_edge.system import atomic
from sclair_tf.data import load
from sclair_tf.extras import require
from sclair_tf.imaging import encode

BATCH, BATCHES = 32, 15


def by_pyts(maker: Any, x: np.ndarray) -> np.ndarray:
    """All channels in one call and no copy afterwards, which is pyts at its fastest."""
    count, length, channels = x.shape
    fields = maker.fit_transform(x.swapaxes(1, 2).reshape(-1, length))
    return np.moveaxis(fields.reshape(count, channels, length, length), 1, 3)


def milliseconds(work: Callable[[np.ndarray], np.ndarray], batches: np.ndarray) -> float:
    """For a letter, in the median batch."""
    taken = []
    for batch in batches:
        started = time.process_time()
        work(batch)
        taken.append(time.process_time() - started)
    return round(1000 * float(np.median(taken)) / BATCH, 3)


def main() -> None:
    require("dev", "the comparison", "pyts")
    x = load("band:unseen").paper[: BATCH * BATCHES].reshape(BATCHES, BATCH, -1, 6)
    wide = x.astype(np.float64)
    os.environ["NUMBA_NUM_THREADS"] = "1"
    from pyts import image

    makers = {
        "ssm": image.RecurrencePlot(),
        "gasf": image.GramianAngularField(method="summation"),
        "gadf": image.GramianAngularField(method="difference"),
        "mtf": image.MarkovTransitionField(strategy="uniform"),
    }
    result: dict[str, Any] = {"pyts": version("pyts"), "unit": "ms of processor time a letter"}
    for kind, maker in makers.items():
        ours, theirs = partial(encode, kind=kind), partial(by_pyts, maker)
        result[kind] = {
            "largest_difference": max(float(np.abs(ours(b) - theirs(b)).max()) for b in wide),
            "pyts": milliseconds(theirs, wide),
            "float64": milliseconds(ours, wide),
            "float32": milliseconds(ours, x),
        }
        print(kind, result[kind])
    atomic.write_json(RESULTS.with_name("imair_speed.json"), result)


if __name__ == "__main__":
    main()

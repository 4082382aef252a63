"""Timing several calls side by side."""

import time
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from sclair_tf._progress import progress_bar

_TURN_LETTERS, _TURN_SECONDS = 50, 0.25
_WARM_UP_CALLS, _WARM_UP_SECONDS = 5, 0.02

Key = TypeVar("Key", bound=Hashable)
Call = Callable[[np.ndarray], object]


def interleaved(
    calls: Mapping[Key, Call],
    signals: Sequence[np.ndarray],
    clock: Callable[[], float] = time.perf_counter,
) -> dict[Key, dict[str, Any]]:
    """Milliseconds a call. They take short turns, so that a drift of the machine reaches all.

    Each turn starts with a warm-up, as the turn before has emptied the caches.
    """

    def turn(call: Call, letters: Sequence[np.ndarray], seconds: float) -> list[float]:
        times, deadline = [], clock() + seconds
        for signal in letters:
            started = clock()
            call(signal)
            times.append(clock() - started)
            if clock() >= deadline:
                break
        return times

    times: dict[Key, list[float]] = {key: [] for key in calls}
    for start in progress_bar(
        range(0, len(signals), _TURN_LETTERS), "latency", unit="round", leave=False
    ):
        letters = signals[start : start + _TURN_LETTERS]
        for key, call in calls.items():
            turn(call, letters[-_WARM_UP_CALLS:], _WARM_UP_SECONDS)
            times[key] += turn(call, letters, _TURN_SECONDS)
    return {
        key: {
            "median_ms": 1000 * float(np.median(own)),
            "p95_ms": 1000 * float(np.percentile(own, 95)),
            "calls": len(own),
        }
        for key, own in times.items()
    }

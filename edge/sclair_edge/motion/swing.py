"""How well a gyroscope predicts an accelerometer that swings on an arm.

Turn the acceleration into the room's axes with the gyroscope, and integrate it. Over a few seconds
that leaves a straight line (gravity and the first velocity) and the velocity ω × r of a point at r
from the joint. The line, r and the gyroscope's bias are linear unknowns; the rest is misfit.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sclair_edge.motion.geometry import cross_matrices, integrate_gyro

RATE = 25  # Hz; an arm's swing is far slower
LAGS = np.arange(-RATE, RATE + 1) / RATE  # seconds by which the gyroscope may be late
_WINDOW, _SHORTEST = 3 * RATE, 15
_MOST_WINDOWS = 12
_LONGEST_STEP = 0.3  # seconds between samples; no window spans more
_NOISE = 0.02  # m/s; a smaller misfit is no better
# Ridge penalties that keep r to an arm's length and the bias to a few deg/s.
_PRIOR = np.diag(np.array([0.3] * 3 + [150] * 3, np.float32))


@dataclass(frozen=True)
class Swings:
    """The liveliest few seconds of a recording, in windows.

    acc: (windows, steps, 3, lags), as it was each of `LAGS` earlier. gyro: (windows, steps, 3).
    seconds: how much of the recording the windows cover.
    """

    acc: np.ndarray
    gyro: np.ndarray
    seconds: float

    def misfit(self, turns: np.ndarray, lags: slice = slice(None)) -> np.ndarray:
        """The mean log of the squared velocity left unexplained: (len(turns), lags).

        turns: (n, 3, 3), each a guess at the matrix that puts the gyroscope right.
        """
        gyro = self.gyro @ turns.astype(np.float32).swapaxes(1, 2)[:, None]
        steps = gyro.shape[2]
        line = np.linalg.qr(np.vander(np.arange(steps, dtype=np.float32), 2))[0]
        integral = (np.tri(steps, dtype=np.float32) - np.eye(steps, dtype=np.float32) / 2) / RATE

        def along_time(operator: np.ndarray, series: np.ndarray) -> np.ndarray:
            return (operator @ series.reshape(*gyro.shape[:3], -1)).reshape(series.shape)

        def without_line(series: np.ndarray) -> np.ndarray:
            bent = along_time(np.eye(steps, dtype=np.float32) - line @ line.T, series)
            return bent.reshape(*gyro.shape[:2], 3 * steps, -1)

        to_room = integrate_gyro(gyro / RATE)
        force = to_room @ self.acc[..., lags]
        velocity = without_line(along_time(integral, force))
        # A bias tilts the room ever further, which spills gravity into the velocity.
        tilt = along_time(integral, to_room)
        gravity = force.mean(axis=(2, 4))[:, :, None]
        spill = along_time(integral, cross_matrices(gravity) @ tilt)
        causes = without_line(np.concatenate([to_room @ cross_matrices(gyro), spill], axis=-1))
        shared = causes.swapaxes(2, 3) @ velocity
        weights = np.linalg.solve((causes.swapaxes(2, 3) @ causes).astype(float) + _PRIOR, shared)
        left = (velocity**2).sum(axis=2) - (shared * weights).sum(axis=2)
        return np.log(np.maximum(left, 0) / steps + _NOISE**2).mean(axis=1)


def find_swings(time: np.ndarray, acc: np.ndarray, gyro: np.ndarray) -> Swings | None:
    """None if no stretch between gaps is long enough. The gyroscope may be in any unit."""
    waits = np.diff(time, prepend=-np.inf)
    firsts = np.flatnonzero(waits > _LONGEST_STEP)
    stretches = np.column_stack([time[firsts], time[np.append(firsts[1:], len(time)) - 1]])
    steps = min(_WINDOW, int(np.diff(stretches).max() * RATE))
    if steps < _SHORTEST:
        return None
    length = steps / RATE
    starts, begins, ends = np.transpose(
        [
            (start, begin, end)
            for begin, end in stretches[np.diff(stretches)[:, 0] > length - 1e-6]
            for start in np.linspace(begin, end - length, round(2 * (end - begin) / length) - 1)
        ]
    )
    turning = np.abs(gyro - gyro.mean(axis=0)).sum(axis=1)
    turned = np.cumsum(turning * np.minimum(waits, _LONGEST_STEP))
    liveliness = np.interp(starts + length, time, turned) - np.interp(starts, time, turned)
    chosen = np.argsort(-liveliness, kind="stable")[:_MOST_WINDOWS]
    margin = len(LAGS) // 2
    edges = np.arange(-margin, steps + margin + 1) / RATE
    windows = np.empty((len(chosen), len(edges) - 1, 6), np.float32)
    for window, at in zip(windows, chosen, strict=True):
        reach = np.clip(starts[at] + edges[[0, -1]], begins[at], ends[at])
        near = slice(np.searchsorted(time, reach[0]), np.searchsorted(time, reach[1], "right"))
        window[:] = _means(time[near] - starts[at], np.hstack([acc[near], gyro[near]]), edges)
    earlier = sliding_window_view(windows[..., :3], len(LAGS), axis=1)[..., ::-1]
    seconds = length + np.minimum(np.diff(np.sort(starts[chosen])), length).sum()
    return Swings(earlier.copy(), windows[:, margin:-margin, 3:], float(seconds))


def _means(time: np.ndarray, samples: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """The mean between each two edges, with the first and last samples held beyond the ends."""
    time = np.concatenate([[edges[0] - 1], time, [edges[-1] + 1]])
    samples = np.vstack([samples[0], samples, samples[-1]])
    areas = np.zeros_like(samples)
    np.cumsum(np.diff(time)[:, None] * (samples[1:] + samples[:-1]) / 2, axis=0, out=areas[1:])
    return np.diff([np.interp(edges, time, area) for area in areas.T]).T * RATE

"""Real letters joined into one stream by simulated rests and return movements."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from sclair_edge import Recording
from sclair_edge.motion import geometry
from sclair_edge.motion.recording import GRAVITY
from sclair_edge.motion.resample import RATE
from sclair_tf.simulation import arm


@dataclass(frozen=True)
class Stream:
    """samples: (n, 6) at 62 Hz. letters, returns: (start, end) rows of each, as (count, 2)."""

    samples: np.ndarray
    letters: np.ndarray
    returns: np.ndarray

    @property
    def recording(self) -> Recording:
        time = np.arange(len(self.samples)) / RATE
        return Recording(time, self.samples[:, :3], self.samples[:, 3:], "stitched stream")


def end_poses(signal: np.ndarray) -> np.ndarray:
    """Sensor-to-room rotations at a letter's first and last sample, the letter facing forward."""
    orientation = geometry.integrate_gyro(signal[:, 3:].astype(np.float64) / RATE)
    up = geometry.unit(geometry.rotate(orientation, signal[:, :3]).mean(axis=0))
    left = geometry.unit(np.cross(up, -orientation[..., 0].mean(axis=0)))
    return np.array([np.cross(left, up), left, up]) @ orientation[[0, -1]]


def retimed(signal: np.ndarray, slowness: float) -> np.ndarray:
    """The same path written in `slowness` times the time."""
    orientation = geometry.integrate_gyro(signal[:, 3:].astype(np.float64) / RATE)
    gravity = geometry.rotate(orientation, signal[:, :3]).mean(axis=0) @ orientation
    scaled = np.hstack(
        [gravity + (signal[:, :3] - gravity) / slowness**2, signal[:, 3:] / slowness]
    )
    rows = np.arange(0, len(signal) - 1, 1 / slowness)
    return np.column_stack([np.interp(rows, np.arange(len(signal)), axis) for axis in scaled.T])


def _rest(pose: np.ndarray, count: int) -> np.ndarray:
    return np.tile([*(GRAVITY * pose[2]), 0, 0, 0], (count, 1))


def stitch(
    signals: Sequence[np.ndarray],
    pauses: Iterable[float],
    rng: np.random.Generator,
    still: bool = False,
) -> Stream:
    """Join letters, with `pauses[i]` seconds after letter i.

    In each pause the hand goes back to where the next letter starts: at a random moment, in 0.4 to
    1.2 s or the whole pause if that is shorter. So it may well touch a letter on either side.
    With `still` there is no such movement, as if each letter began where the last one ended.
    """
    poses = [end_poses(signal) for signal in signals]
    pieces = [_rest(poses[0][0], round(RATE)) + arm.tremor(rng, round(RATE), RATE)]
    row = len(pieces[0])
    letters, returns = [], []
    for at, (signal, pause) in enumerate(zip(signals, pauses, strict=True)):
        here = poses[at][1]
        there = poses[at + 1][0] if at + 1 < len(poses) else here
        count = round(pause * RATE)
        moving = min(round(rng.uniform(0.4, 1.2) * RATE), count)
        before = int(rng.integers(count - moving + 1))
        back = arm.reach(rng, here, there, moving, RATE)
        gap = np.vstack([_rest(here, before), back, _rest(there, count - moving - before)])
        if still:
            gap = np.linspace(_rest(here, 1)[0], _rest(there, 1)[0], count)
        pieces += [signal, gap + arm.tremor(rng, count, RATE, rng.uniform(0.5, 2))]
        letters.append((row, row + len(signal)))
        returns.append((row + len(signal) + before, row + len(signal) + before + moving))
        row += len(signal) + count
    return Stream(np.vstack(pieces), np.array(letters), np.array(returns))

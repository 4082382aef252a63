"""How far a traced path lies from the truth: the simulator's, and an optical tracker's.

The figure is the median RMS distance, with both paths starting at one point and nothing fitted.
The simulated forearm swings in step with the wrist, which flatters `forearm`. BROAD's sensor is on
no forearm, so only the integration is scored there. It glides without turning, which looks like a
stop, and so segmenting does worse than plain integration.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import numpy as np
from scipy.io import loadmat
from scipy.spatial.transform import Rotation

from experiments.aircontour.run import RESULTS
from sclair_edge import Recording
from sclair_edge.contour import METHODS, plane
from sclair_edge.contour.activity import activity
from sclair_edge.contour.frames import Motion, body_motion
from sclair_edge.contour.integration import integral, pauses, segmented_path
from sclair_edge.contour.tracing import contour_of
from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE, resample
from sclair_edge.system import atomic
from sclair_tf.data.sources import find_folder
from sclair_tf.simulation.writer import simulate

TAKES = 10
OFFSETS = np.repeat([0.1, 0.02], 3)  # their spreads, in m/s² and rad/s
SHORTEST, LONGEST = 1.0, 2.5  # seconds
NEARLY_STILL = 0.2  # of the trial's median speed while it moves


def path_errors(whole: Motion, truth: np.ndarray) -> dict[str, float]:
    """RMS distances in cm over the activity, between paths that start at one point."""
    span = activity(whole)
    linear, truth = whole.linear[span], truth[span] - truth[span][0]
    from_start = whole.linear - whole.linear[:6].mean(axis=0)
    paths = {
        "standing still": np.zeros_like(truth),
        "plain, gravity from the start": integral(integral(from_start))[span],
        "plain, gravity from the mean": integral(integral(whole.linear))[span],
        "segmented": segmented_path(linear, pauses(whole.turning[span])),
    }
    return {name: 100 * _rms(path - path[0] - truth) for name, path in paths.items()}


def _rms(gaps: np.ndarray) -> float:
    return float(np.sqrt(np.mean(geometry.norm(gaps) ** 2)))


def _at_rate(time: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    return np.column_stack([np.interp(np.arange(count) / RATE, time, axis) for axis in values.T])


def simulated() -> Iterator[dict[str, float]]:
    """Each letter in random styles, with tremor and constant offsets on both sensors."""
    rng = np.random.default_rng(0)
    for seed, (letter, _) in enumerate(product(ascii_uppercase, range(TAKES))):
        pace, height, elevation = rng.uniform((0.7, 0.08, 0), (1.2, 0.2, 55))
        written = simulate(letter, seed=seed, pace=pace, height=height, elevation=elevation)
        signal = resample(written.recording) + rng.normal(0, OFFSETS)
        facing = _at_rate(written.recording.time, written.path, len(signal))
        cos, sin = np.cos(np.radians(elevation)), np.sin(np.radians(elevation))
        level = facing @ np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]])
        motion = body_motion(signal)
        span = activity(motion)
        page = plane.normalised(facing[span, 1:])
        plain = integral(integral(motion.linear))[span] @ np.array([[0, 1, 0], [-sin, 0, cos]]).T
        contours = {method: contour_of(signal, method) for method in METHODS}
        contours["plain on the true plane"] = plane.normalised(plain)
        shapes = {f"contour, {name}": 100 * _rms(one - page) for name, one in contours.items()}
        yield {**path_errors(motion, level), **shapes}


def tracked(path: Path) -> Iterator[dict[str, float]]:
    """Stretches of letter length between two moments at which the tracker sees almost no speed."""
    trial = loadmat(path)
    time = np.arange(len(trial["imu_acc"])) / trial["sampling_rate"].item()
    signal = resample(Recording(time, trial["imu_acc"], trial["imu_gyr"]))
    # The tracker's x, y and z are forward, left and up.
    position = _at_rate(time, trial["opt_pos"], len(signal)) * [1, -1, 1]
    speed = geometry.norm(np.gradient(position, axis=0)) * RATE
    slow = NEARLY_STILL * np.median(speed[speed > 0.05])
    dips = speed[1:-1] < np.minimum(np.minimum(speed[:-2], speed[2:]), slow)
    stops, free = np.flatnonzero(dips) + 1, 0
    for start in stops:
        ends = stops[(stops >= start + SHORTEST * RATE) & (stops <= start + LONGEST * RATE)]
        if start < free or not len(ends):
            continue
        part = slice(start, ends[0] + 1)
        attitude = trial["opt_quat"][np.searchsorted(time, start / RATE)]
        if np.ptp(position[part], axis=0).max() > 0.05 and np.isfinite(attitude).all():
            free = ends[0]
            forward = Rotation.from_quat(np.roll(attitude, -1)).inv().apply([1, 0, 0])
            yield path_errors(body_motion(signal[part], forward), position[part])


def summary(errors: Iterator[dict[str, float]]) -> dict[str, Any]:
    columns = defaultdict(list)
    for row in errors:
        for name, error in row.items():
            columns[name].append(error)
    medians = {name: round(float(np.median(values)), 2) for name, values in columns.items()}
    return {"movements": len(columns["segmented"]), "median": medians}


def main() -> None:
    result = {"simulated": summary(simulated())}
    folder = find_folder("tracked-motion")
    for path in sorted(folder.glob("*.mat")) if folder else ():
        result[path.stem] = summary(tracked(path))
    for name, figures in result.items():
        print(name, figures)
    if folder:
        atomic.write_json(RESULTS.with_name("aircontour_trajectory.json"), result)
    else:
        print("optical truth: not run, as SCLAIR_DATA holds no tracked-motion")


if __name__ == "__main__":
    main()

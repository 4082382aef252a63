"""Simulated bodies for test streams, none of them the one that training uses."""

from dataclasses import replace

import numpy as np
from scipy.signal import savgol_filter

from sclair_edge import Recording
from sclair_edge.motion import geometry
from sclair_edge.motion.recording import GRAVITY
from sclair_tf.data.paths import PATH_RATE
from sclair_tf.simulation import arm

_UPPER_ARM, _TO_FINGERTIP = 0.30, 0.42  # metres
REST_SAMPLES = 60  # before and after a path


def on_two_joints(rng: np.random.Generator, points: np.ndarray) -> Recording:
    """A fingertip's path on an upright plane, followed by a shoulder and an elbow."""
    points = np.pad(points - points.mean(axis=0), ((REST_SAMPLES, REST_SAMPLES), (0, 0)), "edge")
    points = savgol_filter(points, 11, 3, axis=0) * rng.uniform(0.035, 0.075)
    centre = rng.uniform([0.42, -0.05, -0.15], [0.55, 0.2, 0.1])
    tip = centre + np.column_stack([np.zeros(len(points)), -points[:, 0], points[:, 1]])
    reach, toward = geometry.norm(tip)[:, None], geometry.unit(tip)
    along = (_UPPER_ARM**2 - _TO_FINGERTIP**2 + reach**2) / (2 * reach)
    hanging = np.array([0, -rng.uniform(0.1, 0.7), -1])
    aside = geometry.unit(hanging - toward * (toward @ hanging)[:, None])
    elbow = along * toward + np.sqrt(np.maximum(_UPPER_ARM**2 - along**2, 0)) * aside
    # The back of the wrist turns with the plane of the arm.
    forearm = geometry.unit(tip - elbow)
    back = geometry.unit(np.cross(np.cross(elbow, forearm), forearm))
    orientation = np.stack([-forearm, np.cross(back, -forearm), back], axis=-1)
    orientation *= np.sign(back[:, 2].mean()) ** np.array([0, 1, 1])
    samples = arm.sense(orientation, elbow + arm.FOREARM * forearm, PATH_RATE)
    samples += arm.tremor(rng, len(samples), PATH_RATE)
    time = np.arange(len(samples)) / PATH_RATE
    return Recording(time, samples[:, :3], samples[:, 3:], "a path on a simulated arm")


def _verticals(recording: Recording) -> np.ndarray:
    """Up in the sensor's axes at each sample, from the four seconds around it."""
    orientation = geometry.integrate_gyro(recording.gyro / recording.rate)
    force = geometry.rotate(orientation, recording.acc)
    mean = savgol_filter(force, min(round(4 * recording.rate), len(force)), 1, axis=0)
    return geometry.rotate(orientation.swapaxes(-1, -2), geometry.unit(mean))


def lowered(recording: Recording, degrees: float) -> Recording:
    """The same movements of a forearm that points so much lower. It is in our axes."""
    up = _verticals(recording)
    right = geometry.unit(np.cross([-1, 0, 0], up))
    tilted = geometry.rotate(geometry.rotation_matrices(right * np.radians(degrees)), up)
    return replace(recording, acc=recording.acc + GRAVITY * (tilted - up))


def walking(rng: np.random.Generator, recording: Recording) -> Recording:
    """With a walker's bounce of 4 cm, which the held-up arm halves, and a sway to either side."""
    up, steps = _verticals(recording), rng.uniform(1.6, 2.0)
    right = geometry.unit(np.cross([-1, 0, 0], up))
    phase = 2 * np.pi * (steps * recording.time + rng.random())[:, None]
    bounce = 0.01 * (2 * np.pi * steps) ** 2 * (np.sin(phase) + 0.35 * np.sin(2 * phase + 1))
    acc = bounce * up + 0.5 * np.sin(phase / 2) * right + 0.6 * np.cos(phase) * np.cross(up, right)
    gyro = 0.12 * np.cos(phase / 2) * up + 0.1 * np.cos(phase) * right
    return replace(recording, acc=recording.acc + acc, gyro=recording.gyro + gyro)


def hurried(points: np.ndarray, pace: float) -> np.ndarray:
    """The same path, so many times as fast."""
    old = np.arange(len(points))
    return np.column_stack([np.interp(np.arange(0, old[-1], pace), old, at) for at in points.T])


def with_losses(rng: np.random.Generator, recording: Recording) -> Recording:
    """Without 0.6 s in every 5 s, as from a watch that sleeps."""
    kept = (recording.time + rng.uniform(0, 5)) % 5 >= 0.6
    return Recording(recording.time[kept], recording.acc[kept], recording.gyro[kept])


def rested(take: Recording, before: float = 1.0) -> Recording:
    """With a still wrist `before` and for a second after, in the take's first and last pose."""
    counts = round(before * take.rate), round(take.rate)
    lead, tail = (np.arange(1, count + 1) / take.rate for count in counts)
    time = np.concatenate([take.time[0] - lead[::-1], take.time, take.time[-1] + tail])
    widths = counts, (0, 0)
    return Recording(time, np.pad(take.acc, widths, "edge"), np.pad(take.gyro, widths))

"""From velocities to what a real sensor on a real, perhaps walking, wrist would read at 31 Hz."""

from functools import cache

import numpy as np
from scipy.ndimage import uniform_filter1d
from scipy.signal import lfilter

from sclair_edge.features import causal
from sclair_edge.features.causal import CAUSAL_RATE
from sclair_edge.motion import geometry
from sclair_edge.motion.recording import GRAVITY

_SETTLING_SECONDS = 6.0  # the arm finds its way back to its usual pose
_WALKING, _SLOW_SENSOR, _LOOSE, _OUT_OF_STEP = 0.12, 0.25, 0.4, 0.15
_TAPE = 60_000
_NEXT, _LAST = [1, 2, 0], [2, 0, 1]


@cache
def _tape(memory: float) -> np.ndarray:
    """Noise of unit size that forgets in about `memory` samples; drawing it anew would be slow."""
    kept = np.exp(-1 / memory)
    noise = np.random.default_rng(round(100 * memory)).standard_normal((_TAPE, 6))
    noise = lfilter([1], [1, -2 * kept, kept**2], noise, axis=0)
    return np.asarray(noise / noise.std(), np.float32)


def _noise(rng: np.random.Generator, memory: float, sizes: np.ndarray, count: int) -> np.ndarray:
    """sizes: (streams, 6). Gives (streams, count, 6)."""
    tape, starts = _tape(memory), rng.integers(_TAPE - count, size=len(sizes))
    return np.stack([tape[at : at + count] for at in starts]) * sizes[:, None].astype(np.float32)


def unsteady(rng: np.random.Generator, velocity: np.ndarray, amount: np.ndarray) -> np.ndarray:
    """With the wandering that grows with speed, and the swaying of an arm that is held up."""
    streams, count = velocity.shape[:2]
    speed = geometry.norm(velocity[..., 4:])[..., None]
    wander = np.outer(amount, [1.6, 0.7, 0.7, 0.2, 0.12, 0.12])
    sway = np.outer(rng.lognormal(-0.3, 0.9, streams), [0.025, 0.014, 0.014, 0.003, 0.003, 0.003])
    return velocity + speed * _noise(rng, 2, wander, count) + _noise(rng, 2.5, sway, count)


def _cross(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return np.asarray(one[_NEXT] * other[_LAST] - one[_LAST] * other[_NEXT])


def _steps(rng: np.random.Generator, count: int) -> tuple[np.ndarray, np.ndarray]:
    """What walking adds to the acceleration, and to the turning: (3, count) each, in the room."""
    time = np.arange(count) / CAUSAL_RATE
    cycles = rng.uniform(1.4, 2.2) * time + 0.15 * np.sin(rng.uniform(0.3, 1) * time)
    # The body bounces with each step, and sways and swings with every second one.
    orders = np.array([0.5, 1, 2, 3])
    phases = 2 * np.pi * (orders[:, None] * cycles + rng.random((6, 4, 1)))
    sizes = [[0.15, 0.8, 0.2, 0.1], [0.7, 0.2, 0.15, 0.1], [0.1, 1.7, 0.5, 0.25]]
    sizes += [[0.1, 0.08, 0.04, 0], [0.04, 0.13, 0.05, 0], [0.15, 0.04, 0.02, 0]]
    gains = sizes * rng.lognormal(0, 0.4, (6, 1)) * rng.uniform(0.3, 1.4)
    waves = np.einsum("co,con->cn", gains, np.sin(phases.astype(np.float32)))
    return waves[:3], waves[3:]


def sensed(
    rng: np.random.Generator,
    velocity: np.ndarray,
    elevation: np.ndarray,
    lever: np.ndarray,
    lowered: np.ndarray | None = None,
    reach: np.ndarray | None = None,
) -> np.ndarray:
    """A perfect sensor in our axes: (streams, n, 6).

    elevation: radians. lever: metres from the joint, where the travel lacks the pull toward it.
    lowered: (streams, n, 3), radians from the usual pose that the arm does not come back from
    by itself. reach: metres of rigid arm whose travel the velocity lacks altogether.
    """
    turning, travel = np.split(np.ascontiguousarray(velocity.transpose(2, 0, 1)), 2)
    force = np.diff(travel, prepend=np.float32(0)) * CAUSAL_RATE
    force[0] -= lever[:, None] * (turning[1] ** 2 + turning[2] ** 2)
    sine, cosine = np.sin(elevation), np.cos(elevation)
    force[0] += GRAVITY * sine[:, None]
    force[2] += GRAVITY * cosine[:, None]
    for stream in np.flatnonzero(rng.random(len(elevation)) < _WALKING):
        s, c = sine[stream], cosine[stream]
        from_room = np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]])
        bounce, swing = _steps(rng, force.shape[-1])
        force[:, stream] += from_room @ bounce
        turning[:, stream] += from_room @ swing

    half, kept = 0.5 / CAUSAL_RATE, np.exp(-1 / (_SETTLING_SECONDS * CAUSAL_RATE))
    angles = lfilter([half, half], [1, -kept], turning).astype(np.float32)
    turning -= angles / _SETTLING_SECONDS
    if lowered is not None:
        angles += lowered.transpose(2, 0, 1)
        turning += np.gradient(lowered, axis=1).transpose(2, 0, 1) * CAUSAL_RATE
    size = np.sqrt((angles**2).sum(axis=0)) + 1e-3
    sinc, versine = np.sin(size) / size, 2 * (np.sin(size / 2) / size) ** 2
    once = _cross(angles, force)
    acc = force - sinc * once + versine * _cross(angles, once)
    once = _cross(angles, turning)
    gyro = turning - versine * once + (1 - sinc) / size**2 * _cross(angles, once)
    if reach is not None:
        wrist = np.multiply.outer([1, 0, 0], reach)[..., None].astype(np.float32)
        acc += _cross(np.gradient(gyro, axis=-1) * CAUSAL_RATE, wrist)
        acc += _cross(gyro, _cross(gyro, wrist))
    ours = np.array([-1, -1, 1] * 2, np.float32)
    return np.asarray(np.concatenate([acc, gyro]).transpose(1, 2, 0) * ours, np.float32, "C")


def _rattle(rng: np.random.Generator, samples: np.ndarray) -> np.ndarray:
    """What a loose strap or a jerky arm adds while the wrist moves, and a watch's own buzzing.

    Without it a model leans on fine detail of the acceleration, in which devices differ most.
    """
    streams, count = samples.shape[:2]
    sizes = rng.random((streams, 1)) * rng.lognormal(0, 0.3, (streams, 6)) * ([2.5] * 3 + [0.1] * 3)
    jolts = _noise(rng, 0.6, sizes, count + 1)
    jolts[:, 1:, :3] = np.diff(jolts[..., :3], axis=1)  # the wrist ends up where it would have
    since = np.arange(count) / CAUSAL_RATE - rng.uniform(0, count / CAUSAL_RATE, (2, streams, 1))
    buzzing = ((since > 0) & (since < rng.uniform(0.05, 0.6, (2, streams, 1)))).any(axis=0)
    strength = np.minimum(geometry.norm(samples[..., 3:]), 1.5) + buzzing
    return np.asarray(jolts[:, 1:] * strength[..., None])


def other_sensor(rng: np.random.Generator, samples: np.ndarray) -> np.ndarray:
    """Askew on the wrist, with its own gains, bias, noise, rate and lag: (streams, n, 6)."""
    streams, count = samples.shape[:2]
    noise = np.outer(rng.lognormal(0, 0.8, streams), [0.04, 0.05, 0.05, 0.016, 0.008, 0.008])
    samples = samples + _noise(rng, 0.4, noise, count)
    loose = np.flatnonzero(rng.random(streams) < _LOOSE)
    samples[loose] += _rattle(rng, samples[loose]) if len(loose) else 0
    askew = rng.normal(0, np.radians(7), (streams, 3)) * rng.uniform(0.3, 1.8, (streams, 1))
    matrices = np.zeros((streams, 6, 6), np.float32)
    matrices[:, :3, :3] = matrices[:, 3:, 3:] = geometry.rotation_matrices(askew)
    matrices *= rng.lognormal(0, [0.02] * 3 + [0.05] * 3, (streams, 1, 6))
    # Everyday motion was recorded at 20 Hz, so smoothness must not mean that nothing is written.
    blur = rng.uniform(0.1, 0.25, (streams, 1, 1)) * (rng.random((streams, 1, 1)) < _SLOW_SENSOR)
    lag = rng.normal(0, 0.3, (streams, 1, 1)) * [0, 0, 0, 1, 1, 1]
    earlier, later = (blur + lag).astype(np.float32), (blur - lag).astype(np.float32)
    change = np.diff(samples, axis=1)
    samples[:, 1:-1] += later * change[:, 1:] - earlier * change[:, :-1]
    for stream in np.flatnonzero(rng.random(streams) < _OUT_OF_STEP):  # by up to 65 ms
        rows = np.arange(count) + rng.choice([-2, -1, 1, 2])
        samples[stream, :, :3] = samples[stream, rows.clip(0, count - 1), :3]
    bias = rng.normal(0, [0.1] * 3 + [0.015] * 3, (streams, 1, 6)).astype(np.float32)
    return np.asarray(samples @ matrices + bias)


def _at_rest(samples: np.ndarray, resting: np.ndarray) -> np.ndarray:
    """Where `resting`, what the recogniser puts in place of lost samples: gravity alone."""
    streams, count = resting.shape
    before = np.maximum.accumulate(np.arange(count) * ~resting, axis=1)
    gravity = causal.track(samples)[np.arange(streams)[:, None], before, causal.GRAVITY]
    return np.where(resting[..., None], np.concatenate([gravity, 0 * gravity], axis=-1), samples)


def with_losses(rng: np.random.Generator, samples: np.ndarray) -> np.ndarray:
    """With a gap every few seconds, as from a watch that sleeps."""
    streams, count = samples.shape[:2]
    period = (rng.uniform(3, 8, (streams, 1)) * CAUSAL_RATE).astype(int)
    length = rng.uniform(0.3, 1, (streams, 1)) * CAUSAL_RATE
    into_gap = (np.arange(count) + rng.integers(period)) % period
    return _at_rest(samples, (into_gap < length) & (into_gap < np.arange(count)))


def with_dead_band(rng: np.random.Generator, samples: np.ndarray) -> np.ndarray:
    """With no noise at all in rests, as from a sensor that rounds or filters it away.

    Without these a model takes any perfect rest for lost samples, and guesses a letter in it.
    """
    rate = uniform_filter1d(geometry.norm(samples[..., 3:]), 5)
    return _at_rest(samples, rate < rng.uniform(0.05, 0.25, (len(samples), 1)))

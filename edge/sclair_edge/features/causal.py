"""What the stream model sees: the wrist's motion at each instant, from the past alone.

Unlike the arm features these keep the size of a movement, which tells typing from writing.
Tracking is done once, in the device's axes; any direction can then be tried as the forearm.
"""

import math

import numpy as np

from sclair_edge.features import compiled
from sclair_edge.motion.resample import RATE

CAUSAL = "causal"  # the feature set's name in a model's description
CAUSAL_RATE = RATE / 2
SAMPLES_A_FRAME = 4
FRAME_SECONDS = SAMPLES_A_FRAME / CAUSAL_RATE
FRAME_SIZE = 13 * SAMPLES_A_FRAME
LIMIT = 4.0  # of a feature, which keeps the int8 input's steps fine
GRAVITY_SECONDS, LEAK_SECONDS = 1.5, 0.6

# The vectors of a tracked sample: rad/s, m/s² without gravity, their leaky integrals, and m/s².
ROTATION, ACCELERATION, VELOCITY, ANGLE, GRAVITY = range(5)
_UNITS = np.repeat(np.array([0.4, 1.5, 0.15, 0.12], np.float32), 3)
_KEPT = math.exp(-1 / (LEAK_SECONDS * CAUSAL_RATE))
_NEXT, _LAST = [1, 2, 0], [2, 0, 1]


def paired(samples: np.ndarray) -> np.ndarray:
    """(n, 6) at 62 Hz to (n // 2, 6) at `CAUSAL_RATE`."""
    return ((samples[: len(samples) - 1 : 2] + samples[1::2]) / 2).astype(np.float32)


def track(samples: np.ndarray, before: np.ndarray | None = None, seen: int = 0) -> np.ndarray:
    """Follow (streams, n, 6) samples at `CAUSAL_RATE`; gives (streams, n, 5, 3).

    To go on with a stream, pass its last tracked sample and how many it has had.
    """
    streams, count = samples.shape[:2]
    state = np.zeros((streams, 15), np.float32) if before is None else before.reshape(-1, 15)
    settings = np.empty((count, 3))
    settings[:] = 1 / CAUSAL_RATE, 1 / (GRAVITY_SECONDS * CAUSAL_RATE), _KEPT
    if seen < GRAVITY_SECONDS * CAUSAL_RATE:
        # At first gravity is the mean so far, so that a stream may begin in mid-movement.
        np.maximum(settings[:, 1], 1 / (seen + 1 + np.arange(count)), out=settings[:, 1])
    samples = samples.astype(np.float32, copy=False)
    if compiled.takes(samples):
        tracked = compiled.track(samples, state, settings)
    else:
        tracked = np.array([_followed(*own, settings) for own in zip(samples, state, strict=True)])
    return tracked.reshape(streams, count, 5, 3)


def _followed(samples: np.ndarray, before: np.ndarray, settings: np.ndarray) -> np.ndarray:
    """The reference for sclair_causal.h. Plain floats are faster than arrays of three."""
    out = np.empty((len(samples), 15), np.float32)
    for row, (sample, (seconds, pull, kept)) in enumerate(
        zip(samples.tolist(), settings.tolist(), strict=True)
    ):
        old, rotation = before.tolist(), sample[3:]
        turn = [(old[i] + rotation[i]) * seconds / 2 for i in range(3)]
        gravity, velocity = _left_behind(old[12:], turn), _left_behind(old[6:9], turn)
        gravity = [gravity[i] + pull * (sample[i] - gravity[i]) for i in range(3)]
        linear = [sample[i] - gravity[i] for i in range(3)]
        velocity = [kept * velocity[i] + seconds * linear[i] for i in range(3)]
        angle = [kept * old[9 + i] + seconds * rotation[i] for i in range(3)]
        out[row] = rotation + linear + velocity + angle + gravity
        before = out[row]
    return out


def _left_behind(vector: list[float], turn: list[float]) -> list[float]:
    """A vector that is fixed in the room, as seen from a sensor that turns by a small `turn`."""
    (x, y, z), (u, v, w) = vector, turn
    a, b, c = y * w - z * v, z * u - x * w, x * v - y * u
    shrink = 1 / (1 + (u * u + v * v + w * w) / 4)
    return [
        x + shrink * (a + (b * w - c * v) / 2),
        y + shrink * (b + (c * u - a * w) / 2),
        z + shrink * (c + (a * v - b * u) / 2),
    ]


def frames(tracked: np.ndarray, turn: np.ndarray | None = None) -> np.ndarray:
    """(..., 4 n, 5, 3) tracked samples as (..., n, 52) frames; `turn` takes them to our axes.

    A sample is four vectors along the forearm, to the right and up, each through asinh, and the
    sine of the forearm's elevation. A roll of the band around the forearm changes none of them.
    """
    if turn is not None:
        tracked = (tracked.reshape(-1, 3) @ turn.T.astype(np.float32)).reshape(tracked.shape)
    out = compiled.in_arm_basis(tracked) if compiled.takes(tracked) else _in_arm_basis(tracked)
    np.arcsinh(out[..., :12] / _UNITS, out=out[..., :12])
    return out.clip(-LIMIT, LIMIT, out=out).reshape(*out.shape[:-2], -1, FRAME_SIZE)


def _in_arm_basis(tracked: np.ndarray) -> np.ndarray:
    """The reference for sclair_causal.h."""
    x, y, z = tracked[..., 0], tracked[..., 1], tracked[..., 2]
    across = np.hypot(y[..., GRAVITY:], z[..., GRAVITY:]) + 1e-6
    sine, cosine = y[..., GRAVITY:] / across, z[..., GRAVITY:] / across
    out = np.empty((*x.shape[:-1], 13), np.float32)
    vectors = out[..., :12]
    vectors[..., 0::3] = -x[..., :GRAVITY]
    vectors[..., 1::3] = cosine * y[..., :GRAVITY] - sine * z[..., :GRAVITY]
    vectors[..., 2::3] = sine * y[..., :GRAVITY] + cosine * z[..., :GRAVITY]
    out[..., 12:] = -x[..., GRAVITY:] / np.hypot(x[..., GRAVITY:], across)
    return out


def lever(tracked: np.ndarray) -> np.ndarray:
    """For each tracked sample, a vector that points toward the elbow on the whole: (..., 3).

    A wrist that swings about a joint at -r has the velocity ω × r, so ω × v leans along -r.
    """
    if compiled.takes(tracked):
        return compiled.lever(tracked, LEAK_SECONDS)
    velocity = tracked[..., VELOCITY, :]
    rotation = tracked[..., ROTATION, :] - tracked[..., ANGLE, :] / LEAK_SECONDS
    return np.asarray(
        rotation[..., _NEXT] * velocity[..., _LAST] - rotation[..., _LAST] * velocity[..., _NEXT]
    )

"""Takes and other movement, cut as the spotter would cut them out of a stream."""

from collections.abc import Iterator, Sequence
from string import ascii_uppercase

import numpy as np

from sclair_edge.core import lib
from sclair_edge.features.arm import pad, step_edges
from sclair_edge.motion import geometry
from sclair_edge.spotting.strokes import endings
from sclair_tf.data import Letters
from sclair_tf.simulation.crowd import crowd
from sclair_tf.simulation.stitch import Stream, stitch
from sclair_tf.training.batches import NO_LETTER

# A cut's overlap with a take, as a share of the turning in either: above one it is that take, and
# below the other it is none.
_WHOLE, _PARTIAL = 0.85, 0.62
_PAUSES = (0.3, 1.5)
_SIMULATED = 20  # writers of each letter


def _without_rests(signal: np.ndarray) -> np.ndarray:
    ((start, end),) = step_edges(*pad([signal]), np.array([0, 1]))
    return signal[int(start) : int(end)]


def _cuts(stream: Stream) -> np.ndarray:
    """The start and end of every stretch that the spotter may show a model: (n, 2)."""
    last, shortest = len(stream.samples), lib.SEGMENTER_SHORTEST
    spans = [(start, min(end, last)) for starts, end in endings(stream.samples) for start in starts]
    return np.array([span for span in spans if span[1] - span[0] >= shortest], int).reshape(-1, 2)


def of_takes(
    rng: np.random.Generator, letters: Letters, count: int
) -> Iterator[tuple[np.ndarray, int]]:
    """Of about `count` takes in a stream: cuts with their label, or NO_LETTER for a wrong cut."""
    for writer in letters.writer_names:
        own = letters.of_writers([writer])
        rows = rng.permutation(max(count * len(own) // len(letters), len(own))) % len(own)
        signals = [_without_rests(own.signal(row)) for row in rows]
        stream = stitch(signals, rng.uniform(*_PAUSES, len(rows)), rng)
        turning = np.concatenate([[0], np.cumsum(geometry.norm(stream.samples[:, 3:]))])
        starts, ends = turning[stream.letters.T]
        for start, end in _cuts(stream):
            first, last = turning[start], turning[end]
            shared = np.minimum(ends, last) - np.maximum(starts, first)
            overlaps = shared / (np.maximum(ends, last) - np.minimum(starts, first) + geometry.TINY)
            best = int(overlaps.argmax())
            if not _PARTIAL <= overlaps[best] < _WHOLE:
                label = own.y[rows[best]] if overlaps[best] >= _WHOLE else NO_LETTER
                yield stream.samples[start:end], int(label)


def of_other_letters(
    rng: np.random.Generator, labels: Sequence[str], count: int
) -> list[np.ndarray]:
    """Simulated capitals that are none of `labels`: whole, in parts, and with the moves between."""
    named = {label.upper() for label in labels}
    alphabet = "".join(letter for letter in ascii_uppercase if letter not in named)
    if not alphabet:
        return []
    signals, _ = crowd(_SIMULATED * len(alphabet), int(rng.integers(2**32)), alphabet)
    order = rng.permutation(len(signals))
    stream = stitch([signals[at] for at in order], rng.uniform(*_PAUSES, len(signals)), rng)
    spans = rng.permutation(_cuts(stream))[: 2 * count // 3]
    whole = [signals[at] for at in rng.integers(len(signals), size=count - len(spans))]
    return whole + [stream.samples[start:end] for start, end in spans]

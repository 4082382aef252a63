"""From recorded phrases to what the stream model takes, and from its frames back to text."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from sclair_edge import Recognizer, Recording, SclairError
from sclair_edge.features import causal
from sclair_edge.motion.resample import resample
from sclair_tf.data.phrases import Phrase
from sclair_tf.streams.batches import frames_of
from sclair_tf.streams.glyphs import LABELS, NO_LETTER

_REST_SECONDS = 1.8  # after a recording, by when either output has given its last letter
_PACE, _SIZE = 0.12, 0.15  # the spreads of their logarithms


def _samples(recording: Recording, axes: str) -> np.ndarray:
    samples = causal.paired(resample(recording.remounted(axes)))
    if len(samples) < causal.SAMPLES_A_FRAME:
        raise SclairError(f"{recording.source}: is too short for a letter; record all of it")
    return window(samples, 0, len(samples) + round(_REST_SECONDS * causal.CAUSAL_RATE))


def window(samples: np.ndarray, first: float, count: int, pace: float = 1.0) -> np.ndarray:
    """So many samples from `first` on, written `pace` times as fast, and at rest after the end."""
    gravity = causal.track(samples[None])[0, :, causal.GRAVITY]
    still = np.hstack([gravity, 0 * gravity])
    scaled = still + (samples - still) * np.repeat([pace**2, pace], 3)
    rows, known = first + pace * np.arange(count), np.arange(len(samples) + 1)
    columns = np.vstack([scaled, still[-1:]]).T
    return np.column_stack([np.interp(rows, known, one) for one in columns]).astype(np.float32)


def plain_frames(samples: np.ndarray) -> np.ndarray:
    whole = len(samples) // causal.SAMPLES_A_FRAME * causal.SAMPLES_A_FRAME
    return np.asarray(causal.frames(causal.track(samples[None, :whole]))[0])


def stream_features(recording: Recording, axes: str | None = None) -> np.ndarray:
    """What the stream model takes: (frames, 52), 7.75 a second, with a rest added at the end.

    axes: the mounting, as for `Recognizer`; found from the writing if None.

    >>> model(stream_features(read("export.zip"))[None])["logits"]
    """
    return plain_frames(
        _samples(recording, axes or Recognizer().recognize(recording).mounting.axes)
    )


def frames_to_text(logits: ArrayLike, labels: Sequence[str] = LABELS) -> str:
    """The likeliest symbol of each of (frames, labels and blank), with repeats and blanks dropped.

    That gives no spaces and corrects nothing; for words, export the model to a `Recognizer`.
    """
    scores = np.asarray(logits)
    if scores.ndim != 2 or scores.shape[1] != len(labels) + 1:
        raise SclairError(
            f"frames_to_text: the logits are {scores.shape}; pass one stream's, "
            f"(frames, {len(labels) + 1})"
        )
    best = scores.argmax(axis=1)
    return "".join(labels[at] for at in best[np.diff(best, prepend=-1) != 0] if at < len(labels))


def mountings_of(phrases: Sequence[Phrase], axes: str | None = None) -> list[str]:
    """For each phrase, its own if that is sure, or else its writer's usual one."""
    if axes:
        return [axes] * len(phrases)
    recognizer = Recognizer()
    found = [recognizer.recognize(phrase.recording).mounting for phrase in phrases]
    votes: dict[str, Counter[str]] = {}
    for phrase, own in zip(phrases, found, strict=True):
        votes.setdefault(phrase.writer, Counter())[own.axes] += 10 if own.how == "found" else 1
    return [
        own.axes if own.how == "found" else votes[phrase.writer].most_common(1)[0][0]
        for phrase, own in zip(phrases, found, strict=True)
    ]


def spelt(
    phrases: Sequence[Phrase], mountings: Sequence[str], labels: Sequence[str] = LABELS
) -> list[tuple[np.ndarray, np.ndarray]]:
    """Each phrase's samples at 31 Hz in our axes, and its letters' indices."""
    pairs, indices = [], {label.upper(): at for at, label in enumerate(labels)}
    for (_, text, recording), axes in zip(phrases, mountings, strict=True):
        letters, samples = text.replace(" ", ""), _samples(recording, axes)
        if others := sorted(set(letters) - set(indices)):
            raise SclairError(
                f"{recording.source}: its text has {others[0]}, which is no letter of the model; "
                "move it out of the folder, or --start from a model trained on takes of that letter"
            )
        if 3 * len(letters) * causal.FRAME_SECONDS > recording.duration + _REST_SECONDS:
            raise SclairError(
                f"{recording.source}: {recording.duration:.0f} s is too short for its "
                f"{len(letters)} letters; check its text"
            )
        pairs.append((samples, np.array([indices[one] for one in letters], np.int32)))
    return pairs


def paces(rng: np.random.Generator, count: int) -> np.ndarray:
    return np.exp(rng.normal(0, _PACE, count).clip(-2 * _PACE, 2 * _PACE))


def varied_frames(rng: np.random.Generator, samples: np.ndarray) -> np.ndarray:
    """Of (streams, n, 6), each at another size and from another sensor."""
    usual = samples.mean(axis=1, keepdims=True) * [1, 1, 1, 0, 0, 0]
    sizes = np.exp(rng.normal(0, _SIZE, (len(samples), 1, 1)))
    return frames_of(rng, (usual + (samples - usual) * sizes).astype(np.float32))


def stream_examples(
    phrases: Sequence[Phrase],
    batch: int = 8,
    *,
    axes: str | None = None,
    seed: int = 0,
    labels: Sequence[str] = LABELS,
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Endless batches for `model.fit` with `CTCLoss`, each phrase at another pace and size.

    A batch is frames, (batch, frames, 52), and the letters' indices, (batch, most), padded with -1.
    All batches have one shape. axes: the phrases' mounting; found if None. labels: the model's.

    >>> model.fit(stream_examples(load_phrases("me.phrases")), steps_per_epoch=100, shuffle=False)
    """
    rng, pairs = np.random.default_rng(seed), spelt(phrases, mountings_of(phrases, axes), labels)
    longest = max(len(samples) for samples, _ in pairs) * np.exp(2 * _PACE)
    count = int(longest // causal.SAMPLES_A_FRAME + 1) * causal.SAMPLES_A_FRAME
    letters = np.full((len(pairs), max(len(own) for _, own in pairs)), NO_LETTER, np.int32)
    for row, (_, own) in zip(letters, pairs, strict=True):
        row[: len(own)] = own
    while True:
        rows = rng.integers(len(pairs), size=batch)
        chosen = zip(rows, paces(rng, batch), strict=True)
        samples = np.stack([window(pairs[at][0], 0, count, pace) for at, pace in chosen])
        yield varied_frames(rng, samples), letters[rows]

"""Training the stream model on recorded phrases, which have a text but no letter boundaries.

The core needs each letter on time and with its bounds, which plain CTC does not teach. So a trained
model first aligns each phrase with its text, and the usual loss learns from that.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import keras
import numpy as np
import tensorflow as tf

from sclair_edge.features import causal
from sclair_edge.models.description import ModelInfo
from sclair_edge.motion.mounting import TURNS
from sclair_edge.motion.resample import resample
from sclair_edge.stream.network import DUE, DUE_AGAIN
from sclair_tf import keras_file
from sclair_tf.data.phrases import Phrase
from sclair_tf.encoders.stream import stream_network
from sclair_tf.simulation.writer import simulate
from sclair_tf.streams import batches
from sclair_tf.streams import phrases as examples
from sclair_tf.streams.background import _BACKWARD, Background
from sclair_tf.streams.glyphs import NO_LETTER
from sclair_tf.streams.joining import Joined
from sclair_tf.training.curves import save_curves
from sclair_tf.training.distillation import distilled
from sclair_tf.training.loop import Stage, run_stage, seed_everything
from sclair_tf.training.stream import _optimizer, stream_loss
from sclair_tf.training.stream_recipe import StreamRecipe
from sclair_tf.training.train import _begun, _claim, _digest

_FLOOR = 1e-4  # the chance of a letter that the aligning model rules out
_SURE, _SLACK = 0.3, 0.15  # a letter seen less surely may be so many seconds off, and has no bounds
_REHEARSED = (
    "THE QUICK BROWN FOX JUMPS OVER A LAZY DOG 01234 <delete> 56789 <enter> <digits> <pause>"
)
_IDLE = 3  # one stream in so many is no writing


class Aligned(NamedTuple):
    """samples: at 31 Hz. For each letter: its index, and its start, end and slack in seconds."""

    samples: np.ndarray
    letters: np.ndarray
    starts: np.ndarray
    ends: np.ndarray
    slack: np.ndarray


def letter_frames(chances: np.ndarray, letters: np.ndarray) -> np.ndarray:
    """The likeliest frame for each letter in turn, two or more apart. chances: the blank last."""
    any_letter = 1 - chances[:, -1:]
    scores = np.log(chances[:, letters] + 0.03 * any_letter + _FLOOR).T
    for at in range(1, len(letters)):
        scores[at] += np.concatenate([[-np.inf] * 2, np.maximum.accumulate(scores[at - 1])[:-2]])
    frames = [len(chances) + 1]
    for row in scores[::-1]:
        frames.append(int(row[: frames[-1] - 1].argmax()))
    return np.array(frames[:0:-1])


def _aligned(model: keras.Model, samples: np.ndarray, letters: np.ndarray) -> Aligned:
    out = model(examples.plain_frames(samples)[None])
    chances = np.asarray(tf.nn.softmax(out["logits"][0]))
    frames = letter_frames(chances, letters)
    sure = 1 - chances[frames, -1] >= _SURE
    since = np.asarray(out["bounds"])[0, frames]
    now = (frames + 1) * causal.FRAME_SECONDS - 1 / causal.CAUSAL_RATE
    ends = np.maximum.accumulate(now - since[:, 1].clip(*DUE))
    starts = np.minimum(now - since[:, 0], ends - 2 * causal.FRAME_SECONDS).clip(0)
    return Aligned(samples, letters, starts, ends, np.where(sure, 0, _SLACK))


def _written(
    rng: np.random.Generator, phrases: list[Aligned], count: int
) -> tuple[np.ndarray, Joined]:
    """Stretches of the phrases that begin shortly before some letter."""
    samples, letters = [], np.full((count, batches.FRAMES // 2), NO_LETTER)
    starts, ends, slack = np.zeros((3, *letters.shape))
    for row, pace in enumerate(examples.paces(rng, count)):
        own = phrases[rng.integers(len(phrases))]
        first = max(int(rng.integers(-3, max(len(own.letters) - 5, 1))), 0)
        begin = min(own.ends[first - 1] + 0.1, own.starts[first]) if first else own.starts[0] - 2
        begin = max(begin, 0)
        samples.append(
            examples.window(own.samples, begin * causal.CAUSAL_RATE, batches.SAMPLES, pace)
        )
        kept = slice(first, first + letters.shape[1])
        places = row, slice(len(own.letters[kept]))
        letters[places], slack[places] = own.letters[kept], own.slack[kept]
        starts[places], ends[places] = (np.array([own.starts, own.ends])[:, kept] - begin) / pace
    unused = np.empty(0)
    return np.stack(samples), Joined(unused, unused, unused, unused, letters, starts, ends, slack)


def _mismounted(rng: np.random.Generator, samples: np.ndarray) -> np.ndarray:
    turns = rng.choice(TURNS[1:], len(samples)).swapaxes(1, 2)
    return np.asarray((samples.reshape(len(samples), -1, 3) @ turns).reshape(samples.shape))


def _rehearsed(rng: np.random.Generator) -> list[np.ndarray]:
    """Simulated letters, digits and commands, at 62 Hz."""
    texts = (" ".join(rng.permutation(_REHEARSED.split())) for _ in range(6))
    return [
        resample(simulate(text, rate=62, fluent=True, elevation=rng.uniform(0, 50)).recording)
        for text in texts
    ]


def train_on_phrases(
    phrases: Sequence[Phrase],
    recipe: StreamRecipe,
    folder: Path,
    axes: str | None = None,
    background: Sequence[np.ndarray] = (),
    start: tuple[keras.Model, ModelInfo] | None = None,
) -> ModelInfo:
    """As `train`. Without a `start`, the shipped model aligns the phrases, and lends no weights.

    With one, the new model also learns to answer as that does to simulated writing and to the
    phrases in disguise, so that it keeps its digits, its commands and its silence.
    """
    mountings = examples.mountings_of(phrases, axes)
    seed_everything(recipe.seed)
    earlier, info = start or keras_file.load_model("stream")
    pairs, classes = examples.spelt(phrases, mountings, info.labels), len(info.labels)
    lent = earlier.get_weights() if start else []
    digest = _digest(*(part for pair in pairs for part in pair), *background, *lent)
    _claim(folder, _begun(folder), {**recipe.settings(), "data": digest})
    aligned = [_aligned(earlier, *pair) for pair in pairs]
    if start:
        network = keras.models.clone_model(earlier)
        network.set_weights(lent)
    else:
        network = stream_network(classes, **recipe.shape)
    rehearsed = Background(_rehearsed(np.random.default_rng(recipe.seed)), batches.SAMPLES)
    own = [np.repeat(samples, 2, axis=0) for samples, _ in pairs]
    disguised = Background(own, batches.SAMPLES, varied=0.5, skewed=1)
    everyday = Background(background, batches.SAMPLES, recipe.varied) if background else None
    idle = max(recipe.batch // _IDLE, 1)
    wrong, count = (idle + 1) // 2 if everyday else idle, max(recipe.batch - idle, 1)

    def epoch(rng: np.random.Generator) -> Iterator[tuple[Any, ...]]:
        for _ in range(recipe.steps):
            samples, joined = _written(rng, aligned, count)
            parts = [samples, _mismounted(rng, samples[:wrong])]
            parts += [everyday.drawn(rng, idle - wrong)] if everyday and idle > wrong else []
            frames = examples.varied_frames(rng, np.concatenate(parts))
            first, later = (
                batches._targets(joined, np.zeros(count, bool), len(frames), due, classes)
                for due in (DUE, DUE_AGAIN)
            )
            # 0 and O are one movement, so letters teach the digits nothing.
            weights = np.tile(np.array([1, 0, 1, 1], np.float32), (len(frames), 1))
            forearm = np.zeros(frames.shape[:2], np.float32)
            forearm[:count], forearm[count : count + wrong] = 1, -1
            # Run backward, writing is a real arm's motion with few letters in it.
            backward = disguised.drawn(rng, idle)[:, ::-1] * _BACKWARD
            other = batches.frames_of(
                rng, np.concatenate([backward, rehearsed.drawn(rng, idle // 2 + 1)])
            )
            yield other, weights, frames, first, later, forearm

    taught = stream_loss(network, replace(recipe, batch=count + idle))

    def loss(other: Any, *batch: Any) -> Any:
        if not start:
            return taught(*batch)
        wanted, out = earlier(other), network(other, training=True)
        heads = [head for head in ("logits", "later", "digits", "commands") if head in out]
        kept = sum(tf.reduce_mean(distilled(wanted[head], out[head], 0.0)) for head in heads)
        return taught(*batch) + kept

    stage = Stage(
        "stream", network, _optimizer(recipe), loss, epoch, recipe.epochs, steps=recipe.steps
    )
    save_curves({stage.name: run_stage(stage, recipe.seed, folder)}, folder)
    worn = {phrase.writer: own for phrase, own in zip(phrases, mountings, strict=True)}
    made = ModelInfo(info.labels, recipe.features, tuple(worn), recipe.settings(), mountings=worn)
    if start:  # its decoder's weights still fit, and it still reads across lost samples
        settings = {**info.recipe, "phrases": recipe.settings()}
        made = replace(made, writers=(*info.writers, *worn), recipe=settings, decoder=info.decoder)
    keras_file.save_model(network, made, folder / "model.keras")
    return made

"""Training the stream model with CTC, on streams that are made afresh for each batch."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import keras
import numpy as np
import tensorflow as tf

from sclair_edge import SclairError
from sclair_edge.stream.symbols import COMMANDS, DIGITS
from sclair_tf.data import Letters
from sclair_tf.data._pen import PenLetter
from sclair_tf.data.paths import WordPath
from sclair_tf.encoders.stream import _shape_of, stream_network
from sclair_tf.streams import batches
from sclair_tf.streams.background import Background
from sclair_tf.streams.glyphs import LABELS, NO_LETTER, SYMBOLS
from sclair_tf.streams.repertoire import NUMERIC, RECORDED, Repertoire
from sclair_tf.training.distillation import distilled
from sclair_tf.training.loop import History, Stage, run_stage, seed_everything, warmed_cosine
from sclair_tf.training.muon import ConvolutionMuon
from sclair_tf.training.stream_recipe import STREAM, StreamRecipe

_HEADS = "logits", "digits", "commands", "later"
_NEVER = -40.0  # a logarithm of a chance
_BOUNDS_WEIGHT, _FOREARM_WEIGHT = 0.25, 0.05
_REAL_DIGITS, _PEN_DIGITS = 0.15, 0.8  # streams for each one of simulated digits
_PEN_CASES = np.array([0.38, 0.47, 0.15])  # capitals, small letters, and both in one stream
_OUTPUT_HASTE = 3.0
_SCANNED_AT_ONCE, _VALIDATION_BATCHES = 32, 12


def timely_ctc(logits: Any, letters: Any, due: Any, lengths: Any) -> Any:
    """CTC's loss for each stream, over only the alignments that give each letter when it is due.

    Plain CTC lets a causal network answer as late as it likes. The chance of undue letters goes to
    one more class that no stream holds, since the kernel would otherwise share it out again.
    """
    chances = tf.nn.log_softmax(logits)
    labels, blank = chances[..., :-1], chances[..., -1:]
    undue = tf.reduce_logsumexp(labels + _NEVER * due, axis=-1, keepdims=True)
    allowed = tf.concat([labels + _NEVER * (1 - due), undue, blank], axis=-1)
    # The kernel refuses a stream without letters, so each opens with a certain one of its own.
    allowed = tf.pad(allowed, [[0, 0], [0, 0], [1, 0]], constant_values=_NEVER)
    opening = tf.one_hot(tf.zeros_like(lengths)[:, None], tf.shape(allowed)[-1], 0.0, _NEVER)
    allowed = tf.concat([opening, allowed], axis=1)
    letters = tf.pad(tf.where(letters == NO_LETTER, NO_LETTER, letters + 1), [[0, 0], [1, 0]])
    places = tf.where(letters != NO_LETTER)
    sparse = tf.SparseTensor(places, tf.gather_nd(letters, places), tf.shape(letters, tf.int64))
    return tf.compat.v1.nn.ctc_loss(sparse, allowed, lengths + 1, time_major=False)


def _of_head(head: str, spelt: Any, due: Any) -> tuple[Any, Any]:
    """Of all the symbols in some streams, those that this output is to give."""
    symbols = due.shape[-1]
    commands = symbols - len(COMMANDS)
    digits = commands - len(DIGITS)
    places = {"digits": (digits, commands), "commands": (commands, symbols)}
    first, stop = places.get(head, (0, digits))
    own = tf.where((spelt >= first) & (spelt < stop), spelt - first, NO_LETTER)
    return own, due[..., first:stop]


class MatrixMuon(ConvolutionMuon):
    largest_weight: float | None = None

    @staticmethod
    def takes(variable: Any) -> bool:
        return len(variable.shape) > 1 and variable.shape[-1] >= 32

    def update_step(self, gradient: Any, variable: Any, learning_rate: Any) -> None:
        """Activations are bounded, so confidence has to come from the output layers' weights."""
        haste = 1 if self.takes(variable) else _OUTPUT_HASTE
        super().update_step(gradient, variable, haste * learning_rate)
        if self.largest_weight and self.takes(variable):
            variable.assign(tf.clip_by_value(variable, -self.largest_weight, self.largest_weight))


def _optimizer(recipe: StreamRecipe) -> keras.optimizers.Optimizer:
    steps = recipe.epochs * recipe.steps
    schedule = warmed_cosine(recipe.learning_rate, steps, warmup=max(min(steps // 20, 300), 1))
    optimizer = MatrixMuon(schedule, weight_decay=recipe.weight_decay)
    optimizer.largest_weight = recipe.largest_weight
    optimizer.exclude_from_weight_decay(var_names=["bias"])
    return optimizer


def stream_loss(
    network: keras.Model, recipe: StreamRecipe, teacher: keras.Model | None = None
) -> Callable[..., Any]:
    """Of a `StreamBatch`, after each stream's weights for the heads."""

    def loss(weights: Any, frames: Any, first: Any, later: Any, forearm: Any) -> Any:
        out = network(frames, training=True)
        mismounted = tf.abs(forearm) * tf.nn.softplus(-tf.sign(forearm) * out["forearm"][..., 0])
        total = _FOREARM_WEIGHT * tf.reduce_sum(mismounted)
        for head, bounds in {"bounds": first.bounds, "later_bounds": later.bounds}.items():
            if head in out:
                misplaced = tf.abs(out[head] - bounds) * tf.cast(bounds > 0, tf.float32)
                total += _BOUNDS_WEIGHT * tf.reduce_sum(misplaced)
        lessons = teacher(frames) if teacher is not None else {}
        for head, weight in zip(_HEADS, tf.unstack(weights, len(_HEADS), 1), strict=True):
            if head not in out:
                continue
            spelt, due, lengths, bounds = later if head == "later" else first
            timed = tf.cast(bounds[..., :1] > 0, tf.float32)
            # The first stream stays, since the kernel also refuses a batch without any.
            rows = tf.where((weight > 0) | (tf.range(recipe.batch) == 0))[:, 0]
            own = [out[head], *_of_head(head, spelt, due), lengths, weight]
            logits, *wanted, cost = (tf.gather(one, rows) for one in own)
            total += tf.reduce_sum(timely_ctc(logits, *wanted) * cost)
            # CTC teaches a letter in one frame alone. This teaches which it is in all that are due.
            which = tf.nn.log_softmax(out[head][..., :-1])
            total -= recipe.naming * tf.reduce_sum(own[2] * which * timed)
            if head in lessons:
                named = tf.reduce_max(own[2] * timed, axis=-1)
                total += tf.reduce_sum(weight * distilled(lessons[head], out[head], named))
        return total / recipe.batch

    return loss


def _labels_of(takes: Letters) -> tuple[str, ...]:
    """Beside A to Z, digits and commands have outputs of their own."""
    return LABELS if set(LABELS) <= set(takes.labels) <= set(SYMBOLS) else takes.labels


def _lend(start: keras.Model, network: keras.Model) -> None:
    """All its weights, but for the outputs of another number of labels."""
    if _shape_of(start) != _shape_of(network):
        raise SclairError("--start: that model has another size; add or leave out --tiny")
    for lender, layer in zip(start.layers, network.layers, strict=True):
        if [one.shape for one in lender.weights] == [one.shape for one in layer.weights]:
            layer.set_weights(lender.get_weights())


def train_stream(
    letters: Letters,
    recipe: StreamRecipe,
    folder: Path | None = None,
    validation: Letters | None = None,
    background: Sequence[np.ndarray] = (),
    paths: Sequence[WordPath] = (),
    start: keras.Model | None = None,
    teacher: keras.Model | None = None,
    pen: Sequence[PenLetter] = (),
) -> tuple[keras.Model, dict[str, History]]:
    """Runs the full schedule; `validation` only adds to the curves.

    start: lends its weights. teacher: a stream model whose outputs are learnt too.
    """
    labels = _labels_of(letters)
    if labels != LABELS and (paths or pen or teacher is not None):
        raise SclairError(
            f"{letters.name}: is not of A to Z, so takes no --paths or --teacher; leave them out"
        )
    if max(map(len, labels)) > 1:  # gestures, which may be the very movements of the commands
        recipe = replace(recipe, commands=0)
    seed_everything(recipe.seed)
    classes = len(labels)
    network = stream_network(classes, precision=recipe.precision, **recipe.shape)
    if start is not None:
        _lend(start, network)
    history = _fit(network, letters, recipe, folder, validation, background, paths, teacher, pen)
    model = stream_network(classes, **recipe.shape)
    model.set_weights(network.get_weights())
    return model, {STREAM: history}


def _fit(
    network: keras.Model,
    letters: Letters,
    recipe: StreamRecipe,
    folder: Path | None,
    validation: Letters | None,
    background: Sequence[np.ndarray],
    paths: Sequence[WordPath],
    teacher: keras.Model | None,
    pen: Sequence[PenLetter],
) -> History:
    """Trains any network that has a stream model's outputs."""
    labels = _labels_of(letters)
    runs = min(recipe.simulated_words, recipe.epochs * recipe.steps * 4)
    simulated = runs * (labels == LABELS)
    stock = Repertoire.of(letters, paths, simulated, recipe.seed, runs // 2 + 1, pen, labels)
    numbers = recipe.digits * np.array([1, _REAL_DIGITS, _PEN_DIGITS])
    shares = np.array([1, recipe.traced, recipe.simulated, *numbers, *recipe.pen * _PEN_CASES])
    shares *= stock.kinds[:, 1] > 0
    variety = batches.Variety(recipe.whole_arm, recipe.quick, recipe.lossy)
    changes = recipe.varied, recipe.skewed
    everyday = Background(background, batches.SAMPLES, *changes) if background else None
    idle = round(recipe.batch * recipe.idle) if background else 0
    forward = tf.function(network, reduce_retracing=True)

    def epoch(rng: np.random.Generator) -> Iterator[tuple[Any, ...]]:
        if everyday:
            everyday.mine(_alarms(rng, forward, everyday))
        for _ in range(recipe.steps):
            kinds = rng.choice(len(shares), recipe.batch - idle, p=shares / shares.sum())
            # 0 and O are one movement, so letters and digits learn nothing from each other's.
            numeric = np.isin(kinds, NUMERIC)
            taught = np.column_stack([~numeric, numeric, np.ones(len(kinds)), ~numeric])
            weights = np.vstack([taught, np.full((idle, len(_HEADS)), recipe.alarm_cost)])
            batch = batches.batch(rng, stock, kinds, everyday, idle, recipe.commands, variety)
            yield (weights.astype(np.float32), *batch)

    loss = stream_loss(network, recipe, teacher)
    held_out = _held_out(validation, recipe, labels) if validation else []

    def validate() -> dict[str, float]:
        losses = defaultdict(list)
        for own in held_out:
            out = forward(own.frames)
            for name, head, wanted in (
                ("val", "logits", own.first),
                ("val_later", "later", own.later),
            ):
                if head in out:
                    spelt, due = _of_head(head, wanted.letters, wanted.due)
                    losses[f"{name}_loss"].append(timely_ctc(out[head], spelt, due, wanted.lengths))
        return {name: float(np.mean(own)) for name, own in losses.items()}

    stage = Stage(
        STREAM,
        network,
        _optimizer(recipe),
        loss,
        epoch,
        recipe.epochs,
        validate,
        steps=recipe.steps,
    )
    return run_stage(stage, recipe.seed, folder)


def _alarms(rng: np.random.Generator, forward: Any, background: Background) -> np.ndarray:
    """For each stretch of the background, the highest chance that the network sees anything."""
    blocks = np.array_split(background.starts, len(background.starts) // _SCANNED_AT_ONCE + 1)
    outputs = (forward(batches.frames_of(rng, background.streams(rng, own))) for own in blocks)
    blanks = [
        [tf.nn.softmax(out[head])[..., -1] for head in _HEADS if head in out] for out in outputs
    ]
    return np.concatenate([1 - np.min(own, axis=(0, 2)) for own in blanks])


def _held_out(
    letters: Letters, recipe: StreamRecipe, labels: tuple[str, ...]
) -> list[batches.StreamBatch]:
    stock, rng = Repertoire.of(letters, (), 0, recipe.seed, labels=labels), np.random.default_rng(0)
    kinds = np.full(recipe.batch, RECORDED)
    return [batches.batch(rng, stock, kinds, None, 0) for _ in range(_VALIDATION_BATCHES)]

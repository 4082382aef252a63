"""One stage of training: repeatable for a seed, and resumable after a kill."""

import json
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import keras
import numpy as np
import tensorflow as tf

from sclair_edge import SclairError
from sclair_edge.system import atomic
from sclair_tf._progress import progress_bar

Batch = tuple[np.ndarray, ...]
History = list[dict[str, float]]


@dataclass(frozen=True)
class Stage:
    """network: holds every variable that the stage changes.

    loss: a batch's arrays to a scalar. batches: one epoch, drawing all chance from its argument.
    validate: figures after each epoch. With `patience`, training stops once `monitor` (a loss, or
    "val_accuracy") has not improved for that many epochs, and the best epoch's weights are kept.
    steps: the batches in an epoch, if known, so that a long one can show how much of it is left.
    """

    name: str
    network: keras.Model
    optimizer: keras.optimizers.Optimizer
    loss: Callable[..., Any]
    batches: Callable[[np.random.Generator], Iterable[Batch]]
    epochs: int
    validate: Callable[[], dict[str, float]] = dict
    patience: int | None = None
    monitor: str = "val_loss"
    steps: int | None = None


def seed_everything(seed: int) -> None:
    """Call before building a network."""
    keras.backend.clear_session()
    keras.utils.set_random_seed(seed)
    tf.config.experimental.enable_op_determinism()


def warmed_cosine(peak: float, steps: int, warmup: int) -> keras.optimizers.schedules.CosineDecay:
    """A learning rate that rises for `warmup` of the `steps`, and falls to 0 over the rest."""
    return keras.optimizers.schedules.CosineDecay(
        0.0 if warmup else peak, steps - warmup, warmup_target=peak, warmup_steps=warmup
    )


def shuffled(rng: np.random.Generator, count: int, size: int) -> list[np.ndarray]:
    """The rows of each full batch of an epoch; a set smaller than `size` is one batch."""
    order = rng.permutation(count)
    return [order[start : start + size] for start in range(0, max(count - size, 0) + 1, size)]


def balanced(
    rng: np.random.Generator, y: np.ndarray, size: int, per_class: int
) -> list[np.ndarray]:
    """As many batches as `shuffled` gives, each `per_class` rows of as many classes as fit.

    Every anchor then has a positive (Hermans et al. 2017). Too few classes give more rows of each.
    """
    members = [np.flatnonzero(y == label) for label in np.unique(y)]
    classes = min(size // per_class, len(members))
    each = size // classes
    return [
        np.concatenate(
            [rng.permutation(members[at])[:each] for at in rng.permutation(len(members))[:classes]]
        )
        for _ in range(max(len(y) // size, 1))
    ]


def run_stage(stage: Stage, seed: int, folder: Path | None = None) -> History:
    """Train, keeping a checkpoint in `folder` after each epoch and starting from it if present."""
    trainable = stage.network.trainable_variables
    stage.optimizer.build(trainable)
    weights = stage.network.variables
    state = [*weights, *stage.optimizer.variables]
    checkpoint = folder / f"{stage.name}.checkpoint.npz" if folder else None
    history, best = _restore(checkpoint, state) if checkpoint and checkpoint.exists() else ([], [])

    @tf.function(reduce_retracing=True)
    def step(*batch: Any) -> Any:
        with tf.GradientTape() as tape:
            # The second part is from the regularisers of a user's layers.
            loss = stage.loss(*batch) + sum(stage.network.losses)
        stage.optimizer.apply(tape.gradient(loss, trainable), trainable)
        return loss

    with progress_bar(
        desc=stage.name, total=stage.epochs, initial=len(history), unit="epoch"
    ) as progress:
        while len(history) < stage.epochs and not _stalled(history, stage):
            started = time.perf_counter()
            rng = np.random.default_rng([seed, len(history)])
            batches = progress_bar(
                stage.batches(rng), stage.name, stage.steps, unit="batch", delay=10, leave=False
            )
            loss = float(np.mean([step(*batch) for batch in batches]))
            if not np.isfinite(loss):
                raise SclairError(
                    f"{stage.name}: the loss became {loss}; "
                    "try another --seed, or a lower --learning-rate"
                )
            figures = {"loss": loss, **stage.validate()}
            history.append({**figures, "seconds": time.perf_counter() - started})
            if stage.patience and _since_best(history, stage.monitor) == 0:
                best = [variable.numpy() for variable in weights]
            if checkpoint:
                _save(checkpoint, state, history, best)
            progress.set_postfix(figures, refresh=False)
            progress.update()
    for variable, value in zip(weights, best, strict=False):
        variable.assign(value)
    return history


def _since_best(history: History, monitor: str) -> int:
    sign = -1 if monitor == "val_accuracy" else 1
    return len(history) - 1 - int(np.argmin([sign * epoch[monitor] for epoch in history]))


def _stalled(history: History, stage: Stage) -> bool:
    return bool(
        stage.patience and history and _since_best(history, stage.monitor) >= stage.patience
    )


def _save(path: Path, state: Sequence[Any], history: History, best: list[np.ndarray]) -> None:
    arrays = [variable.numpy() for variable in state] + best
    with atomic.replacing(path) as draft:
        np.savez(draft, *arrays, history=json.dumps(history))


def _restore(path: Path, state: Sequence[Any]) -> tuple[History, list[np.ndarray]]:
    try:
        with np.load(path, allow_pickle=False) as stored:
            arrays = [stored[f"arr_{index}"] for index in range(len(stored) - 1)]
            for variable, value in zip(state, arrays[: len(state)], strict=True):
                variable.assign(value)
            return json.loads(str(stored["history"])), arrays[len(state) :]
    except Exception as error:  # NumPy, zipfile and Keras each have their own kinds
        raise SclairError(f"{path}: is not this run's checkpoint; delete it to restart") from error

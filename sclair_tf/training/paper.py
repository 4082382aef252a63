"""SCLAiR's two recipes: cross-entropy, or a contrastive encoder and then a linear head."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import keras
import numpy as np

from sclair_edge import SclairError
from sclair_tf.data import Letters
from sclair_tf.encoders._own import own_classifier
from sclair_tf.encoders.paper import build_classifier
from sclair_tf.losses import NPairsLoss, SupConLoss
from sclair_tf.training import head
from sclair_tf.training._encoder_file import encoder_file
from sclair_tf.training.loop import (
    Batch,
    History,
    Stage,
    balanced,
    run_stage,
    seed_everything,
    shuffled,
)
from sclair_tf.training.recipe import Recipe
from sclair_tf.training.twin import training_twin

_VALIDATION_SHARE = 0.2
_SLOW_STARTERS = ("lstm", "bilstm")
_WARM_UP_EPOCHS = 3
_CONTRASTIVE = {"supcon": SupConLoss, "npairs": NPairsLoss}


def validation_rows(writers: np.ndarray, seed: int, by_letters: bool = False) -> np.ndarray:
    """A mask of a fifth of the writers; of the letters, if so asked or if there is one writer."""
    groups = np.arange(len(writers)) if by_letters or len(set(writers)) == 1 else writers
    names = np.random.default_rng(seed).permutation(np.unique(groups))
    if len(names) < 2:
        raise SclairError("one letter cannot be split into training and validation; give more")
    return np.isin(groups, names[: max(1, round(_VALIDATION_SHARE * len(names)))])


def train_paper(
    letters: Letters, recipe: Recipe, folder: Path | None = None
) -> tuple[keras.Model, dict[str, History]]:
    """A float32 classifier and the history of each stage. `folder` keeps checkpoints."""
    contrastive = recipe.loss != "ce"
    if contrastive and not recipe.two_stage:
        raise SclairError(f"{recipe.encoder}: trains {recipe.loss} in two stages only; use those")
    seed_everything(recipe.seed)
    if file := encoder_file(recipe.encoder):
        model = own_classifier(file, len(letters.labels), contrastive, **recipe.shape)
        slow_starter = any(isinstance(one, keras.layers.RNN) for one in model._flatten_layers())
    else:
        model = build_classifier(recipe.encoder, len(letters.labels), contrastive, **recipe.shape)
        slow_starter = recipe.encoder in _SLOW_STARTERS
    twin = training_twin(model, recipe.precision)
    x, y = letters.paper, letters.y
    held_out = validation_rows(letters.writers, recipe.seed, recipe.stop_by_letters)
    fit_x, fit_y = x[~held_out], y[~held_out]

    def batches(rng: np.random.Generator) -> Iterator[Batch]:
        if recipe.per_class:
            epoch = balanced(rng, fit_y, recipe.batch, recipe.per_class)
        else:
            epoch = shuffled(rng, len(fit_y), recipe.batch)
        return ((fit_x[rows], fit_y[rows]) for rows in epoch)

    objective = _contrastive if contrastive else _cross_entropy
    network, loss, validate = objective(twin, recipe, x[held_out], y[held_out])
    stage = Stage(
        "encoder" if contrastive else "classifier",
        network,
        keras.optimizers.Adam(recipe.learning_rate),
        loss,
        batches,
        recipe.epochs,
        validate,
        head.PATIENCE,
        monitor="val_loss" if contrastive else "val_accuracy",
    )
    histories = {}
    if recipe.loss == "supcon" and slow_starter:
        histories["warm-up"] = run_stage(_warm_up(stage, recipe), recipe.seed, folder)
    histories[stage.name] = run_stage(stage, recipe.seed, folder)
    model.set_weights(twin.get_weights())
    if contrastive:
        vectors = head.in_blocks(head.head_input(twin))(x)
        start = head.head_weights(model)
        weights, histories["head"] = head.fit_head(start, vectors, y, held_out, recipe)
        head.set_head_weights(model, weights)
    return model, histories


def _warm_up(stage: Stage, recipe: Recipe) -> Stage:
    """A fresh LSTM's last output says next to nothing about the letter, and equation 1 then maps
    all letters to one point for good. The n-pairs loss pushes them apart, so it goes first.
    """
    contrast = NPairsLoss(Recipe.of(recipe.encoder, loss="npairs").temperature)
    return replace(
        stage,
        name="warm-up",
        optimizer=keras.optimizers.Adam(recipe.learning_rate),
        loss=lambda features, labels: contrast(labels, stage.network(features, training=True)),
        epochs=min(_WARM_UP_EPOCHS, recipe.epochs),
        patience=None,
    )


_Objective = tuple[keras.Model, Callable[..., Any], Callable[[], dict[str, float]]]


def _cross_entropy(model: keras.Model, _: Recipe, x: np.ndarray, y: np.ndarray) -> _Objective:
    encode = head.in_blocks(head.head_input(model))
    cross_entropy = keras.losses.SparseCategoricalCrossentropy()

    def loss(features: Any, labels: Any) -> Any:
        return cross_entropy(labels, model(features, training=True)["probabilities"])

    def validate() -> dict[str, float]:
        return head.validation_figures(head.head_logits(head.head_weights(model), encode(x)), y)

    return model, loss, validate


def _contrastive(model: keras.Model, recipe: Recipe, x: np.ndarray, y: np.ndarray) -> _Objective:
    projection = keras.layers.Dense(recipe.projection, activation="relu", name="projection")
    network = keras.Model(model.input, projection(model.output["embedding"]))
    project = head.in_blocks(network)
    contrast = _CONTRASTIVE[recipe.loss](recipe.temperature)
    # The loss depends on who shares a batch, so every epoch is judged on the same mixed ones.
    batches = shuffled(np.random.default_rng(recipe.seed), len(y), recipe.batch)

    def loss(features: Any, labels: Any) -> Any:
        return contrast(labels, network(features, training=True))

    def validate() -> dict[str, float]:
        projected = project(x)
        return {"val_loss": float(np.mean([contrast(y[at], projected[at]) for at in batches]))}

    return network, loss, validate

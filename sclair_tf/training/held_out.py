"""How well a way of training reads takes that it has not learnt from."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import keras
import numpy as np

from sclair_edge.models.description import ModelInfo
from sclair_tf import keras_file
from sclair_tf.data import Letters
from sclair_tf.training.few_takes import FewTakes
from sclair_tf.training.few_takes_recipe import FewTakesRecipe
from sclair_tf.training.recipe import Recipe
from sclair_tf.training.train import train


class HeldOut(NamedTuple):
    """by: "writer" or "take", whichever was held out."""

    right: int
    takes: int
    by: str


def folds_of(letters: Letters, count: int) -> np.ndarray:
    """Each take's fold: by writer if there are several, or else by its place among its label's.

    It is -1 for a take that must always train, since no other fold has its label.
    """
    if len(letters.writer_names) > 1:
        folds = np.unique(letters.writers, return_inverse=True)[1] % count
    else:
        folds = np.zeros(len(letters), int)
        for label in np.unique(letters.y):
            folds[letters.y == label] = np.arange(np.sum(letters.y == label)) % count
    lone = [len(set(folds[letters.y == label])) == 1 for label in range(len(letters.labels))]
    return np.where(np.array(lone)[letters.y], -1, folds)


def on_validation(model: keras.Model, info: ModelInfo, letters: Letters) -> HeldOut:
    right = _rightly_read(model, info.features, letters.relabelled(info.labels))
    return HeldOut(right, len(letters), "writer")


def by_training_again(
    letters: Letters,
    recipe: Recipe | FewTakesRecipe,
    folder: Path,
    background: Sequence[np.ndarray] = (),
) -> HeldOut:
    """A new head is trained without each third in turn; a whole network once, without a fifth.

    folder: keeps the latter's checkpoints.
    """
    heads = None
    if isinstance(recipe, FewTakesRecipe):
        heads = FewTakes(letters.labels, recipe, background)
    folds, right, takes = folds_of(letters, 3 if heads else 5), 0, 0
    for fold in np.unique(folds[folds >= 0])[: None if heads else 1]:
        rest, part = letters[folds != fold], letters[folds == fold]
        model, _ = (
            heads.train(rest) if heads else train(rest, recipe, folder, background=background)
        )
        right, takes = right + _rightly_read(model, recipe.features, part), takes + len(part)
    return HeldOut(right, takes, "writer" if len(letters.writer_names) > 1 else "take")


def _rightly_read(model: keras.Model, features: str, letters: Letters) -> int:
    probabilities = keras_file.predict(model, letters.features(features))["probabilities"]
    return int(np.sum(probabilities.argmax(axis=1) == letters.y))

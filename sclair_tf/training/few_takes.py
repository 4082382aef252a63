"""A model of a few takes: a letter model's encoder, frozen, under a new head.

The encoder has learnt what stays the same from one take to the next, which a few takes cannot
teach. Its vectors are computed once, so that training takes seconds.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import keras
import numpy as np
from keras import layers, ops

from sclair_edge import SclairError
from sclair_edge.features.arm import pad
from sclair_edge.features.sweep import usual_sweep
from sclair_tf import keras_file
from sclair_tf.data import Letters
from sclair_tf.training import cuts, distractors
from sclair_tf.training.augment import augmented_features
from sclair_tf.training.batches import NO_LETTER
from sclair_tf.training.few_takes_recipe import FewTakesRecipe
from sclair_tf.training.head import in_blocks
from sclair_tf.training.loop import (
    Batch,
    History,
    Stage,
    run_stage,
    seed_everything,
    shuffled,
    warmed_cosine,
)

# Chosen on the people of forearm-gestures whose number does not divide by 4.
_OWN, _WRONG_CUTS, _MOVEMENTS, _OTHER_LETTERS = 3000, 1000, 1000, 3000  # examples of each kind
_STITCHED = 150  # takes
_DROPOUT, _WEIGHT_DECAY, _LABEL_SMOOTHING = 0.1, 0.05, 0.02
_BLOCK = 500


class FewTakes:
    """Trains on any part of one set of takes; what does not depend on the part is made once."""

    def __init__(
        self, labels: Sequence[str], recipe: FewTakesRecipe, background: Sequence[np.ndarray] = ()
    ) -> None:
        seed_everything(recipe.seed)
        self._start, info = keras_file.load_model(recipe.start)
        if info.features != recipe.features or "letter_logit" not in self._start.output:
            raise SclairError(f"{recipe.start}: is no compact letter model; start from 'letters'")
        self._recipe, self._background = recipe, background
        self._encoded = self._start.get_layer("letter_logit").input
        self._encode = in_blocks(keras.Model(self._start.input, self._encoded))
        rng = np.random.default_rng(recipe.seed)
        self._others = self._vectors(rng, cuts.of_other_letters(rng, labels, _OTHER_LETTERS))

    def train(
        self, letters: Letters, folder: Path | None = None
    ) -> tuple[keras.Model, dict[str, History]]:
        recipe, classes = self._recipe, len(letters.labels)
        vectors, labels = self._examples(letters)
        keras.utils.set_random_seed(recipe.seed)
        hidden = layers.Dense(recipe.units, activation="relu", name="hidden")
        which = layers.Dense(classes, name="classifier")
        whether = layers.Dense(1, name="letter_logit")
        given = keras.Input(vectors.shape[1:])
        inner = hidden(layers.Dropout(_DROPOUT)(given))
        head = keras.Model(given, [which(inner), whether(inner)])

        def loss(batch: Any, truth: Any) -> Any:
            logits, logit = head(batch, training=True)
            own = ops.cast(truth != NO_LETTER, "float32")
            # Other movement is taught to be all labels alike, so that it is doubly unconvincing.
            share = (own * (1 - _LABEL_SMOOTHING))[:, None]
            wanted = share * ops.one_hot(truth, classes) + (1 - share) / classes
            errors = ops.categorical_crossentropy(wanted, logits, True) * (0.1 + 0.9 * own)
            return ops.mean(errors + ops.binary_crossentropy(own, logit[:, 0], True))

        def batches(rng: np.random.Generator) -> Iterator[Batch]:
            return ((vectors[at], labels[at]) for at in shuffled(rng, len(labels), recipe.batch))

        steps = recipe.epochs * max(len(labels) // recipe.batch, 1)
        rate = warmed_cosine(recipe.learning_rate, steps, steps // 20)
        optimizer = keras.optimizers.AdamW(rate, weight_decay=_WEIGHT_DECAY)
        stage = Stage("new-head", head, optimizer, loss, batches, recipe.epochs)
        history = run_stage(stage, recipe.seed, folder)
        inner = hidden(self._encoded)
        outputs = {
            "probabilities": layers.Softmax(name="probabilities")(which(inner)),
            "embedding": self._start.output["embedding"],
            "letter_logit": whether(inner),
        }
        return keras.Model(self._start.input, outputs, name="compact"), {stage.name: history}

    def _examples(self, letters: Letters) -> tuple[np.ndarray, np.ndarray]:
        rng = np.random.default_rng(self._recipe.seed)
        cut = list(cuts.of_takes(rng, letters, _STITCHED))
        takes = [(letters.signal(row), int(label)) for row, label in enumerate(letters.y)]
        right = [one for one in cut if one[1] != NO_LETTER] or takes
        wrong = [one for one in cut if one[1] == NO_LETTER]
        count = max(_OWN, 40 * len(letters.labels), len(letters)) // 2
        drawn = [
            pool[at % len(pool)]
            for pool, size in ((takes, count), (right, count), (wrong, _WRONG_CUTS))
            for at in (rng.permutation(max(size, len(pool)))[:size] if pool else ())
        ]
        movements = distractors.non_letters(rng, letters, self._background, _MOVEMENTS)
        vectors = self._vectors(rng, [signal for signal, _ in drawn] + movements)
        labels = np.full(len(vectors) + len(self._others), NO_LETTER, np.int32)
        labels[: len(drawn)] = [label for _, label in drawn]
        return np.vstack([vectors, self._others]), labels

    def _vectors(self, rng: np.random.Generator, signals: list[np.ndarray]) -> np.ndarray:
        blocks = (signals[at : at + _BLOCK] for at in range(0, len(signals), _BLOCK))
        vectors = [
            self._encode(augmented_features(rng, *pad(block), cut_off=0)) for block in blocks
        ]
        return np.vstack([np.empty((0, self._encoded.shape[-1]), np.float32), *vectors])


def sweeps_of(letters: Letters) -> dict[str, list[list[float]]]:
    """For `ModelInfo`."""
    sweeps: dict[str, list[list[float]]] = {label: [] for label in letters.labels}
    for writer in letters.writer_names:
        own = letters.of_writers([writer])
        for label in np.unique(own.y):
            takes = [own.signal(row) for row in np.flatnonzero(own.y == label).tolist()]
            sweeps[letters.labels[label]].append(usual_sweep(takes))
    return sweeps

"""Training the compact encoder on augmented arm features."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import keras
import numpy as np
from keras import ops

from sclair_tf import keras_file, losses
from sclair_tf.data import Letters
from sclair_tf.data._pen import PenLetter
from sclair_tf.encoders.compact import compact_classifier
from sclair_tf.training.batches import NO_LETTER, Batches
from sclair_tf.training.loop import History, Stage, run_stage, seed_everything, warmed_cosine
from sclair_tf.training.muon import ConvolutionMuon
from sclair_tf.training.recipe import Recipe

_LABEL_SMOOTHING = 0.05
_HEAD_EPOCHS = 5
_HABIT_SHARPNESS = 6.0


def _optimizer(recipe: Recipe, steps: int) -> keras.optimizers.Optimizer:
    schedule = warmed_cosine(recipe.learning_rate, steps, warmup=steps // 20)
    kind = ConvolutionMuon if recipe.muon else keras.optimizers.AdamW
    return kind(schedule, weight_decay=recipe.weight_decay)


def train_compact(
    letters: Letters,
    recipe: Recipe,
    folder: Path | None = None,
    validation: Letters | None = None,
    background: Sequence[np.ndarray] = (),
    pen: Sequence[PenLetter] = (),
) -> tuple[keras.Model, dict[str, History]]:
    """Runs the full schedule; `validation` only adds to the curves."""
    seed_everything(recipe.seed)
    classes = len(letters.labels)
    model = compact_classifier(classes, recipe.rejection, **recipe.shape)
    head = model.get_layer("classifier")
    batches = Batches(letters, recipe, background, pen)
    lettered = batches.lettered
    outputs = {**model.output, "logits": head.output}
    if recipe.loss != "ce":
        hidden = keras.layers.ReLU()(outputs["embedding"])
        outputs["projection"] = keras.layers.Dense(recipe.projection)(hidden)
    if recipe.habits:
        direction = keras.layers.UnitNormalization()(outputs["embedding"])
        outputs["habit"] = keras.layers.Dense(batches.habits, use_bias=False)(direction)
    network = keras.Model(model.input, outputs)
    contrast = {"supcon": losses.SupConLoss, "npairs": losses.NPairsLoss}.get(recipe.loss)
    cross_entropy = keras.losses.CategoricalCrossentropy(True, _LABEL_SMOOTHING)
    two_stage = recipe.two_stage and contrast is not None

    def classification(labels: Any, logits: Any) -> Any:
        return cross_entropy(ops.one_hot(labels[:lettered], classes), logits[:lettered])

    def encoder_loss(features: Any, labels: Any, habits: Any) -> Any:
        out = network(features, training=True)
        loss = (0.0 if two_stage else 1.0) * classification(labels, out["logits"])
        if contrast:
            loss += contrast(recipe.temperature)(labels[:lettered], out["projection"][:lettered])
        if recipe.habits:
            shares = ops.log_softmax(out["habit"][batches.neat] * _HABIT_SHARPNESS)
            # NO_HABIT becomes a row of zeros, which costs nothing.
            own = ops.sum(ops.one_hot(habits, batches.habits) * shares, axis=1)
            loss -= recipe.habits * ops.mean(own)
        if recipe.rejection:
            is_letter = ops.cast(labels != NO_LETTER, "float32")[:, None]
            errors = ops.binary_crossentropy(is_letter, out["letter_logit"], True)
            loss += ops.mean(errors[batches.neat.start :])
        return loss

    def head_loss(features: Any, labels: Any, habits: Any) -> Any:
        return classification(labels, head(model(features, training=False)["embedding"]))

    held_out = validation and (validation.features("arm"), validation.y)

    def validate() -> dict[str, float]:
        if not held_out:
            return {}
        predicted = keras_file.predict(model, held_out[0])["probabilities"].argmax(axis=1)
        return {"val_accuracy": float(np.mean(predicted == held_out[1]))}

    plan = [("encoder", network, encoder_loss, recipe.epochs)]
    if two_stage:
        alone = keras.Sequential([keras.Input(head.input.shape[1:]), head])
        plan.append(("head", alone, head_loss, _HEAD_EPOCHS))
    histories = {}
    for name, trained, loss, epochs in plan:
        optimizer = _optimizer(recipe, epochs * batches.steps)
        stage = Stage(name, trained, optimizer, loss, batches, epochs, validate)
        histories[name] = run_stage(stage, recipe.seed, folder)
    return model, histories

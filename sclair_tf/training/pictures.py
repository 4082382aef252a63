"""Training ImAiR's two classifiers and AirContour's two recognisers."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import keras
import numpy as np
import tensorflow as tf

from sclair_edge.features.sets import Pictures, picture_set
from sclair_tf._progress import progress_bar
from sclair_tf.data import Letters
from sclair_tf.encoders import aircontour, backbones, imair
from sclair_tf.extras import require
from sclair_tf.training.loop import Batch, History, Stage, run_stage, seed_everything, shuffled
from sclair_tf.training.paper import validation_rows
from sclair_tf.training.recipe import Recipe

PATIENCE = 10
_TREES_AT_ONCE = 10
_Trained = tuple[keras.Model, dict[str, History]]


def train_on_pictures(letters: Letters, recipe: Recipe, folder: Path | None = None) -> _Trained:
    """A float32 classifier and the history of each stage. `folder` keeps checkpoints."""
    if recipe.encoder == "ac-vec":
        return _forest(letters, recipe), {}
    if recipe.encoder == "ac-cnn":
        build = partial(aircontour.contour_cnn, len(letters.labels))
        images = letters.features(recipe.features)
        model, history = _fit("classifier", build, images, letters, recipe, folder)
        return model, {"classifier": history}
    return _two_sensors(letters, recipe, folder)


def _two_sensors(letters: Letters, recipe: Recipe, folder: Path | None) -> _Trained:
    size, weights = recipe.shape["image_size"], recipe.shape["weights"]
    start = backbones.starting_weights(recipe.encoder, size, weights)
    classes, pictures = len(letters.labels), picture_set(recipe.features)
    assert pictures
    build = partial(imair.sensor_classifier, recipe.encoder, size, classes, weights, start)
    classifiers, histories = [], {}
    for sensor, channels in imair.SENSORS.items():
        images = Pictures(letters.paper[..., channels], pictures.draw)
        classifier, histories[sensor] = _fit(sensor, build, images, letters, recipe, folder)
        classifiers.append(classifier)
    return imair.fused(classifiers), histories


def _fit(
    name: str,
    build: Callable[[], keras.Model],
    images: Any,
    letters: Letters,
    recipe: Recipe,
    folder: Path | None,
) -> tuple[keras.Model, History]:
    """Cross-entropy with Adam, drawing each batch when it is needed."""
    seed_everything(recipe.seed)
    network = _in_precision(build, recipe.precision)
    held_out = validation_rows(letters.writers, recipe.seed, recipe.stop_by_letters)
    fitted, judged, y = np.flatnonzero(~held_out), np.flatnonzero(held_out), letters.y
    cross_entropy = keras.losses.SparseCategoricalCrossentropy()

    def probabilities(batch: Any, training: bool = False) -> Any:
        return keras.tree.flatten(network(batch, training=training))[0]

    predict = tf.function(probabilities, reduce_retracing=True)

    def batches(rng: np.random.Generator) -> Iterator[Batch]:
        for rows in shuffled(rng, len(fitted), recipe.batch):
            yield np.asarray(images[fitted[rows]]), y[fitted[rows]]

    def validate() -> dict[str, float]:
        blocks = np.array_split(judged, -(-len(judged) // recipe.batch))
        found = np.concatenate([predict(np.asarray(images[rows])) for rows in blocks])
        return {
            "val_loss": float(cross_entropy(y[judged], found)),
            "val_accuracy": float(np.mean(found.argmax(axis=1) == y[judged])),
        }

    stage = Stage(
        name,
        network,
        keras.optimizers.Adam(recipe.learning_rate),
        lambda batch, labels: cross_entropy(labels, probabilities(batch, training=True)),
        batches,
        recipe.epochs,
        validate,
        PATIENCE,
        monitor="val_accuracy",
        steps=max(len(fitted) // recipe.batch, 1),
    )
    history = run_stage(stage, recipe.seed, folder)
    if recipe.precision == "float32":
        return network, history
    model = build()
    model.set_weights(network.get_weights())
    return model, history


def _in_precision(build: Callable[[], keras.Model], precision: str) -> keras.Model:
    usual = keras.config.dtype_policy()
    keras.config.set_dtype_policy(precision)
    try:
        return build()
    finally:
        keras.config.set_dtype_policy(usual)


def _forest(letters: Letters, recipe: Recipe) -> keras.Model:
    require("train", "ac-vec", "sklearn")
    from sklearn.ensemble import RandomForestClassifier

    vectors, wanted = letters.features(recipe.features), recipe.shape["trees"]
    forest = RandomForestClassifier(random_state=recipe.seed, warm_start=True)
    for grown in progress_bar(range(0, wanted, _TREES_AT_ONCE), "forest"):
        forest.set_params(n_estimators=min(grown + _TREES_AT_ONCE, wanted))
        forest.fit(vectors.reshape(len(vectors), -1), letters.y)
    trees = [estimator.tree_ for estimator in forest.estimators_]
    return aircontour.forest_model(trees, vectors.shape[1:], len(letters.labels))

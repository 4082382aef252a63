"""Writer-wise cross-validation. As a script: five folds of all band writers, seed 0, int8."""

from typing import Any

import numpy as np

from experiments.shipped.compact_runs import ANY_HAND, RESULTS, trained
from sclair_edge.models.model import Model
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf.evaluation import score


def held_out(writers: tuple[str, ...], folds: int) -> list[tuple[str, ...]]:
    return [writers[fold::folds] for fold in range(folds)]


def cross_validated(name: str, folds: int, split: str, **changes: Any) -> dict[str, Any]:
    """Score each writer of `name` with a model that trained on `split` without their fold."""
    letters = data.load(name)
    predicted, groups = np.empty_like(letters.y), held_out(letters.writer_names, folds)
    for writers in groups:
        model = Model(trained(split, without=writers, **changes) / "model.tflite")
        if set(writers) & set(model.info.writers):
            raise RuntimeError(f"a fold of {name} trained on its own test writers")
        rows = np.isin(letters.writers, writers)
        outputs = model.predict(letters[rows].features(model.info.features))
        predicted[rows] = outputs["probabilities"].argmax(axis=1)
    right = predicted == letters.y
    return {
        "data": name,
        "split": split,
        "recipe": model.info.recipe,
        "held_out": groups,
        **score(letters.y, predicted, letters.writers, letters.labels),
        "recovered_accuracy": float(right[letters.recovered].mean()),
        "per_fold": [float(right[np.isin(letters.writers, group)].mean()) for group in groups],
    }


if __name__ == "__main__":
    result = cross_validated("band", 5, "band", **ANY_HAND)
    atomic.write_json(RESULTS / "five_fold.json", result)
    print("all, recovered:", result["accuracy"], result["recovered_accuracy"])

"""Choosing DeepJDOT's weights without the target's labels: reverse validation (Zhong et al. 2010).

An adapted model labels the target, a new model learns from those labels alone, and the source
scores it. A score of confidence would not do, since DeepJDOT's label term raises that directly.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np

from experiments.runner.store import Store, predicted_by
from sclair_tf.adaptation.settings import Adaptation
from sclair_tf.data import Letters
from sclair_tf.training.recipe import Recipe

# (distance, label): from the default's ratio to its reverse, at two strengths.
WEIGHTS = ((0.1, 1.0), (1.0, 1.0), (1.0, 0.1), (0.1, 0.01))


def candidates(settings: Adaptation) -> list[Adaptation]:
    return [replace(settings, distance_weight=far, label_weight=label) for far, label in WEIGHTS]


def reverse_accuracy(
    store: Store, adapted: Path, source: Letters, target: Letters, recipe: Recipe
) -> float:
    """target: counted in the labels of `adapted`. Its own `y` is not read."""
    guessed = replace(target, y=predicted_by(adapted, target))
    learnt = np.array(guessed.labels)[np.unique(guessed.y)]
    if len(learnt) < 2:
        return 0.0
    found = learnt[predicted_by(store.trained(guessed, recipe), source)]
    return float(np.mean(found == np.array(source.labels)[source.y]))

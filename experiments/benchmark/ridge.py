"""The classifier of scikit-learn's `RidgeClassifierCV`, found with far less arithmetic.

That one inverts the covariance and multiplies the features by it again for each penalty. Turned to
the covariance's eigenvectors once, the features make every further penalty nearly free.
"""

from typing import NamedTuple

import numpy as np

PENALTIES = np.logspace(-3, 3, 10)  # as in aeon's MiniRocketClassifier


class Ridge(NamedTuple):
    """The scores of the classes are `features @ weights + bias`."""

    weights: np.ndarray
    bias: np.ndarray
    penalty: float


def fit_ridge(features: np.ndarray, y: np.ndarray, classes: int) -> Ridge:
    """Regress ±1 for each class, with the penalty whose leave-one-out squared error is least."""
    targets = 2 * np.eye(classes)[y] - 1
    middle, usual = features.mean(axis=0, dtype=np.float64), targets.mean(axis=0)
    turned, targets = features - middle, targets - usual
    spreads, directions = np.linalg.eigh(turned.T @ turned)
    turned = turned @ directions
    along = turned.T @ targets

    def error(penalty: float) -> float:
        shrink = 1 / (spreads + penalty)
        leverage = np.einsum("nf,nf,f->n", turned, turned, shrink) + 1 / len(y)
        residuals = targets - turned @ (shrink[:, None] * along)
        return float(np.mean((residuals / (1 - leverage[:, None])) ** 2))

    penalty = min(PENALTIES.tolist(), key=error)
    weights = directions @ (along / (spreads + penalty)[:, None])
    return Ridge(weights, usual - middle @ weights, penalty)

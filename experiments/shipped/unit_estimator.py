"""Fit the network that estimates a z-scored letter's scales, and report its error. Seed 0.

Fitted on band:fit, scored on band:validation, recovered letters only.
"""

import json
import warnings
from pathlib import Path

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import Ridge
from sklearn.neural_network import MLPRegressor

from sclair_edge.motion import geometry
from sclair_edge.system import atomic
from sclair_tf.data import counts, published, sources, units

RIDGE = 30.0
HIDDEN, EPOCHS = (96, 64), 30
# Another device sits otherwise on the wrist, so each letter is also shown tilted. Radians.
TILTS, TILT = 3, (0.3, 0.15, 0.15)
RESULT = Path(__file__).parents[1] / "results" / "unit_estimator.json"


def examples(files: list[Path], tilts: int = 0) -> tuple[np.ndarray, np.ndarray]:
    found = [counts.recover(letter) for path in files for letter in np.load(path)]
    signals = [signal for signal, has_scale, has_zero in found if has_scale and has_zero]
    rng = np.random.default_rng(0)
    signals += [
        (signal.reshape(-1, 3) @ geometry.rotation_matrices(rng.normal(0, TILT))).reshape(-1, 6)
        for signal in signals * tilts
    ]
    clues = [units.clues(units.zscore(signal), units.offsets_of(signal)) for signal in signals]
    return np.array(clues), np.log([signal.std(axis=0) for signal in signals])


def proportion_error(log_errors: np.ndarray) -> float:
    """RMS error of the log ratios within each sensor; the features ignore a common factor."""
    return float(np.sqrt(log_errors.reshape(-1, 2, 3).var(axis=2).mean()))


def fit(clues: np.ndarray, scales: np.ndarray) -> None:
    middle, spread = clues.mean(axis=0), clues.std(axis=0)
    network = MLPRegressor(
        hidden_layer_sizes=HIDDEN, alpha=0.05, batch_size=256, max_iter=EPOCHS, random_state=0
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        network.fit((clues - middle) / spread, scales)
    # The first layer takes over the standardising.
    network.coefs_[0] /= spread[:, None]
    network.intercepts_[0] -= middle @ network.coefs_[0]
    layers = [
        [weights.round(4).tolist(), bias.round(4).tolist()]
        for weights, bias in zip(network.coefs_, network.intercepts_, strict=True)
    ]
    stored = json.dumps({"layers": layers}, separators=(",", ":"))
    atomic.write_bytes(units.WEIGHTS_FILE, f"{stored}\n".encode())


def main() -> None:
    files = {
        f"band/{path.stem[2:]}": path for path in published.writer_files(sources.locate("band"))
    }
    held_out = {*sources.UNSEEN_WRITERS, *sources.VALIDATION_WRITERS}
    fitted = [path for writer, path in files.items() if writer not in held_out]
    clues, scales = examples(fitted, TILTS)
    fit(clues, scales)
    test_clues, truth = examples([files[writer] for writer in sources.VALIDATION_WRITERS])
    guesses = {
        "typical_spread": scales.mean(axis=0),
        "regression": Ridge(RIDGE).fit(clues, scales).predict(test_clues),
        "network": units.log_scales(test_clues),
    }
    errors = {name: proportion_error(guess - truth) for name, guess in guesses.items()}
    result = {"fitted_on": "band:fit", "scored_on": "band:validation", "log_ratio_error": errors}
    atomic.write_json(RESULT, result)
    print(result)


if __name__ == "__main__":
    main()

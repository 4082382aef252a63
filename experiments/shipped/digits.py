"""The model of cut digits, and how far a simulator alone can teach what real hands write."""

from collections.abc import Callable, Sequence
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import numpy as np

from experiments.shipped import recordings
from experiments.shipped.compact_runs import trained_on
from experiments.shipped.parts import measure_parts
from sclair_edge import Recognizer
from sclair_edge.motion import geometry
from sclair_edge.motion.axes import turned
from sclair_edge.motion.resample import RATE
from sclair_edge.stream.symbols import DIGITS
from sclair_tf import data
from sclair_tf.data.letters import Letters, join
from sclair_tf.evaluation import evaluate, open_model
from sclair_tf.simulation import arm
from sclair_tf.simulation.crowd import crowd
from sclair_tf.training.recipe import Recipe

SEED, DRAWN, WRITERS = 0, 260, 20  # takes of each symbol
# As many as the digits, and as much alike: rings, hooks, bars and lone strokes.
STAND_INS = "BGIJOPQSTZ"
_WANTED_WEIGHT = 4  # simulated takes of a wanted symbol for each one of another letter
_LIKE_DIGITS = "GIOSZ"  # the model could tell these from digits only by their being real
_WAITING, _HAND_HELD = 0.25, 0.5
_ASKEW = (0, 0.3, 0.55)  # radians about x, y and z: no axis of a held phone lies along the forearm
RECIPE = Recipe.of(epochs=14, habits=0.0, desk=0.06, simulated=0.0, pen=0.3)


def _waiting(rng: np.random.Generator, signal: np.ndarray) -> np.ndarray:
    """With a hand that shakes too much for its waits before and after to be trimmed away."""
    counts = np.rint(rng.uniform([-0.3, 0], [0.5, 0.8]).clip(0) * len(signal)).astype(int)
    still = signal[[0, -1]] * [1, 1, 1, 0, 0, 0]
    held = np.vstack([np.tile(still[0], (counts[0], 1)), signal, np.tile(still[1], (counts[1], 1))])
    return np.asarray(
        held + arm.tremor(rng, len(held), RATE, 6 * np.abs(signal[:, 3:]).max() ** 0.5)
    )


def _simulated(alphabet: str) -> Letters:
    signals, places = crowd(DRAWN * len(alphabet), SEED, alphabet)
    rng = np.random.default_rng(SEED)
    signals = [_waiting(rng, one) if rng.random() < _WAITING else one for one in signals]
    askew = rng.normal(0, _ASKEW, (len(signals), 3)) * (rng.random((len(signals), 1)) < _HAND_HELD)
    signals = [*map(turned, signals, geometry.rotation_matrices(askew))]
    writers = [f"simulated/{row * WRITERS // len(places)}" for row in range(len(places))]
    return Letters.of("simulated", signals, [alphabet[at] for at in places], writers)


def _taught(name: str, wanted: str, unused: str, real: Sequence[str], *own: str) -> Path:
    """The wanted symbols are simulated. Other letters, real and simulated, teach it real wrists.

    own: sets with real takes of the wanted ones too.
    """

    def takes() -> Letters:
        others = "".join(letter for letter in ascii_uppercase if letter not in unused)
        letters = recordings.training_letters(*real).of_labels(others)
        drawn = _simulated(_WANTED_WEIGHT * wanted + others)
        return join([letters, drawn, *map(recordings.training_letters, own)], name)

    return trained_on(name, RECIPE, takes, kept=wanted)


def held_out() -> Path:
    return _taught("digits", "".join(DIGITS), _LIKE_DIGITS, ["band:fit", "phone"])


def for_shipping() -> Path:
    return _taught("digits-all", "".join(DIGITS), _LIKE_DIGITS, ["band:fit", "phone"], "digits")


def phone_digits() -> dict[str, Any]:
    """Each take alone, as `--single --digits` reads it: its mounting is not given."""
    recognizer, takes = Recognizer(held_out() / "model.tflite"), recordings.digit_takes()
    right = np.array([recognizer.spell([take]).text == digit for digit, take in takes])
    digits = np.array([digit for digit, _ in takes])
    by_digit = {digit: right[digits == digit].mean() for digit in DIGITS}
    return {"takes": len(takes), "right": right.mean(), "by_digit": by_digit}


def stand_ins() -> dict[str, Any]:
    """Ten capitals by the digits' method, on real wrists."""
    model = open_model(_taught("stand-ins", STAND_INS, STAND_INS, ["band:fit"]) / "model.tflite")
    sets = "band:validation", "band:unseen", "noraxon"
    real = {name: data.load(name).of_labels(STAND_INS) for name in sets}
    return {"letters": STAND_INS} | {at: evaluate(*model, real[at])["accuracy"] for at in sets}


CELLS: dict[str, Callable[[], dict[str, Any]]] = {"phone": phone_digits, "stand-ins": stand_ins}

if __name__ == "__main__":
    measure_parts(__doc__, "digits", CELLS, SEED)

"""The model of cut digits, and how far a simulator alone can teach what real hands write."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from experiments.shipped import recordings
from experiments.shipped.compact_runs import RESULTS, trained_on
from sclair_edge import Recognizer
from sclair_edge.stream.symbols import DIGITS
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf.data.letters import Letters, join
from sclair_tf.evaluation import evaluate, open_model
from sclair_tf.simulation.crowd import crowd
from sclair_tf.training.recipe import TINY, Recipe

SEED, DRAWN, WRITERS = 0, 8000, 40
# As many as the digits, and as much alike: rings, hooks, bars and lone strokes.
STAND_INS = "BGIJOPQSTZ"
RECIPE = Recipe(**{**TINY, "epochs": 30, "simulated": 1.0, "desk": 0.05})


def simulated(alphabet: str) -> Letters:
    signals, places = crowd(DRAWN, SEED + 1, alphabet)
    writers = [f"simulated/{row * WRITERS // DRAWN}" for row in range(DRAWN)]
    return Letters.of("simulated", signals, [alphabet[at] for at in places], writers)


def held_out() -> Path:
    return trained_on("digits-simulated", RECIPE, lambda: simulated("".join(DIGITS)))


def for_shipping() -> Path:
    def takes() -> Letters:
        return join([simulated("".join(DIGITS)), recordings.training_letters("digits")], "digits")

    return trained_on("digits-all", RECIPE, takes)


def phone_digits() -> dict[str, Any]:
    """Each take alone, as `--single --digits` reads it: its mounting is not given."""
    recognizer, takes = Recognizer(held_out() / "model.tflite"), recordings.digit_takes()
    right = np.array([recognizer.spell([take]).text == digit for digit, take in takes])
    digits = np.array([digit for digit, _ in takes])
    by_digit = {digit: right[digits == digit].mean() for digit in DIGITS}
    return {"takes": len(takes), "right": right.mean(), "by_digit": by_digit}


def stand_ins() -> dict[str, Any]:
    """Ten capitals by the digits' method, on real wrists."""
    model = open_model(
        trained_on("stand-ins", RECIPE, lambda: simulated(STAND_INS)) / "model.tflite"
    )
    scores: dict[str, Any] = {"letters": STAND_INS}
    for name in ("band:validation", "band:unseen", "noraxon"):
        real = data.load(name)
        own = real[np.isin(np.array(real.labels)[real.y], list(STAND_INS))]
        scores[name] = evaluate(*model, own)["accuracy"]
    return scores


CELLS: dict[str, Callable[[], dict[str, Any]]] = {"phone": phone_digits, "stand-ins": stand_ins}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=CELLS, default=list(CELLS))
    for cell in parser.parse_args().only:
        result = CELLS[cell]()
        atomic.write_json(RESULTS / "digits" / f"{cell}.json", {"seed": SEED, **result})
        print(cell, result, flush=True)

"""Profiles: each writer's first takes are enrolled and the rest are tested. Seed 0.

band:validation, with the model of band:fit, chose the settings. Real gestures are measured in
`experiments.keyboard.gestures`.
"""

import argparse
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from experiments.shipped.compact_runs import RESULTS, as_shipped
from experiments.shipped.profile_search import fit_weights
from experiments.shipped.stream_scores import PAUSES, edit_distance
from sclair_edge import Profile, Recognizer
from sclair_edge.core import Native, floats, lib
from sclair_edge.models.model import Model
from sclair_edge.motion.axes import OUR_AXES
from sclair_edge.profiles.classifier import classifier_fields
from sclair_edge.profiles.mislabelled import stray_takes
from sclair_edge.profiles.profile import Takes, fingerprint, scale_of
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf.simulation.stitch import stitch

SEED = 0
TESTS = {"band:validation": "fit", "band:unseen": "standard", "noraxon": "standard"}
TAKES, USUAL = (1, 2, 3, 5), 3
DRAWS, PAIRS = 10, 5


class Outputs:
    """A model's outputs for every letter. rows: (writers, labels, takes) indices into them."""

    def __init__(self, model: Path, letters: data.Letters) -> None:
        self.model, self.letters, self.labels = Model(model), letters, letters.labels
        self.scale, self._name = scale_of(self.model), fingerprint(self.model)
        outputs = self.model.predict(letters.features(self.model.info.features))
        self.probabilities, self.embeddings = outputs["probabilities"], outputs["embedding"]
        self.right = self.probabilities.argmax(axis=1) == letters.y
        found = [
            [np.flatnonzero((letters.writers == name) & (letters.y == y)) for y in range(26)]
            for name in letters.writer_names
        ]
        fewest = min(len(own) for writer in found for own in writer)
        self.rows = np.array([[own[:fewest] for own in writer] for writer in found])

    def takes(self, rows: Any) -> Takes:
        return Takes.of(self.embeddings[rows], self.probabilities[rows])

    def enrolled(
        self, rows: np.ndarray, count: int, which: Iterable[int] = range(26)
    ) -> dict[str, Takes]:
        return {self.labels[y]: self.takes(rows[y, :count]) for y in which}

    def profile(self, takes: dict[str, Takes]) -> Profile:
        return Profile(self._name, self.scale, OUR_AXES, takes)

    def weighed(self, takes: dict[str, Takes], rows: np.ndarray) -> np.ndarray:
        fields = classifier_fields(self.labels, self.profile(takes))
        return classified(fields, self.probabilities[rows], self.embeddings[rows])


def classified(fields: dict[str, Any], read: np.ndarray, embeddings: np.ndarray) -> np.ndarray:
    """The probabilities that the core gives with a profile, for rows of a model's outputs."""
    profile, out = (
        Native("sclair_profile", fields),
        np.empty((len(read), len(fields["labels"])), "f4"),
    )
    for own, embedding, row in zip(read, embeddings, out, strict=True):
        sizes = {"label_count": len(own), "embedding_size": len(embedding)}
        output = Native(
            "sclair_cut_output", {"probabilities": own, "embedding": embedding, **sizes}
        )
        lib.sclair_profile_classify(profile.pointer, output.pointer, floats(row))
    return out


def compared(outputs: Outputs, trials: list[tuple[dict[str, Takes], np.ndarray]]) -> dict[str, Any]:
    rows = np.concatenate([tested for _, tested in trials])
    right = np.vstack([outputs.weighed(*trial) for trial in trials]).argmax(axis=1)
    return {
        "letters": len(rows),
        "without": outputs.right[rows].mean(),
        "with": np.mean(right == outputs.letters.y[rows]),
    }


def whole_alphabet(outputs: Outputs, count: int) -> dict[str, Any]:
    trials = [(outputs.enrolled(rows, count), rows[:, count:].ravel()) for rows in outputs.rows]
    whole = [(takes, rows[outputs.letters.recovered[rows]]) for takes, rows in trials]
    if not all(len(rows) for _, rows in whole):
        return compared(outputs, trials)
    return compared(outputs, trials) | {"recovered": compared(outputs, whole)}


def some_letters(outputs: Outputs, choices: list[Any]) -> dict[str, Any]:
    own, others = [], []
    for rows in outputs.rows:
        for which in choices:
            takes = outputs.enrolled(rows, USUAL, which)
            own.append((takes, rows[which, USUAL:].ravel()))
            others.append((takes, np.delete(rows, which, axis=0)[:, USUAL:].ravel()))
    return {"enrolled": compared(outputs, own), "others": compared(outputs, others)}


def mislabelled(outputs: Outputs, count: int, rng: np.random.Generator) -> dict[str, Any]:
    """How many takes are pointed out: true ones, and ones swapped for another letter's."""
    true, swapped = [], []
    for rows in outputs.rows:
        for y, label in enumerate(outputs.labels):
            own = rows[y, :count]
            true.append(
                len(stray_takes(outputs.labels, label, outputs.takes(own), outputs.scale)) / count
            )
            other = rng.choice(np.delete(rows, y, axis=0).ravel())
            swapped.append(
                0
                in stray_takes(
                    outputs.labels, label, outputs.takes([other, *own[1:]]), outputs.scale
                )
            )
    return {"of_true_takes": np.mean(true), "of_swapped_takes": np.mean(swapped)}


def in_streams(model: Path, outputs: Outputs, rng: np.random.Generator) -> dict[str, Any]:
    """Stitched streams of each writer's letters."""
    letters, errors = outputs.letters, []

    def recognizer(takes: dict[str, Takes]) -> Recognizer:
        return Recognizer(model, profile=outputs.profile(takes))

    for rows in outputs.rows:
        tested = rows[:, USUAL:].ravel()
        chosen = rng.permutation(tested[letters.recovered[tested]])[:100]
        signals = [letters.signal(row) for row in chosen]
        stream = stitch(signals, rng.uniform(*PAUSES, len(signals)).tolist(), rng)
        truth = [outputs.labels[y] for y in letters.y[chosen]]
        both = Recognizer(model, axes=OUR_AXES), recognizer(outputs.enrolled(rows, USUAL))
        texts = [one.recognize(stream.recording).text for one in both]
        errors.append([edit_distance(truth, text) / len(truth) for text in texts])
    without, with_profile = np.mean(errors, axis=0)
    return {"letter_error_without": without, "letter_error_with": with_profile}


def measure(model: Path, test: str) -> dict[str, Any]:
    outputs, rng = Outputs(model, data.load(test)), np.random.default_rng(SEED)
    d_and_p = [outputs.labels.index(label) for label in "DP"]
    result = {
        "takes": {count: whole_alphabet(outputs, count) for count in TAKES},
        "d_and_p": some_letters(outputs, [d_and_p]),
        "five_at_random": some_letters(outputs, [rng.permutation(26)[:5] for _ in range(DRAWS)]),
        "pointed_out": {count: mislabelled(outputs, count, rng) for count in (1, USUAL)},
    }
    if test.startswith("band"):  # stitching needs measured units
        result["stitched"] = in_streams(model, outputs, rng)
    return result


def fit() -> None:
    """On band:validation, with the whole alphabet or one of the most confused pairs enrolled."""
    outputs = Outputs(as_shipped("fit"), data.load("band:validation"))
    truth, read = outputs.letters.y, outputs.probabilities.argmax(axis=1)
    confused = Counter(
        tuple(sorted(pair)) for pair in zip(truth, read, strict=True) if len({*pair}) > 1
    )
    choices = [(count, [*range(26)]) for count in range(1, USUAL + 1)]
    choices += [(USUAL, [*pair]) for pair, _ in confused.most_common(PAIRS)]
    # Each writer enrols from each three of their takes in turn, and is tested on the others.
    trials = [
        (outputs.enrolled(turned, count, which), turned[which, USUAL:].ravel())
        for rows in outputs.rows
        for turned in (np.roll(rows, first, axis=1) for first in range(0, rows.shape[1], USUAL))
        for count, which in choices
    ]

    def cost() -> float:
        """A letter that was right without the profile counts twice, and each trial the same."""
        return sum(
            np.mean(
                (outputs.weighed(takes, rows).argmax(axis=1) != truth[rows])
                * (1 + outputs.right[rows])
            )
            for takes, rows in trials
        )

    fit_weights(cost, sparse_power=1.4, ridge=1.5, model_weight=1.5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", nargs="*", default=list(TESTS), help=", ".join(TESTS))
    parser.add_argument("--fit", action="store_true", help="first fit the regression's weights")
    args = parser.parse_args()
    if args.fit:
        fit()
    for test in args.tests:
        figures = measure(as_shipped(TESTS[test]), test)
        result = {"test": test, "split": TESTS[test], "seed": SEED, **figures}
        atomic.write_json(RESULTS / "enrolment" / f"{test.replace(':', '-')}.json", result)
        print(result, flush=True)


if __name__ == "__main__":
    main()

"""How a cell is measured: who trains, who adapts and who is scored."""

import json
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from experiments.runner import tuning
from experiments.runner.cell import FOLDS, FORMAT_VERSION, TUNED, Cell, Result
from experiments.runner.store import Store, fingerprint, letters_of, predicted_by
from sclair_edge import SclairError
from sclair_tf.data import Letters
from sclair_tf.evaluation import open_model, sensor_scores
from sclair_tf.training.picture_settings import BACKBONES


@dataclass(frozen=True)
class Job:
    """choices: what `model_path` chose and by which scores, for the result."""

    cell: Cell
    store: Store
    precision: str = "float32"
    choices: Result = field(default_factory=dict, init=False, compare=False)

    def source(self) -> Letters:
        letters = letters_of(self.cell.data)
        return letters.without_writers(self._held_out()) if self.cell.fold else letters

    def target(self) -> Letters:
        """With the labels that the model will have: those of which the source has letters."""
        source = self.source()
        letters = letters_of(self.cell.target or self.cell.data)
        if self.cell.fold:
            letters = letters.of_writers(self._held_out())
        return letters.relabelled([source.labels[at] for at in np.unique(source.y)])

    def model_path(self, unlabelled: Letters) -> Path:
        """Trained on the source and, if the cell has a method, adapted to `unlabelled`."""
        source, recipe = self.source(), self.cell.recipe(self.precision)
        path, settings = self.store.trained(source, recipe), self.cell.adaptation(self.precision)
        if settings is None:
            return path
        adapted = partial(self.store.adapted, path, source, unlabelled)
        if self.cell.method == TUNED:
            scores = {
                one: tuning.reverse_accuracy(self.store, adapted(one), source, unlabelled, recipe)
                for one in tuning.candidates(settings)
            }
            settings = max(scores, key=scores.__getitem__)
            tried = [[one.distance_weight, one.label_weight, at] for one, at in scores.items()]
            self.choices.update(adaptation=asdict(settings), reverse_validation=tried)
        return adapted(settings)

    def _held_out(self) -> tuple[str, ...]:
        fold = str(self.cell.fold)
        if self.cell.protocol == "five-fold":
            return letters_of(self.cell.data).writer_names[int(fold) :: FOLDS]
        return (fold,)


Outcome = tuple[Job, Result | SclairError]


_Scored = tuple[Letters, np.ndarray]


def _as_is(job: Job) -> _Scored:
    target = job.target()
    return target, predicted_by(job.model_path(target), target)


def _supervised(job: Job) -> _Scored:
    """Each target writer is scored by a head that was fine-tuned on all the others."""
    target = job.target()
    predict = _head_tuner(job, job.model_path(target), target)
    predicted = np.empty_like(target.y)
    for writer in target.writer_names:
        rows = target.writers == writer
        predicted[rows] = predict(rows)
    return target, predicted


def _half(job: Job, supervised: bool) -> _Scored:
    """A random half of the target's writers is adapted to, and the other half is scored."""
    target = job.target()
    writers = np.random.default_rng(job.cell.seed).permutation(target.writer_names)
    scored = np.isin(target.writers, writers[: len(writers) // 2])
    path = job.model_path(target[~scored])
    if supervised:
        return target[scored], _head_tuner(job, path, target)(scored)
    return target[scored], predicted_by(path, target[scored])


PROTOCOLS: dict[str, Callable[[Job], _Scored]] = {
    "loso": _as_is,
    "five-fold": _as_is,
    "standard": _as_is,
    "unsupervised": _as_is,
    "supervised": _supervised,
    "half-unsupervised": partial(_half, supervised=False),
    "half-supervised": partial(_half, supervised=True),
}


def _head_tuner(job: Job, path: Path, target: Letters) -> Callable[[np.ndarray], np.ndarray]:
    """From a mask of `target` to its predictions by a head that was fine-tuned on the rest."""
    from sclair_tf.adaptation.finetune import tuned_head
    from sclair_tf.keras_file import load_model
    from sclair_tf.training import head

    model, info = load_model(path)
    vectors = head.in_blocks(head.head_input(model))(target.features(info.features))

    def predict(scored: np.ndarray) -> np.ndarray:
        rest = vectors[~scored], target.y[~scored], target.writers[~scored]
        weights, _ = tuned_head(head.head_weights(model), *rest, job.cell.seed)
        return head.head_logits(weights, vectors[scored]).argmax(axis=1)

    return predict


def fingerprints(cell: Cell) -> dict[str, str]:
    return {name: fingerprint(letters_of(name)) for name in (cell.data, cell.target) if name}


def _check_split(job: Job) -> None:
    cell, writers = job.cell, job.target().writer_names
    if PROTOCOLS[cell.protocol] is not _as_is and len(writers) < 2:
        raise SclairError(f"{cell.target}: has one writer; {cell.protocol} needs two or more")
    # A writer of the source may well come back on another device, as in Tables 5 and 6.
    if cell.protocol == "standard" and (shared := set(writers) & set(job.source().writer_names)):
        raise SclairError(f"{cell.target}: {min(shared)} also trains; split by writer")


def measure(job: Job) -> Result:
    cell, started = job.cell, time.process_time()
    _check_split(job)
    letters, predicted = PROTOCOLS[cell.protocol](job)
    right = predicted == letters.y
    settings = cell.adaptation(job.precision)
    return {
        "format": FORMAT_VERSION,
        "cell": asdict(cell),
        "accuracy": float(right.mean()),
        "writers": {
            name: float(right[letters.writers == name].mean()) for name in letters.writer_names
        },
        **(_per_sensor(job, letters) if cell.encoder in BACKBONES else {}),
        **_curves(job),
        "confusion": _confusion(letters, predicted),
        "recipe": cell.recipe(job.precision).settings(),
        "adaptation": asdict(settings) if settings else None,
        **job.choices,
        "training_writers": len(job.source().writer_names),
        "letters": fingerprints(cell),
        "versions": {name: version(name) for name in ("tensorflow", "keras")},
        "cpu_seconds": round(time.process_time() - started, 1),
    }


def _per_sensor(job: Job, letters: Letters) -> dict[str, Any]:
    predict, info = open_model(job.model_path(letters))
    return sensor_scores(predict(letters.features(info.features)), letters.y)


def _curves(job: Job) -> dict[str, Any]:
    """When training stopped; for pictures, also each epoch's accuracy on validation writers."""
    model = job.store.place(job.source(), job.cell.recipe(job.precision))
    if not (path := model.with_name("curves.json")).exists():  # a forest has no epochs
        return {}
    histories = json.loads(path.read_text())
    epochs = {"epochs": {stage: len(history) for stage, history in histories.items()}}
    if job.cell.encoder not in (*BACKBONES, "ac-cnn"):
        return epochs
    return epochs | {
        "curves": {
            stage: [round(epoch["val_accuracy"], 4) for epoch in history]
            for stage, history in histories.items()
        }
    }


def _confusion(letters: Letters, predicted: np.ndarray) -> dict[str, Any]:
    """Counts by true label, then by predicted label."""
    names = np.array(letters.labels)
    return {
        letters.labels[at]: dict(Counter(names[predicted[letters.y == at]].tolist()).most_common())
        for at in np.unique(letters.y)
    }

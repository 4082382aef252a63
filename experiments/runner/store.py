"""Trained models on disk, so that the cells which share one train it once."""

import hashlib
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from experiments.runner.cell import short_digest
from sclair_tf.adaptation.settings import Adaptation
from sclair_tf.data import Letters, load
from sclair_tf.training._encoder_file import short_name
from sclair_tf.training.recipe import Recipe

letters_of = lru_cache(maxsize=4)(load)


def fingerprint(letters: Letters) -> str:
    """The same for the same letters, wherever they are stored."""
    digest = hashlib.sha256(repr((letters.labels, letters.writer_names)).encode())
    digest.update(letters.y.astype(np.int64).tobytes())
    # Coarse, so that the last bit of another machine's arithmetic hardly ever shows.
    digest.update((letters.paper[:, ::16] > 0).tobytes())
    return digest.hexdigest()[:10]


@dataclass(frozen=True)
class Store:
    folder: Path

    def place(self, letters: Letters, recipe: Recipe) -> Path:
        """Where that model is, or will be."""
        key = short_digest([fingerprint(letters), recipe.settings()])
        return self.folder / f"{short_name(recipe.encoder)}_{recipe.loss}_{key}" / "model.keras"

    def trained(self, letters: Letters, recipe: Recipe) -> Path:
        from sclair_tf.training.train import train

        return _kept(self.place(letters, recipe), lambda folder: train(letters, recipe, folder))

    def adapted(self, start: Path, source: Letters, target: Letters, settings: Adaptation) -> Path:
        from sclair_tf.adaptation.methods import adapt
        from sclair_tf.keras_file import load_model

        def make(folder: Path) -> tuple:
            model, info = load_model(start)
            return model, adapt(model, info, source, target, settings, folder)

        key = short_digest([fingerprint(target), asdict(settings)])
        return _kept(
            self.folder / f"{start.parent.name}_{settings.method}_{key}" / start.name, make
        )


def predicted_by(path: Path, letters: Letters) -> np.ndarray:
    """Indices into the labels of the model at `path`."""
    from sclair_tf.keras_file import load_model, predict

    model, info = load_model(path)
    return predict(model, letters.features(info.features))["probabilities"].argmax(axis=1)


def _kept(path: Path, make: Callable[[Path], tuple]) -> Path:
    from sclair_tf.keras_file import save_model

    if not path.exists():
        model, info = make(path.parent)
        save_model(model, info, path)
        for checkpoint in path.parent.glob("*.checkpoint.npz"):
            checkpoint.unlink(missing_ok=True)
    return path

"""Ordinary .keras archives with one more member, `sclair.json`, that Keras ignores."""

import os
import zipfile
from pathlib import Path

import keras
import numpy as np

from sclair_edge import SclairError
from sclair_edge.models.description import ModelInfo
from sclair_edge.system import atomic

_INFO_MEMBER = "sclair.json"
_MOST_INPUTS = 2**20  # values in a batch, which bounds the memory of image networks


def save_model(model: keras.Model, info: ModelInfo, path: str | os.PathLike[str]) -> None:
    """Save a model whose outputs are a dict with "probabilities" and, usually, "embedding"."""
    with atomic.replacing(path) as draft:
        model.save(draft)
        with zipfile.ZipFile(draft, "a") as archive:
            archive.writestr(_INFO_MEMBER, info.to_json())


def load_model(path: str | os.PathLike[str]) -> tuple[keras.Model, ModelInfo]:
    if not Path(path).is_file():
        raise SclairError(f"{path}: no such file; give the model.keras that 'sclair train' wrote")
    try:
        with zipfile.ZipFile(path) as archive:
            # Weights in any other form could be a pickle.
            archive.getinfo("model.weights.h5")
            described = _INFO_MEMBER in archive.namelist() and archive.read(_INFO_MEMBER)
    except (zipfile.BadZipFile, KeyError) as error:
        raise SclairError(
            f"{path}: is no Keras model, or is cut off; give a model.keras from 'sclair train'"
        ) from error
    if not described:
        raise SclairError(
            f"{path}: does not name its labels and features; "
            "save it with sclair_tf.keras_file.save_model"
        )
    info = ModelInfo.from_json(described, str(path))
    try:
        return keras.saving.load_model(path, compile=False, safe_mode=True), info
    except Exception as error:  # Keras raises many kinds for a damaged archive
        cause = str(error).partition("\n")[0][:120]
        raise SclairError(f"{path}: Keras cannot open it ({cause}); copy it again") from error


def predict(model: keras.Model, features: np.ndarray, batch: int = 256) -> dict[str, np.ndarray]:
    """Every output of a model, by name."""
    batch = min(batch, max(_MOST_INPUTS // int(np.prod(model.input_shape[1:])), 1))
    starts = range(0, len(features), batch)
    blocks = [model(np.asarray(features[at : at + batch]), training=False) for at in starts]
    return {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}

"""Ordinary .keras archives with one more member, `sclair.json`, that Keras ignores."""

import json
import os
import shutil
import tempfile
import zipfile
from pathlib import Path
from typing import Any

import keras
import numpy as np
from packaging.version import Version

from sclair_edge import SclairError
from sclair_edge.models.description import ModelInfo
from sclair_edge.models.model import model_path
from sclair_edge.system import atomic
from sclair_tf import layers  # noqa: F401  (registers them with Keras)
from sclair_tf._user_code import import_file

_INFO_MEMBER = "sclair.json"
_WEIGHTS_MEMBER = "model.weights.h5"  # weights in any other form could be a pickle
_MOST_INPUTS = 2**20  # values in a batch, which bounds the memory of image networks
# Arguments that the oldest Keras in setup.py refuses, with their defaults. Leaving out every
# default would not do: some layers' from_config needs its keys.
_NEWER_DEFAULTS = {
    "input_axes": None,
    "output_axes": None,
    "quantization_config": None,
    "renorm": False,
    "renorm_clipping": None,
    "renorm_momentum": 0.99,
}


def save_model(model: keras.Model, info: ModelInfo, path: str | os.PathLike[str]) -> None:
    """Write a .keras file that also holds `info`, for `load_model` and the commands.

    To be evaluated or exported, the model's outputs must be a dict with "probabilities", (n,
    labels), and usually "embedding", (n, d). Keras opens the file as it does any other.

    >>> save_model(model, ModelInfo(("tick", "cross"), "arm"), "mine.keras")
    """
    with atomic.replacing(path) as draft, tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, "model.keras")
        model.save(plain)
        _copy_for_oldest_keras(plain, draft)
        with zipfile.ZipFile(draft, "a") as archive:
            archive.writestr(_INFO_MEMBER, info.to_json())


def _copy_for_oldest_keras(source: Path, target: Path) -> None:
    with zipfile.ZipFile(source) as archive, zipfile.ZipFile(target, "w") as copy:
        for member in archive.infolist():
            with archive.open(member) as content, copy.open(member, "w") as copied:
                if member.filename == "config.json":
                    config = json.load(content, object_hook=_without_newer_arguments)
                    copied.write(json.dumps(config).encode())
                else:
                    shutil.copyfileobj(content, copied)


def _without_newer_arguments(config: dict[str, Any]) -> dict[str, Any]:
    if "inbound_nodes" in config and str(config.get("module")).startswith("keras.src.ops."):
        # Its operations take no name. The graph refers to the one beside their config.
        config["config"].pop("name", None)
    return {key: value for key, value in config.items() if _NEWER_DEFAULTS.get(key, ...) != value}


def load_model(path: str | os.PathLike[str]) -> tuple[keras.Model, ModelInfo]:
    """Open a file from `save_model`, or a shipped model: "letters", "tiny" or "digits".

    "stream" and "small" read whole sentences: from `stream_features`, (n, frames, 52), to "logits"
    of the labels and CTC's blank for each frame, among other outputs.

    Returns the model, not compiled, and its description. Keras loads it in safe mode.

    >>> model, info = load_model("letters")
    >>> model(letter_features(takes, info.features))["probabilities"]  # (len(takes), 26)
    """
    path = model_path(path, ".keras")
    if not path.is_file():
        raise SclairError(f"{path}: no such file; give the model.keras that 'sclair train' wrote")
    try:
        with zipfile.ZipFile(path) as archive:
            archive.getinfo(_WEIGHTS_MEMBER)
            described = _INFO_MEMBER in archive.namelist() and archive.read(_INFO_MEMBER)
            writer = Version(json.loads(archive.read("metadata.json"))["keras_version"])
    except (zipfile.BadZipFile, KeyError, TypeError, ValueError) as error:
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
        return _load_safely(path), info
    except SclairError:
        raise
    except Exception as error:  # Keras raises many kinds for a damaged archive
        # An unknown layer or argument comes as a TypeError.
        if isinstance(error, TypeError) and writer > Version(keras.__version__):
            raise SclairError(
                f"{path}: was written by Keras {writer} and is too new for {keras.__version__}; "
                f"run: pip install 'keras>={writer}'"
            ) from error
        cause = str(error).partition("\n")[0][:120]
        fix = "copy it again"
        if "Could not locate class" in str(error):
            cause, fix = "a layer is unknown", "set SCLAIR_LAYERS to the .py file that defines it"
        raise SclairError(f"{path}: Keras cannot open it ({cause}); {fix}") from error


def _load_safely(path: Path) -> keras.Model:
    """Runs no code and unpickles nothing that the file holds."""
    with zipfile.ZipFile(path) as archive:
        archive.getinfo(_WEIGHTS_MEMBER)
    if definitions := os.environ.get("SCLAIR_LAYERS"):
        import_file(Path(definitions))
    return keras.saving.load_model(path, compile=False, safe_mode=True)


def predict(model: keras.Model, features: np.ndarray, batch: int = 256) -> dict[str, np.ndarray]:
    """Every output of a model, by name."""
    batch = min(batch, max(_MOST_INPUTS // np.size(features[0]), 1))
    starts = range(0, len(features), batch)
    blocks = [model(np.asarray(features[at : at + batch]), training=False) for at in starts]
    return keras.tree.map_structure(lambda *parts: np.concatenate(parts), *blocks)


def classify(model: keras.Model, features: np.ndarray) -> dict[str, np.ndarray]:
    """The same of a user's model, which must have "probabilities" among them."""
    outputs = predict(model, features)
    if not isinstance(outputs, dict) or "probabilities" not in outputs:
        raise SclairError(
            f"{model.name}: has no output named probabilities; "
            'save keras.Model(inputs, {"probabilities": softmax, "embedding": vector}) in its place'
        )
    return outputs

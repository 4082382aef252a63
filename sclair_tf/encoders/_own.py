"""A user's encoder, from a .keras file or from a function in a Python file."""

import tempfile
import zipfile
from pathlib import Path
from typing import Any

import keras

from sclair_edge import SclairError
from sclair_edge.features.arm import PAPER_LENGTH
from sclair_tf._user_code import blaming, import_file
from sclair_tf.encoders.paper import _with_head
from sclair_tf.keras_file import _load_safely
from sclair_tf.training._encoder_file import EncoderFile, digest_of

_SHAPE = (PAPER_LENGTH, 6)
_WANTED = f"give a keras.Model from letters (n, {PAPER_LENGTH}, 6) to one vector (n, d)"


def own_classifier(file: EncoderFile, classes: int, unit_head: bool, **sizes: Any) -> keras.Model:
    """As `build_classifier`. sizes: keywords for the file's function."""
    if digest_of(file.path) != file.digest:
        raise SclairError(f"{file.path}: has changed since it was named; run the command again")
    encoder = _built(file, sizes) if file.path.suffix == ".py" else _loaded(file.path, sizes)
    outputs = getattr(encoder, "output", None)
    if isinstance(outputs, dict) and "embedding" in outputs:  # a classifier of `sclair train`
        encoder = keras.Model(encoder.input, outputs["embedding"])
    # It stays one layer of the classifier, so the names within it cannot clash with ours.
    encoder.name = "encoder"
    features = keras.Input(_SHAPE, name="features")
    try:
        vector = encoder(features)
    except Exception as error:  # a layer may raise anything
        cause = " ".join(str(error).split())[:160]
        raise SclairError(f"{file.path}: cannot read a letter ({cause}); {_WANTED}") from error
    if not isinstance(vector, keras.KerasTensor) or len(vector.shape) != 2 or not vector.shape[1]:
        found = getattr(vector, "shape", "several outputs")
        raise SclairError(f"{file.path}: gives {found}; {_WANTED}")
    return _reopened(_with_head(features, vector, classes, unit_head, "own"), file.path)


def _built(file: EncoderFile, sizes: dict[str, Any]) -> keras.Layer:
    build = getattr(import_file(file.path), file.function, None)
    if not callable(build) or isinstance(build, keras.Layer):
        raise SclairError(
            f"{file.path}: has no function {file.function}; define one that returns the "
            f"encoder, or name yours as {file.path}:FUNCTION"
        )
    with blaming(file.path):
        encoder = build(**sizes)
    if not isinstance(encoder, keras.Layer):
        raise SclairError(f"{file.path}: {file.function} returns no model; {_WANTED}")
    return encoder


def _loaded(path: Path, sizes: dict[str, Any]) -> keras.Model:
    if sizes:
        raise SclairError(f"{path}: has no {min(sizes)} to set; give a .py file that takes it")
    try:
        return _load_safely(path)
    except SclairError:
        raise
    except (zipfile.BadZipFile, KeyError) as error:
        raise SclairError(f"{path}: is no Keras 3 model; write it with model.save") from error
    except Exception as error:  # Keras raises many kinds
        cause = str(error).partition("\n")[0][:120]
        raise SclairError(
            f"{path}: Keras cannot open it safely ({cause}); give the .py file that builds it"
        ) from error


def _reopened(model: keras.Model, source: Path) -> keras.Model:
    """Finds out now, and not after the training, whether the model can be stored."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            model.save(path := Path(folder, "model.keras"))
            return _load_safely(path)
        except SclairError:
            raise
        except Exception as error:  # Keras raises many kinds
            cause = str(error).strip().partition("\n")[0][:120]
            raise SclairError(
                f"{source}: would not open again once saved ({cause}); make each Lambda a Layer "
                "of that file, and give each Layer a get_config"
            ) from error

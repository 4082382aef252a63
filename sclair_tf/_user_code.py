"""Running a Python file that the user names. A model or a result never causes that."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import ModuleType

import keras

from sclair_edge import SclairError


def import_file(path: Path) -> ModuleType:
    """Also registers the layers that it defines or imports, so that Keras can load them."""
    if not path.is_file():
        raise SclairError(f"{path}: no such file; give the .py file that defines your layers")
    with blaming(path):
        return _executed(path.resolve(), path.read_bytes())


@cache
def _executed(path: Path, source: bytes) -> ModuleType:
    module = ModuleType(f"_sclair_user_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    sys.path.append(str(path.parent))  # for the files beside it
    exec(compile(source, path, "exec"), vars(module))
    for value in vars(module).values():
        if isinstance(value, type) and issubclass(value, keras.Layer):
            stock = value.__module__.startswith("keras.")
            if not stock and keras.saving.get_registered_name(value) == value.__name__:
                keras.saving.register_keras_serializable()(value)
    return module


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Turns any error into one line, with the line of `path` that it came through."""
    try:
        yield
    except SclairError:
        raise
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(path.resolve())]
        place = f"{path}, line {lines[-1]}" if lines else path
        cause = " ".join(str(error).replace("\x1b[1m", "").replace("\x1b[0m", "").split())[:200]
        raise SclairError(f"{place}: {type(error).__name__} ({cause}); correct the file") from error

"""Running a .tflite model on ai-edge-litert or tflite-runtime."""

import importlib
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from sclair_edge.errors import SclairError
from sclair_edge.features.arm import pad
from sclair_edge.features.causal import CAUSAL
from sclair_edge.features.sets import features_of
from sclair_edge.models.description import ModelInfo
from sclair_edge.models.tflite_file import read_info
from sclair_edge.system.shipped import shipped as shipped
from sclair_edge.system.stderr import without_stderr

_SHIPPED = {
    "letters": "letters",
    "tiny": "letters-tiny",
    "digits": "digits",
    "stream": "stream",
    "small": "stream-small",
}
_RUNTIMES = ("ai_edge_litert.interpreter", "tflite_runtime.interpreter")


def model_path(model: str | os.PathLike[str], suffix: str = ".tflite") -> Path:
    """The shipped file for a name such as "stream" or "tiny", unless a file has that name."""
    stem = _SHIPPED.get(str(model))
    return shipped(stem + suffix) if stem and not Path(model).is_file() else Path(model)


def _interpreter(content: bytes) -> Any:
    """From the first runtime that works."""
    problem = "no TFLite interpreter is installed; run: pip install ai-edge-litert"
    for name in _RUNTIMES:
        package = name.partition(".")[0]
        try:
            # A delegate announces itself, and a build for another NumPy prints a page of advice.
            with without_stderr():
                runtime = importlib.import_module(name)
                interpreter = runtime.Interpreter(model_content=content, num_threads=1)
                interpreter.allocate_tensors()
            return interpreter
        except (ImportError, SystemError, AttributeError) as error:
            if not (isinstance(error, ModuleNotFoundError) and error.name in (package, name)):
                problem = (
                    f"{package} does not work here, beside NumPy {np.__version__}; "
                    "run: pip install -U ai-edge-litert, or for tflite-runtime 'numpy<2'"
                )
    raise SclairError(problem)


def decoder_of(output: dict[str, Any]) -> Callable[[np.ndarray], np.ndarray]:
    """From an output tensor's content to the numbers that it stands for."""
    scale, zero = output["quantization"]

    def decode(raw: np.ndarray) -> np.ndarray:
        return (raw.astype(np.float32) - zero) * scale if scale else raw

    if output["dtype"] != np.int8:
        return decode
    # One look-up in place of three array operations. Negative values index from the end.
    return decode(np.arange(256).astype(np.int8)).take


def is_stream_model(path: str | os.PathLike[str] | None) -> bool:
    if path is None or isinstance(path, bytes) or not model_path(path).is_file():
        return False
    return read_info(model_path(path).read_bytes(), os.fspath(path)).features == CAUSAL


def require_cut_letters(info: ModelInfo, source: str | os.PathLike[str]) -> None:
    if info.features == CAUSAL:
        raise SclairError(f"{source}: reads streams, not cut letters; give a letter model here")


class Opened:
    """A .tflite made by `sclair export`, with its interpreter. One thread at a time."""

    def __init__(self, file: str | os.PathLike[str] | bytes) -> None:
        if isinstance(file, bytes):
            self.source, self.content = "model", file
        else:
            path = model_path(file)
            if not path.is_file():
                raise SclairError(f"{path}: no such file; give a .tflite made by 'sclair export'")
            self.source, self.content = str(path), path.read_bytes()
        self.info = read_info(self.content, self.source)
        try:
            self._interpreter = _interpreter(self.content)
            signature = self._interpreter.get_signature_runner()
        except SclairError:
            raise
        except (ValueError, RuntimeError) as error:
            raise SclairError(f"{self.source}: is cut off or damaged; copy it again") from error
        self.inputs, self.outputs = signature.get_input_details(), signature.get_output_details()


class Model(Opened):
    """A model that reads one cut letter at a time; the shipped one by default."""

    def __init__(self, file: str | os.PathLike[str] | bytes | None = None) -> None:
        super().__init__(shipped() if file is None else file)
        require_cut_letters(self.info, self.source)
        (self.input,) = self.inputs.values()
        embedding = self.outputs.get("embedding") or self.outputs["probabilities"]
        self.embedding_size = int(embedding["shape"][-1])
        self._readers = [
            (name, output["index"], int(output["shape"][-1]), decoder_of(output))
            for name, output in self.outputs.items()
        ]

    @property
    def rejects(self) -> bool:
        """Whether it has learnt to tell letters from other movement."""
        return "letter_logit" in self.outputs

    def quantise(self, features: np.ndarray) -> np.ndarray:
        """Features as the input tensor wants them."""
        scale, zero = self.input["quantization"]
        if scale:
            features = np.rint(features / scale)
            features += zero
            features = np.minimum(np.maximum(features, -128), 127)
        return features.astype(self.input["dtype"])

    def predict(self, features: np.ndarray) -> dict[str, np.ndarray]:
        """Every output by name, as floats with a row for each row of `features`."""
        interpreter, count = self._interpreter, len(features)
        outputs = {name: np.empty((count, size), np.float32) for name, _, size, _ in self._readers}
        # `Pictures` are drawn one at a time.
        whole = self.quantise(features) if isinstance(features, np.ndarray) else None
        for row in range(count):
            letter = self.quantise(features[row]) if whole is None else whole[row]
            interpreter.set_tensor(self.input["index"], letter[None])
            interpreter.invoke()
            for name, index, _, decode in self._readers:
                outputs[name][row] = decode(interpreter.get_tensor(index))
        return outputs

    def read(self, signals: Sequence[np.ndarray]) -> dict[str, np.ndarray]:
        """`predict` for letters given as (n, 6) samples at 62 Hz in our axes."""
        return self.predict(features_of(self.info.features, *pad(signals)))

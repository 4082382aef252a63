"""The network as generated C, against TFLite Micro."""

import ctypes
import subprocess

import numpy as np
import pytest

from sclair_edge import SclairError
from sclair_edge.models.model import Model
from sclair_edge.stream.network import StreamModel
from sclair_tf.firmware import micro
from sclair_tf.firmware.bundle import bundle_of


@pytest.mark.skipif(not micro.is_installed(), reason="needs TFLite Micro")
@pytest.mark.parametrize("name", [None, "small"])
def test_it_equals_tflite_micro_to_the_bit(name, tmp_path):
    model, rng = StreamModel(name), np.random.default_rng(0)
    bundle_of(model, name, generated=True).write(tmp_path)
    command = [
        "cc",
        "-std=c99",
        "-O1",
        "-shared",
        "-fPIC",
        *tmp_path.glob("*.c"),
        "-lm",
        "-o",
        "own.so",
    ]
    subprocess.run(command, cwd=tmp_path, check=True)
    invoke, interpreter = ctypes.CDLL(tmp_path / "own.so").sclair_micro_invoke, micro.start(model)
    for highest in rng.choice([-120, -64, 128], 1500):
        given = rng.integers(-128, highest, model.inputs["step"]["shape"], np.int8)
        interpreter.set_input(given, 0)
        interpreter.invoke()
        wanted = b"".join(interpreter.get_output(at).tobytes() for at in range(len(model.outputs)))
        outputs = ctypes.create_string_buffer(len(wanted))
        invoke(None, given.tobytes(), outputs)
        assert outputs.raw == wanted


def test_a_letter_model_is_refused():
    with pytest.raises(SclairError, match="--engine c: runs only a stream model"):
        bundle_of(Model(), "letters", generated=True)

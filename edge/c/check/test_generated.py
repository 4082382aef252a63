"""The networks as generated C, against TFLite Micro and LiteRT."""

import ctypes
import shutil
import subprocess

import numpy as np
import pytest

from experiments.firmware.replay import Watch
from experiments.firmware.sizes import TOOLS
from sclair_edge import SclairError
from sclair_edge.core import cut_of, ffi, floats
from sclair_edge.core.settings import LAPTOP
from sclair_edge.host import Setup
from sclair_edge.models.model import Model, shipped
from sclair_edge.spotting.single import letter_signal
from sclair_tf import simulate
from sclair_tf.firmware import micro
from sclair_tf.firmware._standalone import standalone_source
from sclair_tf.firmware.bundle import bundle_of, library_folder

NO_CORTEX = pytest.mark.skipif(not all(map(shutil.which, TOOLS)), reason="needs the Arm tools")


@pytest.mark.skipif(not micro.is_installed(), reason="needs TFLite Micro")
@pytest.mark.parametrize("cortex", [False, pytest.param(True, marks=NO_CORTEX)])
@pytest.mark.parametrize("name", ["stream", "stream-small"])
def test_it_equals_tflite_micro_to_the_bit(name, cortex, tmp_path):
    watch = Watch(tmp_path, shipped(f"{name}.tflite"), generated=True)
    model, rng = watch.model, np.random.default_rng(0)
    interpreter, shape = micro.start(model), (100, model.inputs["step"]["shape"][-1])
    inputs = [rng.integers(-128, highest, shape, np.int8) for highest in (-120, -64, 128)]
    inputs = np.vstack([*inputs, rng.choice(np.int8([-128, 127]), shape)])
    for given, outputs in zip(inputs, watch.steps(inputs, cortex=cortex)[0], strict=True):
        interpreter.set_input(given[None], 0)
        interpreter.invoke()
        wanted = b"".join(interpreter.get_output(at).tobytes() for at in range(len(model.outputs)))
        assert outputs.tobytes() == wanted


def test_a_standalone_letter_model_reads_as_litert_does(tmp_path):
    model, core = Model(), library_folder()
    (tmp_path / "own.c").write_text(standalone_source(Setup(LAPTOP, model)))
    flags = "-std=c99", "-O1", "-Wall", "-Werror", "-shared", "-fPIC", f"-I{core}/firmware"
    command = ["cc", *flags, f"-I{core}", "own.c", *core.glob("*.c"), "-lm", "-o", "own.so"]
    subprocess.run(command, cwd=tmp_path, check=True)
    address = ctypes.addressof(
        ctypes.c_char.in_dll(ctypes.CDLL(tmp_path / "own.so"), "sclair_standalone")
    )
    for letter in "ADGKPQWZ":
        samples = np.ascontiguousarray(letter_signal(simulate(letter).recording), np.float32)
        wanted = model.read([samples])
        read = {name: np.zeros_like(own[0]) for name, own in wanted.items()}
        outputs = (floats(read[name]) for name in ("probabilities", "embedding", "letter_logit"))
        assert ffi.cast("sclair_config *", address).letters.read(
            ffi.NULL, cut_of(samples), *outputs
        )
        assert read["probabilities"] == pytest.approx(wanted["probabilities"][0], abs=0.05)
        for name in "embedding", "letter_logit":
            step = model.outputs[name]["quantization"][0]
            assert read[name] == pytest.approx(wanted[name][0], abs=3.5 * step)


def test_a_model_with_other_operators_is_refused():
    with pytest.raises(SclairError, match="has a MEAN that cannot be generated"):
        standalone_source(Setup(LAPTOP, Model(shipped("letters-tiny.tflite"))))


def test_a_letter_model_is_refused_in_a_bundle():
    with pytest.raises(SclairError, match="--engine c: runs only a stream model"):
        bundle_of(Model(), "letters", generated=True)

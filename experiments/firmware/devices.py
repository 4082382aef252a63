"""The keyboards of edge/apps: their size, the USB one's work, and word error with their settings.

It installs their tools. The sentence is simulated. Word error is of band writers' letters spliced
into fluent sentences, read by the held-out models in Python.
"""

import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from experiments.firmware import keyboards
from experiments.firmware.replay import Watch
from experiments.fluent import measure, runs
from experiments.shipped.parts import measure_parts
from experiments.shipped.stream_scores import edit_distance
from sclair_edge.core.settings import LAPTOP
from sclair_edge.host import Host, Setup
from sclair_edge.models.model import shipped
from sclair_tf.firmware._devices import device_setup

_BOOT_KEYBOARD = "0904000001030101"  # an interface of class HID, subclass boot, protocol keyboard


def usb() -> dict[str, Any]:
    """The default image, which must first be told to listen, and finds the mounting itself."""
    recording = keyboards.written(f"<pause> {keyboards.SENTENCE}")
    with tempfile.TemporaryDirectory() as folder:
        run = keyboards.emulated(keyboards.sensor_script(Path(folder, "script"), recording))
    image = keyboards.BUILD / "usb" / "keyboard.elf"
    sections = subprocess.check_output(["arm-none-eabi-size", "-A", image], text=True)
    rows = [line.split() for line in sections.splitlines() if line.startswith(".")]
    busy = np.array(run["busy"][0].split(), float)
    return {
        "typed": keyboards.typed(run["report"]),
        "python": keyboards.python_text("usb", keyboards.written(keyboards.SENTENCE)),
        "keyboard_interface": any(_BOOT_KEYBOARD in one for one in run["descriptor"]),
        "lost_samples": int(run["lost"][0]),
        "median_second": float(np.median(busy)),
        "busiest_second": float(busy.max()),
        "flash": image.with_suffix(".bin").stat().st_size,
        "ram": sum(int(size) for _, size, address in rows if int(address) >> 28 == 2),
        "stack": int(run["stack"][0]),
    }


def cortex() -> dict[str, float]:
    """Instructions for each multiply-accumulate of a generated step, on random inputs."""
    figures = {}
    for name in "stream", "stream-small":
        with tempfile.TemporaryDirectory() as folder:
            watch = Watch(Path(folder), shipped(f"{name}.tflite"), generated=True)
            shape = 20, watch.model.inputs["step"]["shape"][-1]
            inputs = np.random.default_rng(measure.SEED).integers(-128, 128, shape, np.int8)
            _, instructions = watch.steps(inputs, cortex=True)
        figures[name] = int(instructions.max()) / watch.bundle.graph.multiply_accumulates
    return figures


def word_error(group: str) -> dict[str, Any]:
    """As the keyboards run: the core's own decoder, and commands on unless it is the default."""
    models = runs.held_out() / "model.tflite", measure.letter_model(group)
    setups = {device: device_setup(device, *models) for device in ("wear", "usb")}
    wear = setups["wear"]
    setups["default"] = Setup(LAPTOP, wear.letters, wear.stream, lexicon=wear.lexicon)
    streams = [written for _, written in measure.streams(group, "fluent")]
    errors, words = dict.fromkeys(setups, 0), sum(len(one.text.split()) for one in streams)
    for name, setup in setups.items():
        print(f"{group}: {name}", flush=True)
        for text, recording, _ in streams:
            host = Host(setup, None, None)
            host.modes.commands = name != "default"
            arrays = recording.time, recording.acc, recording.gyro
            host.push(*(np.ascontiguousarray(own, np.float64) for own in arrays))
            host.flush()
            read = " ".join(word.word for word in host.words()).replace("'", "")
            errors[name] += edit_distance(text.split(), read.split())
    return {"words": words, **{name: count / words for name, count in errors.items()}}


PARTS: dict[str, Callable[[], dict[str, Any]]] = {
    "usb": usb,
    "cortex": cortex,
    "wear": lambda: {"apk": keyboards.built("sclair.apk").stat().st_size},
    **{group: partial(word_error, group) for group in ("validation", "unseen")},
}

if __name__ == "__main__":
    measure_parts(__doc__, "devices", PARTS, measure.SEED)

"""Building the keyboards of edge/apps, running the USB one, and Python with their settings."""

import string
import struct
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

from sclair_edge import Editor, Recognizer, Recording, WordDecoder
from sclair_tf import simulate
from sclair_tf.firmware._devices import LEXICONS
from sclair_tf.firmware.bundle import library_folder

APPS = library_folder().parent / "apps"
BUILD = APPS / "build"
SENTENCE = "SEE YOU NOW <delete> TOMO <enter> AT"
NOMINAL_HZ = 56.05
# By usage on the HID keyboard page.
_KEYS = dict(enumerate(string.ascii_lowercase + "1234567890\n", 4)) | {44: " ", 52: "'", 55: "."}
_BACKSPACE = 42

Printed = dict[str, list[str]]


def built(target: str, *settings: str, folder: Path = BUILD) -> Path:
    """settings: of the Makefile, as in AXES=x,y,z."""
    folder.mkdir(parents=True, exist_ok=True)
    given = f"PYTHON={sys.executable}", f"BUILD={folder}", *settings
    subprocess.run(["make", "--silent", "-C", APPS, *given, folder / target], check=True)
    return folder / target


def printed(command: list[str | Path], given: str = "", separator: str = " ") -> Printed:
    """What follows each line's first word, by that word."""
    output = subprocess.check_output(command, input=given, encoding="utf-8")
    lines = defaultdict(list)
    for line in output.splitlines():
        name, _, value = line.partition(separator)
        lines[name].append(value.replace("\\n", "\n"))
    return lines


def written(text: str, before: float = 1.0, after: float = 4.0) -> Recording:
    """A simulated fluent writer, who is still for so many seconds before and after."""
    own = simulate(text, fluent=True).recording
    time = np.arange(-before, own.duration + after, 0.01)
    acc, gyro = np.hsplit(sampled(own, time), 2)
    return Recording(time + before, acc, gyro)


def sampled(recording: Recording, time: np.ndarray) -> np.ndarray:
    """(n, 6) at so many seconds from its start."""
    columns = np.hstack([recording.acc, recording.gyro]).T
    return np.transpose([np.interp(time + recording.time[0], recording.time, at) for at in columns])


def python_text(device: str, recording: Recording, stream: Path | None = None) -> str:
    """What `Recognizer` and `Editor` write with the device's settings."""
    board, lexicon = device == "usb", LEXICONS[device]
    recognizer = Recognizer(stream, commands=True, attentive=True, firmware=board)
    editor = Editor(WordDecoder(recognizer.labels, lexicon, complete=True))
    editor.write(recognizer.recognize(recording).written)
    return editor.sentences


def sensor_script(
    path: Path, recording: Recording, rate: float = NOMINAL_HZ, silent: tuple[float, float] = (0, 0)
) -> Path:
    """A `mock_script`. silent: the seconds between which the sensor does not answer."""
    rows = sampled(recording, np.arange(0, recording.duration, 0.001)).astype("<f4")
    path.write_bytes(struct.pack("<4d", rate, *silent, len(rows)) + rows.tobytes())
    return path


def emulated(script: Path) -> Printed:
    """Of the image that `make usb` builds by default."""
    files = built("sclair.uf2"), built("mock_sensor.wasm"), script
    return printed(["node", APPS / "check" / "emulate.js", *files])


def typed(reports: list[str], before: str = "") -> str:
    """The text of a computer that had `before`. Each key must be released before the next."""
    text, keys = list(before), [[*map(int, report.split())] for report in reports]
    if len(keys) % 2 or any(released != [0, 0] for released in keys[1::2]):
        raise ValueError("a key stayed down")
    for shift, key in keys[::2]:
        if key == _BACKSPACE:
            text.pop()
        else:
            character = _KEYS.get(key, "\N{REPLACEMENT CHARACTER}")
            text.append(character.upper().replace(".", ">") if shift else character)
    return "".join(text)

"""Building a bundle with edge/c/check/replay.c, and being its model on TFLite Micro."""

import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sclair_edge import Profile, Recognizer
from sclair_edge.models.model import Model
from sclair_tf.firmware import micro
from sclair_tf.firmware.bundle import bundle_of, library_folder, output_tensors

WRAP = 1 << 32  # microseconds
_QEMU = (
    "qemu-system-arm -machine mps2-an386 -display none -serial none -monitor none "
    "-semihosting-config enable=on,target=native -icount shift=6 -kernel"
)


class Stream(NamedTuple):
    """time: whole microseconds from 0. samples: float32 (n, 6). clock: the watch's at time 0."""

    time: np.ndarray
    samples: np.ndarray
    axes: str = "x,y,z"
    clock: int = 0


class Shown(NamedTuple):
    """A model's input, for the `length` samples at 62 Hz before `end` seconds."""

    end: float
    length: int
    features: np.ndarray


class Read(NamedTuple):
    letter: str
    confidence: float
    start: float
    end: float


@dataclass
class Replay:
    """instructions: of each push and the flush, without the model. These and stack: Cortex only."""

    shown: list[Shown] = field(default_factory=list)
    letters: list[Read] = field(default_factory=list)
    instructions: list[int] = field(default_factory=list)
    failures: int = 0
    refused: bool = False
    state_bytes: int = 0
    stack_bytes: int = 0

    @property
    def text(self) -> str:
        return "".join(read.letter for read in self.letters)


class Watch:
    """A model's bundle, written into `folder`."""

    def __init__(self, folder: Path, path: Path, profile: Profile | None = None) -> None:
        self.folder, self.model = folder.resolve(), Model(path)
        self._path, self._profile = path, profile
        self.bundle = bundle_of(self.model, path, profile=profile)
        self.bundle.write(folder)
        self._interpreter = micro.start(self.model, self.bundle.arena // 1024)
        tensors = output_tensors(self.model).values()
        self._positions = [self.bundle.graph.position(tensor["index"]) for tensor in tensors]

    def recognizer(self, axes: str) -> Recognizer:
        """The Python that it mirrors."""
        return Recognizer(self._path, axes=axes, profile=self._profile)

    def build(self, program: str) -> Path:
        target = self.folder / program
        make: list[str | Path] = ["make", "--silent", "--no-print-directory", target]
        subprocess.run(make, cwd=library_folder(), check=True)
        return target

    def replay(
        self, stream: Stream, *, cortex: bool = False, litert: bool = False, failing_runs: int = 0
    ) -> Replay:
        """litert: run the model as Python does, which leaves only the front ends to differ.

        failing_runs: so many of the model's first runs report failure.
        """
        run = self._on_litert if litert else self._on_micro
        rows = np.empty(len(stream.time), [("time", "<u4"), ("sample", "<f4", 6)])
        rows["time"], rows["sample"] = (stream.time + stream.clock) % WRAP, stream.samples
        axes = stream.axes.encode().ljust(32, b"\0")
        (self.folder / "samples.bin").write_bytes(axes + rows.tobytes())
        program = str(self.build("replay.elf" if cortex else "replay"))
        command = [*_QEMU.split(), program] if cortex else [program]
        result, pipe = Replay(), subprocess.PIPE
        with subprocess.Popen(command, cwd=self.folder, stdin=pipe, stdout=pipe) as process:
            assert process.stdin and process.stdout
            for line in process.stdout:
                kind, *words = line.decode().split()
                _note(result, kind, words, stream.clock)
                if kind == "model":
                    succeeded = bytes([len(result.shown) > failing_runs])
                    outputs = run(result.shown[-1].features) + bytes(not self.model.rejects)
                    process.stdin.write(succeeded + outputs)
                    process.stdin.flush()
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        return result

    def _on_micro(self, features: np.ndarray) -> bytes:
        self._interpreter.set_input(features[None], 0)
        self._interpreter.invoke()
        return b"".join(self._interpreter.get_output(at).tobytes() for at in self._positions)

    def _on_litert(self, features: np.ndarray) -> bytes:
        scale, zero = self.model.input["quantization"]
        values = self.model.predict((features[None].astype(int) - zero) * scale)
        outputs = b""
        for name, tensor in output_tensors(self.model).items():
            scale, zero = tensor["quantization"]
            outputs += (np.rint(values[name] / scale) + zero).astype(np.int8).tobytes()
        return outputs


def _note(result: Replay, kind: str, words: list[str], clock: int) -> None:
    def seconds(word: str) -> float:
        return (int(word) - clock) % WRAP / 1e6

    if kind == "model":
        features = np.frombuffer(bytes.fromhex(words[2]), np.int8).reshape(-1, 12)
        result.shown.append(Shown(seconds(words[0]), int(words[1]), features))
    elif kind == "letter":
        label, confidence = bytes.fromhex(words[3]).decode(), int(words[2]) / 1e6
        result.letters.append(Read(label, confidence, seconds(words[0]), seconds(words[1])))
    elif kind == "memory":
        result.state_bytes, result.stack_bytes = map(int, words)
    elif kind == "refused":
        result.refused = True
    else:
        result.instructions.append(int(words[0]))
        result.failures += kind == "failed"

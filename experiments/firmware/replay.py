"""Building a bundle with edge/c/check/replay.c, and being its models on TFLite Micro."""

import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from sclair_edge import Profile, Recognizer
from sclair_edge.models.model import Model, is_stream_model
from sclair_edge.profiles.classifier import classifier_fields, profile_fields
from sclair_edge.stream.network import StreamModel
from sclair_edge.text.lexicon import open_lexicon
from sclair_tf.firmware import micro
from sclair_tf.firmware.bundle import AUTO, bundle_of, library_folder, output_tensors
from sclair_tf.firmware.network import Network

WRAP = 1 << 32  # microseconds
_QEMU = (
    "qemu-system-arm -machine mps2-an386 -display none -serial none -monitor none "
    "-semihosting-config enable=on,target=native -icount shift=6 -kernel"
)


class Stream(NamedTuple):
    """time: whole microseconds from 0. samples: float32 (n, 6). clock: the watch's at time 0.

    The others are what the library is told.
    """

    time: np.ndarray
    samples: np.ndarray
    axes: str = "x,y,z"
    clock: int = 0
    commands: bool = False
    digits: bool = False


class Read(NamedTuple):
    letter: str
    confidence: float
    start: float
    end: float


@dataclass
class Replay:
    """instructions: of each push and the flush, without an interpreter.

    Those and the stack are measured only on the Cortex.

    cuts: the runs of the letter model. events: the core's tokens, revisions and final words.
    steps: for each step of the stream model, the number of its push. words: each with the same.
    """

    cuts: int = 0
    events: list[tuple[str, Read]] = field(default_factory=list)
    steps: list[int] = field(default_factory=list)
    letters: list[Read] = field(default_factory=list)
    words: list[tuple[int, str]] = field(default_factory=list)
    instructions: list[int] = field(default_factory=list)
    failures: int = 0
    refused: bool = False
    found: str | None = None
    state_bytes: int = 0
    stack_bytes: int = 0

    @property
    def text(self) -> str:
        return "".join(read.letter for read in self.letters)

    @property
    def steps_by_push(self) -> np.ndarray:
        """The last is the flush."""
        return np.bincount(self.steps, minlength=len(self.instructions))


class _Engine:
    """Answers the library's callback for one model."""

    def __init__(self, network: Network) -> None:
        self._model = model = network.model
        self._micro = micro.start(model, network.arena / 1024)
        self.shape = next(iter(model.inputs.values()))["shape"]
        self._places, self._padding = [*range(len(model.outputs))], b""
        if isinstance(model, Model):
            tensors = output_tensors(model).values()
            self._places = [network.graph.position(tensor["index"]) for tensor in tensors]
            self._padding = bytes(not model.rejects)

    def answer(self, given: np.ndarray, litert: bool) -> bytes:
        model = self._model
        if not litert:
            self._micro.set_input(given, 0)
            self._micro.invoke()
            outputs = [self._micro.get_output(at) for at in self._places]
        elif isinstance(model, StreamModel):
            outputs = [model.run(given[0])]
        else:
            assert isinstance(model, Model)
            scale, zero = model.input["quantization"]
            values, outputs = model.predict((given.astype(int) - zero) * scale), []
            for name, tensor in output_tensors(model).items():
                scale, zero = tensor["quantization"]
                outputs.append((np.rint(values[name] / scale) + zero).astype(np.int8))
        return b"".join(output.tobytes() for output in outputs) + self._padding


class Watch:
    """A model's bundle, written into `folder`."""

    def __init__(
        self,
        folder: Path,
        path: Path,
        profile: Profile | None = None,
        lexicon: Path | str | None = None,
        generated: bool = False,
    ) -> None:
        self.folder, self.fluent = folder.resolve(), is_stream_model(path)
        self.model = StreamModel(path) if self.fluent else Model(path)
        self._path, self._profile, self.lexicon = path, profile, lexicon
        table = open_lexicon(self.model.info.labels, lexicon) if lexicon else None
        self.bundle = bundle_of(
            self.model, path, profile=profile, lexicon=table, generated=generated
        )
        self.bundle.write(folder)
        fit = profile_fields if self.fluent else classifier_fields
        fields = fit(self.model.info.labels, profile) if profile else {}
        self.profile_bytes = 4 * sum(
            own.size for own in fields.values() if isinstance(own, np.ndarray)
        )
        self._engines = {
            "step" if isinstance(one.model, StreamModel) else "model": _Engine(one)
            for one in self.bundle.networks
        }

    def recognizer(self, stream: Stream) -> Recognizer:
        """Python with the same settings."""
        return Recognizer(
            self._path,
            axes=None if stream.axes == AUTO else stream.axes,
            profile=self._profile,
            commands=stream.commands,
            digits=stream.digits,
            firmware=True,
            words=self.lexicon or False,
            revisions=True,
        )

    def build(self, program: str) -> Path:
        target = self.folder / program
        make: list[str | Path] = ["make", "--silent", "--no-print-directory", target]
        subprocess.run(make, cwd=library_folder(), check=True)
        return target

    def steps(self, inputs: np.ndarray, *, cortex: bool = False) -> tuple[np.ndarray, np.ndarray]:
        """The generated network's outputs for each int8 row, and its instructions on the Cortex."""
        (self.folder / "inputs.bin").write_bytes(inputs.tobytes())
        subprocess.run(self._command("step", cortex), cwd=self.folder, check=True)
        rows = np.fromfile(self.folder / "outputs.bin", np.int8).reshape(len(inputs), -1)
        return rows[:, 4:], rows[:, :4].copy().view("<u4").ravel()

    def _command(self, program: str, cortex: bool) -> list[str]:
        built = str(self.build(f"{program}.elf" if cortex else program))
        return [*_QEMU.split(), built] if cortex else [built]

    def replay(
        self, stream: Stream, *, cortex: bool = False, litert: bool = False, failing_runs: int = 0
    ) -> Replay:
        """litert: run the model as Python does, which leaves only the front ends to differ.

        failing_runs: so many of the model's first runs report failure.
        """
        rows = np.empty(len(stream.time), [("time", "<u4"), ("sample", "<f4", 6)])
        rows["time"], rows["sample"] = (stream.time + stream.clock) % WRAP, stream.samples
        head = stream.axes.encode().ljust(30, b"\0") + bytes([stream.commands, stream.digits])
        (self.folder / "samples.bin").write_bytes(head + rows.tobytes())
        command = self._command("replay", cortex)
        result, pipe = Replay(), subprocess.PIPE
        with subprocess.Popen(command, cwd=self.folder, stdin=pipe, stdout=pipe) as process:
            assert process.stdin and process.stdout
            for line in process.stdout:
                kind, *words = line.decode().split()
                engine = self._engines.get(kind)
                given = _read(process.stdout, engine.shape) if engine else np.empty(0)
                _note(result, kind, words, stream.clock)
                if engine:
                    succeeded = result.cuts + len(result.steps) > failing_runs
                    process.stdin.write(bytes([succeeded]) + engine.answer(given, litert))
                    process.stdin.flush()
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        return result


def _read(pipe: IO[bytes], shape: np.ndarray) -> np.ndarray:
    return np.frombuffer(pipe.read(shape.prod()), np.int8).reshape(shape)


def _note(result: Replay, kind: str, words: list[str], clock: int) -> None:
    def read(origin: int = 0) -> Read:
        start, end = ((int(word) - origin) % WRAP / 1e6 for word in words[:2])
        confidence = float(np.uint32(words[2]).view(np.float32))
        return Read(bytes.fromhex(words[3][1:]).decode(), confidence, start, end)

    if kind in ("spent", "failed"):
        result.instructions.append(int(words[0]))
        result.failures += kind == "failed"
    elif kind in ("step", "ran"):
        result.steps.append(len(result.instructions))
    elif kind == "model":
        result.cuts += 1
    elif kind == "letter":
        result.letters.append(read(clock))
    elif kind in ("token", "revision", "final"):
        result.events.append((kind, read()))
    elif kind == "word":
        result.words.append((len(result.instructions) - 1, read().letter))
    elif kind == "memory":
        result.state_bytes, result.stack_bytes = map(int, words)
    elif kind == "found":
        (result.found,) = words
    else:
        result.refused = True

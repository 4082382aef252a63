"""A C program written against release 268d622 reads as it did, with LiteRT as its engine."""

import shutil
import subprocess
from collections import defaultdict
from functools import cache

import numpy as np
import pytest
from ai_edge_litert.interpreter import Interpreter

from sclair_edge import Recognizer
from sclair_tf import simulate
from tests.released.probes import LATER_FILES, sclair

pytestmark = pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
EXPORTS = {
    "default": [],
    "small": ["small", "--lexicon", LATER_FILES.with_name("words.txt")],
    "profile": ["--profile", LATER_FILES / "recordings" / "ann.profile"],
    "own stream model": [LATER_FILES / "stream.tflite", "--axes=x,y,z"],
    "letter model": ["letters", "--axes=x,y,z"],
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Gives what the program printed for a recording, by each line's first word."""

    @cache
    def build(bundle):
        folder = tmp_path_factory.mktemp("firmware")
        sclair("export", *EXPORTS[bundle], "--firmware", folder)
        sources = [LATER_FILES.with_name("firmware.c"), *folder.glob("sclair*.c")]
        flags = ["-std=c99", "-Werror", "-I", folder, "-lm", "-o", folder / "firmware"]
        subprocess.run(["cc", *sources, *flags], check=True)
        return folder / "firmware"

    def run(bundle, recording, axes="", commands=0, digits=0, failing_run=0):
        samples = build(bundle).with_name("samples.txt")
        np.savetxt(samples, np.column_stack([recording.time, recording.acc, recording.gyro]))
        command = map(str, [build(bundle), samples, axes, commands, digits, failing_run])
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as program:
            printed = _serve(program)
        assert program.returncode == 0
        return printed

    return run


def _serve(program):
    engines, printed = {}, defaultdict(list)
    for line in program.stdout:
        kind, rest = line.decode().rstrip().split(" ", 1)
        name, _, value = rest.partition(" ")
        if kind == "model":
            engines[name] = Interpreter(model_content=bytes.fromhex(value))
            engines[name].allocate_tensors()
        elif kind == "run":
            engine = engines[name]
            (tensor,) = engine.get_input_details()
            given = np.frombuffer(bytes.fromhex(value), np.int8).reshape(tensor["shape"])
            engine.set_tensor(tensor["index"], given)
            engine.invoke()
        elif kind == "output":
            output = engine.get_tensor(engine.get_output_details()[int(name)]["index"])
            assert output.nbytes == int(value)
            program.stdin.write(output.tobytes())
            program.stdin.flush()
        else:
            printed[kind].append(rest)
    return printed


@pytest.mark.parametrize("bundle", EXPORTS)
def test_letters_come_on_the_callers_clock(run, bundle):
    written = simulate("HELLO")
    printed = run(bundle, written.recording, "x,y,z")
    assert "".join(printed["letter"]) == "HELLO"
    for middle, (_, start, end) in zip(printed["middle"], written.spans, strict=True):
        assert start < float(middle) < end
    assert bundle == "small" or not printed["word"]


@pytest.mark.parametrize("bundle", ["default", "profile"])
def test_fluent_writing_is_read(run, bundle):
    printed = run(bundle, simulate("HELLO WORLD", fluent=True).recording, "x,y,z")
    assert "".join(printed["letter"]) == "HELLOWORLD"


def test_a_callback_that_copies_two_tensors_gives_the_shipped_model_all_that_it_needs(run):
    recording = simulate("BRING THE KEYS", fluent=True).recording
    python = Recognizer(axes="x,y,z", firmware=True)
    pushed = python.push(recording.time, recording.acc, recording.gyro) + python.flush()
    assert run("default", recording, "x,y,z")["letter"] == [one.letter for one in pushed]


def test_the_mounting_that_was_found_serves_next_time(run):
    recording = simulate("HELLO WORLD").recording.remounted("y,-x,z")
    printed = run("default", recording)
    assert "".join(printed["letter"]).endswith("ELLOWORLD")
    assert "".join(run("default", recording, *printed["axes"])["letter"]) == "HELLOWORLD"


def test_words_come_from_the_lexicon(run):
    recording = simulate("LIGHTS ON QWXZKJQ STOP", fluent=True).recording
    assert run("small", recording, "x,y,z")["word"] == ["LIGHTS ON", "?", "STOP"]


def test_commands_and_digits_come_as_letters(run):
    recording = simulate("WE <delete> NO <enter> UP <digits> 42 <pause> 7").recording
    read = run("default", recording, "x,y,z", commands=1)["letter"]
    assert " ".join(read) == "W E delete N O enter U P digits 4 2 pause"
    assert run("default", simulate("2038").recording, "x,y,z", digits=1)["letter"] == list("2038")


def test_a_profile_brings_its_gesture(run):
    printed = run("profile", simulate("GO 8 HOME", seed=9).recording)
    assert " ".join(printed["letter"]) == "G O eight H O M E"


def test_pushing_goes_on_after_the_engine_fails(run):
    printed = run("default", simulate("HELLO WORLD").recording, "x,y,z", failing_run=3)
    assert printed["failure"] == ["once"]
    assert "".join(printed["letter"]).endswith("WORLD")

"""Every kind of bundle against stand-ins for TFLite Micro and Arduino, and built with CMake."""

import shutil
import subprocess
from pathlib import Path
from string import ascii_uppercase

import numpy as np
import pytest

from experiments.firmware import stand_in, streams
from experiments.fluent.runs import released_held_out
from sclair_edge import Profile
from sclair_edge.models.model import Model, is_stream_model, shipped
from sclair_edge.stream.network import StreamModel
from sclair_edge.text.lexicon import open_lexicon
from sclair_tf.firmware.bundle import bundle_of
from sclair_tf.firmware.model_files import resolver_method

RELEASED = Path(__file__).parents[3] / "tests" / "released" / "files"
MODELS = [*sorted(shipped().parent.rglob("*.tflite")), RELEASED / "model.tflite"]
pytestmark = pytest.mark.skipif(not shutil.which("g++"), reason="needs g++")


def test_operators_have_the_names_of_tflite_micro_s_methods():
    operators = ["CONV_2D", "DEPTHWISE_CONV_2D", "FULLY_CONNECTED", "MEAN", "SPLIT_V", "ADD"]
    methods = "AddConv2D AddDepthwiseConv2D AddFullyConnected AddMean AddSplitV AddAdd"
    assert list(map(resolver_method, operators)) == methods.split()


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_the_callback_and_the_sketch_fit_the_bundle(path, tmp_path):
    model = StreamModel(path) if is_stream_model(path) else Model(path)
    stand_in.check_syntax(bundle_of(model, path), tmp_path)


@pytest.mark.skipif(not shutil.which("cmake"), reason="needs cmake")
@pytest.mark.parametrize("extra", ["lexicon", "profile"])
def test_the_sketch_builds_with_cmake_and_prints_what_the_interpreter_answers(extra, tmp_path):
    (tmp_path / "words.txt").write_text("B\nA\n")
    extras = {
        "lexicon": open_lexicon(ascii_uppercase, tmp_path / "words.txt"),
        "profile": Profile.load(RELEASED / "ann.profile"),
    }
    model = StreamModel(released_held_out() / "model.tflite")  # the stand-in has no later output
    bundle = bundle_of(model, "small", "x,y,z", **{extra: extras[extra]})
    stream = streams.joined(streams.written("HELLO"), streams.still(8), 0.02)
    units = np.repeat([9.80665, np.pi / 180], 3) * np.tile([-1, 1, 1], 2)
    rows = np.column_stack([stream.time / 1e6, stream.samples / units])
    text = "\n".join(" ".join(map(str, row)) for row in rows)
    done = subprocess.run(
        [stand_in.sketch(bundle, tmp_path)], input=text, text=True, capture_output=True, check=True
    )
    if extra == "lexicon":  # so many Bs may be taken for one unlisted word
        assert done.stdout.endswith(" ") and set(done.stdout.split()) <= {"B", "?"}
    else:
        assert set(done.stdout) == {"B"}
    assert done.stderr.count("a model ran") == len(bundle.networks)


def test_the_least_arena_is_one_in_which_the_model_starts(tmp_path):
    bundle = bundle_of(StreamModel("small"), "small")
    kept, least = map(int, stand_in.arena_sizes(bundle, tmp_path).split())
    assert kept == 6952 and 8400 <= least < 8400 + 64  # the stand-in's needs
    assert stand_in.arena_sizes(bundle, tmp_path / "least", least).split()[0] == "6952"
    assert stand_in.arena_sizes(bundle, tmp_path / "kept", kept).split()[0] == "0"

"""`sclair export --firmware`. What the C computes is checked by `make -C edge/c check`."""

import ctypes
import re
import shutil
import subprocess
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sclair_edge import SclairError, enroll
from sclair_edge.models.model import Model, shipped
from sclair_tf.firmware import bundle, c_text, micro
from sclair_tf.firmware.graph import Graph

needs_gcc = pytest.mark.skipif(not shutil.which("gcc"), reason="needs gcc")
needs_micro = pytest.mark.skipif(not micro.is_installed(), reason="needs tflite-micro")


def loaded(folder):
    library = folder / "library.so"
    flags = ["-std=c99", "-pedantic", "-Wall", "-Werror", "-shared", "-fPIC"]
    subprocess.run(["gcc", *flags, *folder.glob("*.c"), "-lm", "-o", library], check=True)
    return ctypes.CDLL(str(library))


def defined(folder, name):
    return re.search(f"#define SCLAIR_{name} (.*)", (folder / "sclair_model.h").read_text())[1]


@needs_gcc
def test_own_gestures_go_from_keras_to_an_aligned_array(own_run, own_folder, sclair, tmp_path):
    lite, folder = tmp_path / "m.tflite", tmp_path / "watch"
    status, _, err = sclair(
        "export", own_run / "model.keras", "--data", own_folder, "-o", lite, "--firmware", folder
    )
    assert (status, err) == (0, "")
    library, content = loaded(folder), lite.read_bytes()
    array = (ctypes.c_char * len(content)).in_dll(library, "sclair_model")
    assert (array.raw, ctypes.addressof(array) % 16) == (content, 0)
    labels = (ctypes.c_char_p * 3).in_dll(library, "sclair_labels")
    assert list(labels) == [b"corner", b"ring", b"zigzag"]


@needs_gcc
@settings(max_examples=5)
@given(st.lists(st.text(st.characters(min_codepoint=1, codec="utf-8")), min_size=30, max_size=30))
def test_any_label_stays_text(tmp_path_factory, labels):
    labels = [*labels, '"};int x;/*', "??/", "a\\", "\n#error", "é1", "*/"]
    folder = tmp_path_factory.mktemp("labels")
    (folder / "labels.c").write_text(f"const char *labels[] = {c_text.literal(labels)};\n")
    stored = (ctypes.c_char_p * len(labels)).in_dll(loaded(folder), "labels")
    assert [label.decode() for label in stored] == labels


@needs_gcc
def test_a_lexicon_stays_data_and_what_cannot_be_written_is_named(sclair, tmp_path):
    (tmp_path / "words.txt").write_text("señor's café\nlights on\n*/ int x /*\n", "utf-8")
    status, out, err = sclair(
        "export", "small", "--firmware", tmp_path / "w", "--lexicon", tmp_path / "words.txt"
    )
    assert (status, "words      2\n" in out) == (0, True)
    assert "left out 1" in err and "INT X" in err
    words = list((ctypes.c_char_p * 2).in_dll(loaded(tmp_path / "w"), "sclair_words"))
    assert words == [b"LIGHTS ON", "SEÑOR'S CAFÉ".encode()]


def test_the_mounting_is_the_given_one_or_else_the_profiles(own_folder, sclair, tmp_path):
    enroll(own_folder / "writer0", axes="y,-x,z").save(tmp_path / "me")
    for arguments, axes, labels in [
        ([], "auto", 26),
        (["letters"], "x,y,z", 26),
        (["small", "--axes=y,x,z"], "y,x,z", 26),
        (["--profile", tmp_path / "me"], "y,-x,z", 29),
        ([shipped(), "--profile", tmp_path / "me", "--axes", "-Y, +x, z"], "-y,x,z", 29),
    ]:
        assert sclair("export", *arguments, "--firmware", tmp_path / "w")[0] == 0
        assert defined(tmp_path / "w", "AXES") == f'"{axes}"'
        assert defined(tmp_path / "w", "LABELS") == str(labels)


def test_a_profile_of_digits_cannot_go_with_the_stream_model(own_folder, sclair, tmp_path):
    enroll(own_folder / "writer0", model="digits", axes="x,y,z").save(tmp_path / "me")
    status, _, err = sclair("export", "--firmware", tmp_path / "w", "--profile", tmp_path / "me")
    assert (status, "is for other labels" in err, (tmp_path / "w").exists()) == (1, True, False)


def test_exporting_again_keeps_only_a_users_own_build_files(sclair, tmp_path):
    assert sclair("export", "tiny", "--firmware", tmp_path)[2] == ""
    assert sclair("export", "tiny", "--firmware", tmp_path)[2] == ""
    (tmp_path / "CMakeLists.txt").write_text("mine")
    status, _, err = sclair("export", "tiny", "--firmware", tmp_path, "--threshold", 0.75)
    assert (status, err.count("\n"), "CMakeLists.txt: is your own" in err) == (0, 1, True)
    assert (tmp_path / "CMakeLists.txt").read_text() == "mine"
    assert ".least_belief = 0.75f" in (tmp_path / "sclair_model.c").read_text()


@needs_gcc
def test_exporting_over_an_earlier_release_s_bundle_leaves_one_that_builds(sclair, tmp_path):
    (tmp_path / "sclair_model.h").write_text("")
    (tmp_path / "sclair_fluent.c").write_text('#include "sclair_fluent.h"\n')
    assert sclair("export", "small", "--firmware", tmp_path)[0] == 0
    assert loaded(tmp_path).sclair_push


@needs_micro
@pytest.mark.parametrize(
    "path", sorted(shipped().parent.glob("letters*.tflite")), ids=lambda p: p.stem
)
def test_the_arena_is_the_least_that_works_and_the_estimate_is_safe(path):
    model = Model(path)
    arena = bundle.bundle_of(model, path).arena
    assert micro.start(model, arena // 1024)
    assert not micro.start(model, arena // 1024 - 1)
    assert arena <= Graph(model.content).estimated_arena <= 1.5 * arena


def test_an_arena_that_was_not_measured_says_so(sclair, tmp_path, monkeypatch):
    monkeypatch.setattr(micro, "is_installed", lambda: False)
    assert "estimated" in sclair("export", "--firmware", tmp_path)[1]
    assert "estimated, not measured" in (tmp_path / "sclair_model.h").read_text()


def test_multiply_accumulates_match_the_keras_layers(own_run):
    from sclair_tf.keras_file import load_model

    layers = [
        layer for layer in load_model(own_run / "model.keras")[0].layers if hasattr(layer, "kernel")
    ]
    places = [layer.output.shape[2] if len(layer.output.shape) == 4 else 1 for layer in layers]
    expected = sum(layer.kernel.numpy().size * n for layer, n in zip(layers, places, strict=True))
    assert Graph((own_run / "model.tflite").read_bytes()).multiply_accumulates == expected


@pytest.mark.parametrize("features", ["paper", "gadf-32"])
def test_other_features_are_refused(features):
    model = Model()
    model.info = replace(model.info, features=features)
    with pytest.raises(SclairError, match=f"m.tflite: reads {features} features, and the firmware"):
        bundle.bundle_of(model, "m.tflite")


def test_a_float_model_and_another_models_profile_are_refused(
    own_run, own_folder, sclair, tmp_path
):
    lite, profile = tmp_path / "float.tflite", tmp_path / "me"
    sclair(
        "export", own_run / "model.keras", "--data", own_folder, "-o", lite, "--precision=float16"
    )
    enroll(own_folder / "writer0", axes="x,y,z").save(profile)
    for arguments, cause in [
        ([lite], "is not int8"),
        ([own_run / "model.tflite", "--profile", profile], "was made for another model"),
    ]:
        status, _, err = sclair("export", *arguments, "--firmware", tmp_path / "w")
        assert (status, err.count("\n"), cause in err) == (1, 1, True)
        assert not (tmp_path / "w").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "give a .keras model to convert, or --firmware DIR"),
        ("m.keras --firmware w", "add --data"),
        ("m.keras --data band", "add -o M.tflite or --firmware DIR"),
        ("m.keras --data band -o m.tflite --profile me", "add --firmware DIR"),
        ("m.keras --data band -o m.tflite --lexicon README.md", "add --firmware DIR"),
        ("m.keras --data band -o m.tflite --threshold 0", "add --firmware DIR"),
        ("tiny --firmware w --threshold nan", "is no chance"),
        ("main --firmware w", "or stream, small"),
        ("--firmware w --lexicon words.txt", "words.txt: No such file"),
        ("tiny --firmware w --lexicon README.md", "--lexicon needs a stream model"),
        ("m.tflite --firmware w", "m.tflite: no such file"),
        ("--firmware w -o m.tflite", "are for a .keras model"),
        ("--firmware w --precision float32", "firmware needs int8"),
        ("--firmware w --axes=y,y,z", "is no mounting"),
        ("--firmware w --profile README.md", "is not a profile"),
        ("--firmware README.md", "is a file"),
        ("--firmware .", "has a README.md of its own"),
    ],
)
def test_bad_arguments_get_one_line(arguments, cause, sclair, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "README.md").write_text("mine")
    status, out, err = sclair("export", *arguments.split())
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert cause in err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]

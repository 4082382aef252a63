"""Gestures of one's own with no flags, through every command. The takes are simulated letters."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

from sclair_edge import Recognizer, SclairError
from sclair_edge.features import sweep
from sclair_edge.models.description import ModelInfo
from sclair_edge.models.model import Model
from sclair_edge.motion.axes import parse_axes, turned
from sclair_edge.motion.resample import resample
from sclair_edge.spotting.takes import mounting_of
from sclair_tf import data
from sclair_tf.cli import main
from sclair_tf.data import Letters
from sclair_tf.simulation.writer import simulate
from sclair_tf.training.held_out import folds_of

WORN, UNWORN = "-y,x,z", "y,-x,z"
GESTURES = {"ring": "O", "zigzag": "Z", "snake": "S"}


def take(letter, number):
    written = simulate(letter, seed=number, pace=0.9 + 0.05 * number, elevation=20 + 4 * number)
    return written.recording.between(*written.spans[0][1:]).remounted(UNWORN)


@pytest.fixture(scope="module")
def takes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("takes") / "me"
    for label, letter in GESTURES.items():
        for number in range(4):
            take(letter, number).save(folder / label / f"{number}.csv")
    (folder / "ring" / "broken.csv").write_text("junk")
    return folder


def test_the_same_folder_means_the_same_to_every_command(takes, sclair, tmp_path):
    run, model = tmp_path / "run", tmp_path / "m.tflite"
    status, out, err = sclair("train", takes, "--epochs", 8, "-o", run)
    assert (status, err.count("broken.csv")) == (0, 1)
    assert f"mounting: --axes={WORN} for me\n" in out
    assert out.endswith("held out by take: 100.0% of 12 takes are read rightly\n")

    export = ["export", run / "model.keras", "--data", takes, "-o", model]
    assert f"axes       {WORN}\n" in sclair(*export, "--firmware", tmp_path / "firmware")[1]
    scores = json.loads(sclair("evaluate", takes, "--model", model, "--json")[1])
    assert (scores["accuracy"], scores["letters"], scores["mountings"]) == (1, 12, {"me": WORN})

    stream = tmp_path / "stream.csv"
    simulate("HZAMOWES", seed=9, elevation=25).recording.remounted(UNWORN).save(stream)
    assert sclair("recognize", stream, "--model", model)[1] == "zigzag ring snake\n"
    assert sclair("recognize", stream, "--model", model, "--threshold", 1)[1] == "\n"


def test_background_is_turned_as_the_takes_are(takes, sclair, tmp_path, monkeypatch):
    def stop(letters, *_, background, **__):
        given.extend([letters.signal(0), *background])
        raise SclairError("stopped")

    given = []
    monkeypatch.setattr("sclair_tf.training.train.train", stop)
    sclair("train", takes, "--background", takes / "ring" / "0.csv", "-o", tmp_path)
    np.testing.assert_allclose(*given, atol=1e-4)


def test_adapting_reads_and_stores_each_devices_mounting(takes, sclair, tmp_path):
    import keras

    from sclair_tf import load_model, save_model

    for label, letter in GESTURES.items():
        for number in range(2):
            take(letter, number).remounted(WORN).save(tmp_path / "me" / label / f"{number}.csv")
    own = keras.Sequential([keras.Input((64, 12)), keras.layers.Flatten(), keras.layers.Dense(3)])
    labels = tuple(sorted(GESTURES))
    sweeps = {label: [[9.0] * 5] for label in labels}
    start, adapted = tmp_path / "own.keras", tmp_path / "run" / "model.keras"
    save_model(own, ModelInfo(labels, "arm", mountings={"me": WORN}, sweeps=sweeps), start)
    flags = ["--model", start, "--source", takes, "--target", tmp_path / "me", "--supervised"]
    status, _, err = sclair("adapt", "--method", "adabn", *flags, "-o", adapted.parent)
    assert (status, err.count("\n"), "broken.csv" in err) == (0, 1, True)
    _, info = load_model(adapted)
    assert (info.axes, [*map(len, info.sweeps.values())]) == ("x,y,z", [2, 2, 2])
    for command in (["evaluate", "--model", adapted], ["export", adapted, "-o", start, "--data"]):
        status, _, err = sclair(*command, tmp_path / "me")
        assert (status, "has no output named probabilities" in err) == (1, True)


def test_the_shipped_model_scores_a_folder_in_any_mounting(sclair, tmp_path):
    for writer, axes in {"ann": "x,y,z", "bob": "z,y,-x"}.items():
        for letter in "MSZ":
            take(letter, 0).remounted(WORN).remounted(axes).save(
                tmp_path / writer / letter / "1.csv"
            )
    scores = json.loads(sclair("evaluate", tmp_path, "--json")[1])
    assert (scores["accuracy"], scores["mountings"]) == (1, {"ann": "x,y,z", "bob": "-z,y,x"})


def test_unreadable_takes_raise_in_python_and_when_they_are_half(takes, tmp_path):
    with pytest.raises(SclairError, match=r"broken\.csv"):
        data.load(takes)
    shutil.copytree(takes, tmp_path / "me", ignore=shutil.ignore_patterns("s*", "z*", "[123].csv"))
    assert main(["evaluate", str(tmp_path)]) == 1


@pytest.mark.parametrize("axes", ["x,y,z", "-x,-y,z", "y,-x,z", "z,y,-x"])
def test_the_arms_swing_shows_the_mounting_of_gestures(axes):
    ours = [resample(take(letter, 1).remounted(WORN)) for letter in "OZS"]
    found = mounting_of(Model(), list(GESTURES), [turned(one, parse_axes(axes).T) for one in ours])
    assert (found.axes, found.how) == (axes, "found")


def test_a_sweep_tells_a_swipe_from_its_half_but_not_from_a_slower_one():
    def swipe(count):
        rate = 62 * np.pi / count * np.sin(2 * np.pi * (np.arange(count) + 0.5) / count)
        return np.outer(rate, [0, 0, 0, 0, 0, 1])

    # It turns one radian out, and one back.
    expected = [1.7 * np.log(2), 0, 0, 0, 0]
    np.testing.assert_allclose(
        [*map(sweep.sweep_of, map(swipe, (60, 120)))], [expected] * 2, atol=0.01
    )
    half, slower = (
        np.square(sweep.sweep_of(own) - expected).sum() for own in (swipe(60)[:30], swipe(90))
    )
    assert half > 1000 * slower


def test_folds_part_writers_or_else_takes_and_never_hold_out_a_whole_label():
    letters = Letters.of("made up", [np.ones((9, 6))] * 8, list("AAAABBBC"), ["me"] * 8)
    assert folds_of(letters, 3).tolist() == [0, 1, 2, 0, 0, 1, 2, -1]
    two = replace(letters, writers=np.array(list("xxyyxxxy")))
    assert folds_of(two, 3).tolist() == [0, 0, 1, 1, -1, -1, -1, -1]


def test_a_description_keeps_what_is_new_and_leaves_out_what_is_unknown():
    plain = ModelInfo(("tick",), "arm")
    assert set(json.loads(plain.to_json())) == {"format", "labels", "features", "writers", "recipe"}
    mountings = {"a": WORN, "b": "x,y,z", "c": "x,y,z"}
    full = replace(plain, scale=0.3, mountings=mountings, sweeps={"tick": [[1.0, 0, 0, 0, 0.5]]})
    assert (ModelInfo.from_json(full.to_json(), "m"), full.axes) == (full, "x,y,z")
    with pytest.raises(SclairError, match="damaged"):
        ModelInfo.from_json(replace(full, sweeps={"tock": [[1.0]]}).to_json(), "m")


def test_a_threshold_is_a_chance():
    with pytest.raises(SclairError, match="--threshold=70 is no chance"):
        Recognizer(threshold=70)


def test_per_class_reaches_the_recipe(own_folder, sclair, tmp_path):
    status, _, err = sclair("train", own_folder, "--per-class", 4, "-o", tmp_path)
    assert (status, "compact: has no balanced batches" in err) == (1, True)

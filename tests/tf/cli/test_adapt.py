import json
from dataclasses import replace

import pytest

from sclair_tf import keras_file


@pytest.fixture(scope="module")
def sets(tmp_path_factory, waves, write_folder):
    folder = tmp_path_factory.mktemp("sets")
    return [
        write_folder(folder / name, waves(writers=2, takes=4, seed=seed, name=name))
        for seed, name in enumerate(["old", "new"])
    ]


def test_adapted_models_go_through_export_and_recognize(sclair, sets, tmp_path):
    old, new = sets
    first, second, exported = tmp_path / "first", tmp_path / "second", tmp_path / "m.tflite"
    flags = ["--source", old, "--target", new, "--epochs", 1]
    status, out, err = sclair("adapt", "--method", "dann", *flags, "--supervised", "-o", first)
    assert status == 0, err
    assert "with their labels" in out
    start = first / "model.keras"
    assert sclair("adapt", "--method", "adabn", *flags, "--model", start, "-o", second)[0] == 0
    _, info = keras_file.load_model(second / "model.keras")
    assert [step["method"] for step in info.recipe["adaptations"]] == ["dann", "adabn"]
    assert info.writers == ("old-0", "old-1", "new-0", "new-1")
    assert sorted(path.name for path in first.iterdir()) == ["model.keras", "source"]
    exporting = ["--data", new, "--precision", "float32", "-o", exported]
    assert sclair("export", second / "model.keras", *exporting)[0] == 0
    letter = next(new.glob("*/*/*.csv"))
    status, out, _ = sclair("recognize", letter, "--single", "--json", "--model", exported)
    assert (status, json.loads(out)["file"]) == (0, str(letter))


def test_a_target_without_labels_serves_only_unsupervised(
    sclair, sets, tmp_path, waves, write_folder
):
    letters = waves(writers=1, takes=2)
    unknown = write_folder(tmp_path / "new", replace(letters, labels=("unknown",), y=0 * letters.y))
    flags = ["--method", "adabn", "--source", sets[0], "--target", unknown]
    assert sclair("adapt", *flags, "--encoder", "cnn", "--epochs", 1, "-o", tmp_path / "a")[0] == 0
    model = tmp_path / "a" / "model.keras"
    status, _, err = sclair("adapt", *flags, "--model", model, "--supervised", "-o", tmp_path / "b")
    assert status == 1
    assert "labels that the model lacks (unknown)" in err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--method", "dann", "--model", "m.keras"], "give --source"),
        (["--method", "finetune"], "or a --model"),
        (["--method", "finetune", "--model", "out/model.keras"], "overwritten"),
        (["--method", "finetune", "--model", "m.keras", "--loss", "ce"], "trained already"),
        (["--method", "dann", "--source", "x", "--strength", "nan"], "strength is nan"),
        (["--method", "adabn", "--source", "x", "--strength", "2"], "from 0 to 1"),
        (["--method", "drcn", "--source", "x", "--epochs", "0"], "epochs is 0"),
        (["--method", "drcn", "--source", "x"], "x: is no folder"),
    ],
)
def test_bad_flags_get_one_line(sclair, tmp_path, monkeypatch, flags, message):
    monkeypatch.chdir(tmp_path)
    status, _, err = sclair("adapt", *flags, "--target", "y", "-o", "out")
    assert (status, err.count("\n")) == (1, 1)
    assert message in err

import json
import zipfile

import keras
import numpy as np
import pytest

from sclair_edge.models.model import Model
from sclair_tf import data, evaluation, keras_file
from sclair_tf.export import export, operators


def test_the_default_is_int8_throughout_with_the_safe_operators(own_run):
    model = Model(own_run / "model.tflite")
    assert {tensor["dtype"] for tensor in (model.input, *model.outputs.values())} == {np.int8}
    assert operators(model.content) == ["CONV_2D", "FULLY_CONNECTED", "RESHAPE", "SOFTMAX"]
    assert (model.info.labels, model.info.features) == (("corner", "ring", "zigzag"), "arm")


@pytest.mark.parametrize(("precision", "tolerance"), [("float32", 1e-4), ("float16", 2e-2)])
def test_float_exports_match_keras_in_every_output(own_run, own_folder, precision, tolerance):
    model, info = keras_file.load_model(own_run / "model.keras")
    letters = data.load(own_folder)
    lite = Model(export(model, info, letters, precision).content).predict(letters.features("arm"))
    expected = keras_file.predict(model, letters.features("arm"))
    assert lite.keys() == expected.keys()
    for name, values in expected.items():
        np.testing.assert_allclose(lite[name], values, atol=tolerance)


def test_a_model_that_int8_ruins_is_not_written(own_run, own_folder, sclair, tmp_path):
    model, info = keras_file.load_model(own_run / "model.keras")
    # The same shift of every logit leaves Keras's answer alone and takes up all of int8's range.
    kernel, bias = model.get_layer("classifier").get_weights()
    model.get_layer("classifier").set_weights([kernel, bias + 1e4])
    keras_file.save_model(model, info, tmp_path / "m.keras")
    status, out, err = sclair(
        "export", tmp_path / "m.keras", "--data", own_folder, "-o", tmp_path / "m.tflite"
    )
    assert status == 1
    assert "agreement" in out
    assert "not written" in err
    assert not (tmp_path / "m.tflite").exists()


@pytest.mark.parametrize("name", ["model.keras", "model.tflite"])
def test_evaluate_takes_both_files_and_warns_of_known_writers(own_run, own_folder, sclair, name):
    status, out, err = sclair("evaluate", own_folder, "--model", own_run / name, "--json")
    report = json.loads(out)
    assert (status, report["accuracy"], report["letters"]) == (0, 1, 72)
    assert "trained on 3 of these 3 writers" in err


def test_evaluate_does_not_warn_of_new_writers_and_refuses_unknown_labels(
    own_folder, sclair, tmp_path
):
    (tmp_path / "new").mkdir()
    (tmp_path / "new" / "Z").symlink_to(own_folder / "writer1" / "zigzag")
    status, out, err = sclair("evaluate", tmp_path)
    assert (status, err) == (0, "")
    assert out.startswith("accuracy 100.00% on all 8 letters")
    status, _, err = sclair("evaluate", own_folder)
    assert status == 1
    assert "labels that the model lacks (corner, ring, zigzag)" in err


def test_scores_of_a_worked_example():
    truth, predicted = np.array([0, 1, 1, 2, 2]), np.array([1, 0, 1, 0, 2])
    assert evaluation.score(truth, predicted, np.array([*"aaabb"]), "DPX") == {
        "accuracy": 0.4,
        "letters": 5,
        "per_writer": {"a": 1 / 3, "b": 0.5},
        "confused_pairs": [
            {"pair": ["D", "P"], "errors": 2, "share": 2 / 3},
            {"pair": ["D", "X"], "errors": 1, "share": 1 / 3},
        ],
    }


def test_files_that_are_not_our_keras_models_get_one_line(own_run, own_folder, sclair, tmp_path):
    (tmp_path / "cut.keras").write_bytes((own_run / "model.keras").read_bytes()[:9000])
    keras.saving.load_model(own_run / "model.keras").save(tmp_path / "bare.keras")
    with zipfile.ZipFile(tmp_path / "pickled.keras", "w") as archive:
        archive.writestr("model.weights.npz", b"")
    causes = {
        "cut": "cut off",
        "bare": "does not name its labels",
        "pickled": "no Keras",
        "gone": "no such",
    }
    for name, cause in causes.items():
        status, _, err = sclair("evaluate", own_folder, "--model", tmp_path / f"{name}.keras")
        assert (status, err.count("\n")) == (1, 1)
        assert f"{name}.keras: " in err
        assert cause in err

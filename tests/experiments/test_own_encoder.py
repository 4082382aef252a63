import io
import pickle
import runpy
import sys
import zipfile
from pathlib import Path

import keras
import numpy as np
import pytest
from keras import layers

from experiments.runner.cell import Cell, read_result
from experiments.runner.jobs import run
from experiments.runner.measured import read_all
from experiments.runner.protocols import PROTOCOLS
from experiments.sclair import tables
from experiments.sclair.transfer import METHODS
from sclair_edge import SclairError
from sclair_tf import load, load_model
from sclair_tf.adaptation import adabn
from sclair_tf.adaptation.joint import Domains
from sclair_tf.training.recipe import LOSSES, Recipe
from sclair_tf.training.train import train
from sclair_tf.training.twin import training_twin

# Its names are those of our own layers, and its layer is not registered.
SOURCE = """
import keras
from keras import layers

class Energy(layers.Layer):
    def call(self, x):
        return keras.ops.mean(x**2, axis=1)

def encoder(filters=12):
    convolution = layers.Conv1D(filters, 31, 8, name="classifier")
    return keras.Sequential([convolution, Energy(name="dropout")], name="embedding")
"""
QUICK = {"epochs": 1}


@pytest.fixture(scope="module")
def sets(tmp_path_factory, waves, write_folder):
    folder = tmp_path_factory.mktemp("sets")
    return [str(write_folder(folder / n, waves(5, 2, seed=len(n), name=n))) for n in ("a", "bb")]


@pytest.fixture
def file(tmp_path):
    (tmp_path / "mine.py").write_text(SOURCE)
    return tmp_path / "mine.py"


def test_a_file_trains_and_its_layers_load_when_it_is_named(
    file, sets, sclair, tmp_path, monkeypatch
):
    flags = "--encoder", file, "--loss", "ce", "--learning-rate", 0.02, "--epochs", 20
    assert sclair("train", sets[0], "--axes", "x,y,z", "-o", tmp_path, *flags)[0] == 0
    keras.saving.get_custom_objects().pop("Custom>Energy")  # as in a new process
    with pytest.raises(SclairError, match="set SCLAIR_LAYERS"):
        load_model(tmp_path / "model.keras")
    monkeypatch.setenv("SCLAIR_LAYERS", str(file.rename(tmp_path / "moved.py")))
    model, info = load_model(tmp_path / "model.keras")
    assert (info.features, info.recipe["learning_rate"]) == ("paper", 0.02)
    letters = load(sets[1])
    assert np.mean(np.argmax(model(letters.paper)["probabilities"], axis=1) == letters.y) > 0.7


def measured(cells, tmp_path):
    assert run(cells, tmp_path / "results", tmp_path / "models") == 0
    return [read_result(cell.path(tmp_path / "results"))[1] for cell in cells]


@pytest.mark.heavy
def test_every_protocol_takes_a_file(file, sets, tmp_path):
    folds = {"loso": "a-0", "five-fold": "0"}
    cells = [
        Cell(
            name,
            sets[0],
            str(file),
            "ce",
            None if name in folds else sets[1],
            None,
            0,
            folds.get(name),
            QUICK,
        )
        for name in PROTOCOLS
    ]
    assert [len(one["writers"]) for one in measured(cells, tmp_path)] == [1, 1, 5, 5, 5, 2, 2]
    file.unlink()
    report = "\n".join(tables.accuracy_tables(read_all(tmp_path / "results")))
    assert report.count(cells[0].encoder) == len(PROTOCOLS)


@pytest.mark.parametrize(
    ("losses", "methods"),
    [(["supcon"], ["adabn"]), pytest.param(LOSSES, METHODS[1:], marks=pytest.mark.heavy)],
)
def test_losses_and_methods_each_give_a_model_of_their_own(file, sets, tmp_path, losses, methods):
    kinds = [*((loss, None) for loss in losses), *((losses[0], method) for method in methods)]
    cells = [
        Cell("unsupervised", sets[0], str(file), loss, sets[1], method, changes=QUICK)
        for loss, method in kinds
    ]
    measured(cells, tmp_path)
    models = [load_model(path)[0] for path in tmp_path.glob("models/*/model.keras")]
    assert len({b"".join(map(bytes, model.get_weights())) for model in models}) >= len(cells)


def test_an_edit_makes_new_cells(file, tmp_path, monkeypatch, capsys):
    def listed():
        flags = ["--encoder", f"{file}:encoder", "cnn", "--loss", "ce", "--results", str(tmp_path)]
        monkeypatch.setattr(sys, "argv", ["standard", "--list", *flags])
        runpy.run_module("experiments.sclair.standard", run_name="__main__")
        return capsys.readouterr().out.split()

    monkeypatch.delitem(sys.modules, "experiments.sclair.standard", raising=False)
    before, named = listed(), Cell("standard", "a", str(file), "ce", "b")
    file.write_text(SOURCE.replace("12", "13"))
    assert [name in before for name in listed()] == [False, True]
    assert run([named], tmp_path, tmp_path) == 1
    assert "mine.py: has changed" in capsys.readouterr().err


def test_a_saved_encoder_starts_from_its_weights_and_keeps_its_regulariser(waves, tmp_path):
    kernels = []
    for penalty in (None, keras.regularizers.L2(100)):
        dense = layers.Dense(3, kernel_initializer="ones", kernel_regularizer=penalty)
        encoder = keras.Sequential([keras.Input((155, 6)), dense, layers.GlobalMaxPooling1D()])
        dense.kernel.assign(2 * dense.kernel)
        encoder.save(path := tmp_path / "mine.keras")
        kernels.append(
            train(waves(takes=2), Recipe.of(str(path), loss="ce", **QUICK))[0].get_weights()[0]
        )
    np.testing.assert_allclose(kernels, 2, atol=0.01)
    assert (kernels[1] < 2).all() and not (kernels[0] < 2).all()


def test_only_plain_lstms_are_swapped_for_the_fast_one():
    encoder = keras.Sequential(
        [
            layers.LSTM(3, return_sequences=True),
            layers.Bidirectional(layers.GRU(3, return_sequences=True)),
            layers.Bidirectional(layers.LSTM(3), "sum"),
        ]
    )
    model = keras.Model(steps := keras.Input((5, 6)), encoder(steps))
    twin, x = training_twin(model), np.random.default_rng(0).normal(size=(2, 5, 6))
    assert [type(one).__name__ for one in twin._flatten_layers()].count("FusedLSTM") == 2
    np.testing.assert_allclose(twin(x), model(x), atol=1e-5)


@pytest.mark.parametrize("normalises", [True, False])
def test_adabn_reaches_the_layers_within_an_encoder(normalises):
    first = [layers.BatchNormalization(epsilon=1e-9)] if normalises else []
    model = keras.Model(
        steps := keras.Input((5, 6)), keras.Sequential([*first, layers.GRU(3)])(steps)
    )
    source = np.random.default_rng(0).normal(size=(99, 5, 6)).astype(np.float32)
    source = (source - source.mean((0, 1))) / source.std((0, 1))
    before = model(source)
    adabn.renormalise(model, Domains(source, None, 2 * source + 3), 1.0)
    np.testing.assert_allclose(model(2 * source + 3), before, atol=0.02)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (None, "no such file"),
        ("def encoder(:", "SyntaxError"),
        ("x = 1", "has no function encoder"),
        ("def encoder(): return 1 / 0", "line 2: ZeroDivisionError"),
        ("def encoder(): pass", "returns no model"),
        ("def encoder(): return Sequential([layers.Dense(2)])", "gives (None, 155, 2)"),
        ("def encoder(): return Sequential([Input((9, 9)), layers.Flatten()])", "cannot read"),
        ("def encoder(): return Sequential([layers.Lambda(lambda x: x[:, 0])])", "each Lambda"),
    ],
)
def test_a_bad_file_gets_one_line(sets, sclair, tmp_path, source, message):
    if source:
        (tmp_path / "bad.py").write_text(f"from keras import *\n{source}")
    flags = "--encoder", tmp_path / "bad.py", "--axes", "x,y,z", "-o", tmp_path / "run"
    status, _, said = sclair("train", sets[0], *flags)
    assert (status, said.count("\n")) == (1, 1)
    assert "bad.py" in said and message in said


class Marker:
    """Unpickling it makes a file."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


@pytest.mark.parametrize("form", ["pickle", "pickled weights", "lambda"])
def test_a_saved_encoder_runs_no_code(waves, tmp_path, form):
    path, marker = tmp_path / "mine.keras", Marker(tmp_path / "ran")
    last = layers.Lambda(lambda x: x[:, 0]) if form == "lambda" else layers.Flatten()
    keras.Sequential([keras.Input((155, 6)), layers.Dense(1), last]).save(path)
    if form == "pickle":
        path.write_bytes(pickle.dumps(marker))
    if form == "pickled weights":
        with zipfile.ZipFile(path) as archive:
            members = {name: archive.read(name) for name in ("config.json", "metadata.json")}
        np.savez(weights := io.BytesIO(), **{"layers/dense": np.array([marker])})
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in (members | {"model.weights.npz": weights.getvalue()}).items():
                archive.writestr(name, content)
    with pytest.raises(
        SclairError, match=r"mine\.keras: (is no Keras 3|Keras cannot open it safely)"
    ):
        train(waves(takes=1), Recipe.of(str(path)))
    assert not marker.path.exists()

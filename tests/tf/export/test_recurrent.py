from types import SimpleNamespace

import keras
import numpy as np
import pytest

from sclair_edge.models.description import ModelInfo
from sclair_edge.models.model import Model
from sclair_tf import keras_file
from sclair_tf.encoders.paper import build_classifier
from sclair_tf.export import export, recurrent
from sclair_tf.export.recurrent import WIDE_ACTIVATIONS, best_export

INFO = ModelInfo(tuple("ABCD"), "paper")
SLOW = [pytest.param(name, marks=pytest.mark.heavy) for name in ("lstm", "bilstm", "cnn-lstm")]


def tiny(encoder, kernel=10):
    keras.utils.set_random_seed(0)
    return build_classifier(encoder, 4, True, filters=4, units=8, kernel=kernel)


def assert_same_embedding(model, exported, features, tolerance):
    ours = keras_file.predict(model, features)["embedding"]
    theirs = Model(exported.content).predict(features)["embedding"]
    assert np.abs(ours - theirs).max() < tolerance < ours.std(axis=0).max()
    assert not {"WHILE", "CUSTOM"} & set(exported.operators)


@pytest.mark.parametrize("encoder", ["cnn-bilstm", *SLOW])
def test_lstms_convert_to_plain_operators(waves, encoder):
    model, letters = tiny(encoder, kernel=70), waves(takes=2)  # a long kernel leaves few steps
    assert_same_embedding(model, export(model, INFO, letters, "float32"), letters.paper, 1e-4)


@pytest.mark.heavy
def test_other_recurrent_layers_within_an_encoder_convert_too(waves):
    keras.utils.set_random_seed(0)
    encoder = keras.Sequential([keras.layers.Conv1D(4, 9, 30), keras.layers.GRU(4)])
    vector = encoder(features := keras.Input((155, 6)))
    outputs = {"probabilities": keras.layers.Softmax()(vector), "embedding": vector}
    model, letters = keras.Model(features, outputs), waves(takes=2)
    assert_same_embedding(model, export(model, INFO, letters, "float32"), letters.paper, 1e-4)


def test_int16_activations_load_without_a_warning(waves, monkeypatch, capfd):
    monkeypatch.setattr(recurrent, "_WIDENING", (WIDE_ACTIVATIONS,))
    model, letters = tiny("cnn-lstm", kernel=70), waves(takes=2)
    exported = export(model, INFO, letters)
    assert exported.precision == WIDE_ACTIVATIONS
    assert_same_embedding(model, exported, letters.paper, 0.05)
    assert "unaligned" not in capfd.readouterr().err


@pytest.mark.parametrize(
    ("agreements", "chosen", "said"),
    [
        ([0.995], "int8", ""),
        ([0.95, 0.995], WIDE_ACTIVATIONS, "int8: agrees with Keras on only 95.0%"),
        ([None, 0.9, 1.0], "float16", "int8: does not convert"),
    ],
)
def test_the_narrowest_form_that_agrees_is_kept(capsys, agreements, chosen, said):
    left = iter(agreements)

    def attempt(network, precision):
        if (agreement := next(left)) is None:
            raise RuntimeError("the converter gave up")
        return SimpleNamespace(precision=precision, agreement=agreement)

    assert best_export(attempt, tiny("lstm"), "int8").precision == chosen
    err = capsys.readouterr().err
    assert said in err
    assert err.count("\n") == len(agreements) - 1

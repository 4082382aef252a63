from dataclasses import replace
from itertools import permutations

import keras
import numpy as np
import pytest
import tensorflow as tf

from sclair_edge import SclairError
from sclair_edge.models.description import ModelInfo
from sclair_tf import keras_file
from sclair_tf.adaptation import adabn, dann, deepjdot, drcn
from sclair_tf.adaptation.joint import Domains, Step
from sclair_tf.adaptation.methods import adapt
from sclair_tf.adaptation.settings import Adaptation
from sclair_tf.encoders.paper import build_classifier

INFO = ModelInfo(tuple("ABCD"), "paper")
PATTERNS = np.linalg.qr(np.random.default_rng(0).normal(size=(48, 4)))[0].T.reshape(4, 16, 3) * 4


def device(letters, noise=0.3, offset=0.0, echo=0.0, seed=0):
    """A pattern for each label on three channels; `echo` repeats it on the three silent ones."""
    rng, clean = np.random.default_rng(seed), PATTERNS[letters.y]
    heard = clean + offset * PATTERNS[0] + rng.normal(0, noise, clean.shape)
    return replace(letters, paper=np.concatenate([heard, echo * clean], axis=2).astype("float32"))


def matched_filter():
    """The best classifier for the source, written down so that no test has to train it."""
    features = keras.Input((16, 6), name="features")
    embedding = keras.layers.Dense(4, name="embedding")(keras.layers.Flatten()(features))
    probabilities = keras.layers.Dense(4, activation="softmax", name="classifier")(embedding)
    model = keras.Model(features, {"probabilities": probabilities, "embedding": embedding})
    kernel = np.pad(PATTERNS, ((0, 0), (0, 0), (0, 3))).reshape(4, -1).T / 4
    model.set_weights([kernel, np.zeros(4), np.eye(4), np.zeros(4)])
    return model


def accuracy(model, letters):
    probabilities = keras_file.predict(model, letters.paper)["probabilities"]
    return np.mean(probabilities.argmax(axis=1) == letters.y)


@pytest.mark.parametrize(
    ("method", "shift"),
    [
        ("dann", {"offset": 1.3}),
        ("deepjdot", {"offset": 1.3}),
        ("adabn", {"offset": 1.3}),
        ("drcn", {"noise": 2.5, "echo": 2.0}),
    ],
)
def test_each_method_beats_itself_switched_off(waves, method, shift):
    source = device(waves(takes=40))
    target, unseen = (device(waves(takes=40), **shift, seed=seed) for seed in (1, 2))
    scores = []
    for strength in (0, 1):
        model = matched_filter()
        settings = Adaptation(method, epochs=12, strength=strength, learning_rate=1e-2)
        adapt(model, INFO, source, target, settings)
        scores.append(accuracy(model, unseen))
    assert scores[1] > scores[0] + 0.15


def test_fine_tuning_learns_the_target_with_the_encoder_frozen(waves):
    target, unseen = (device(waves(takes=100), offset=1.3, seed=seed) for seed in (1, 2))
    model = matched_filter()
    encoder, before = model.get_layer("embedding").get_weights(), accuracy(model, unseen)
    info = adapt(model, INFO, None, target, Adaptation("finetune"))
    assert before < 0.5 < 0.9 < accuracy(model, unseen)
    np.testing.assert_equal(model.get_layer("embedding").get_weights(), encoder)
    assert info.writers == target.writer_names


@pytest.mark.parametrize("method", ["dann", "drcn", "deepjdot", "adabn"])
def test_target_labels_and_their_order_change_nothing(waves, method):
    source, target = device(waves()), device(waves(), offset=1.0, seed=1)
    rng = np.random.default_rng(0)
    shuffled = replace(target, y=rng.permutation(target.y))[rng.permutation(len(target))]
    weights = []
    for letters in (target, shuffled):
        model = matched_filter()
        adapt(model, INFO, source, letters, Adaptation(method, epochs=1))
        weights.append(model.get_weights())
    np.testing.assert_equal(*weights)
    assert not np.array_equal(weights[0][1], matched_filter().get_weights()[1])


def test_fine_tuning_refuses_a_target_that_lacks_a_label(waves):
    target = device(waves())
    with pytest.raises(SclairError, match="no letters of D"):
        adapt(matched_filter(), INFO, None, target[target.y < 3], Adaptation("finetune"))


def own_model(kind):
    """`matched_filter` as others would write it."""
    flatten, embed = keras.layers.Flatten(), keras.layers.Dense(4, name="classifier")
    features = keras.Input((16, 6))
    if kind == "sequential":
        model = keras.Sequential([features])
        for layer in (flatten, embed, keras.layers.Dense(4), keras.layers.Softmax()):
            model.add(layer)
    else:
        head = keras.layers.Dense(4, activation=None if kind == "logits" else "softmax")
        model = keras.Model(features, head(embed(flatten(features * 1.0))))
    model.set_weights(matched_filter().get_weights())
    return model


@pytest.mark.parametrize(
    ("kind", "method"),
    [("softmax", "dann"), ("logits", "deepjdot"), ("sequential", "adabn"), ("logits", "finetune")],
)
def test_a_model_of_your_own_adapts_as_ours_does(waves, kind, method):
    source, target = device(waves()), device(waves(), offset=1.3, seed=1)
    theirs, ours = own_model(kind), matched_filter()
    for model in (theirs, ours):
        adapt(model, INFO, source, target, Adaptation(method, epochs=2, learning_rate=1e-2))
    for found, expected in zip(theirs.get_weights(), ours.get_weights(), strict=True):
        np.testing.assert_allclose(found, expected, atol=1e-3)
    assert np.abs(theirs.get_weights()[-1]).max() > 2e-3


@pytest.mark.parametrize(
    ("steps", "last", "words"),
    [
        (9, [keras.layers.Dense(4)], r"reads \(9, 6\), but its features are \(16, 6\)"),
        (16, [keras.layers.Dense(3)], "has 3 outputs for 4 labels"),
        (16, [], "ends in a Dense layer"),
        (16, [keras.layers.Dense(4), keras.layers.ReLU()], "ends in a Dense layer"),
    ],
)
def test_a_model_that_does_not_fit_is_told_what_it_needs(waves, steps, last, words):
    model = keras.Sequential([keras.Input((steps, 6)), keras.layers.Flatten(), *last])
    with pytest.raises(SclairError, match=words):
        adapt(model, INFO, None, device(waves()), Adaptation("finetune"))


def test_the_loss_alone_is_the_cost_of_the_best_pairing():
    rng = np.random.default_rng(0)
    source, target = rng.normal(size=(2, 4, 3))
    labels, probabilities = np.array([0, 1, 2, 1]), rng.dirichlet(np.ones(3), 4)

    def cost(order):
        distance = np.square(source - target[order]).sum(axis=1)
        return np.mean(2 * distance - 0.5 * np.log(probabilities[order, labels]))

    best = min(map(list, permutations(range(4))), key=cost)
    moved = tf.Variable(source)
    with tf.GradientTape() as tape:
        loss = deepjdot.deepjdot_loss(labels, moved, target, probabilities, 2, 0.5)
    assert float(loss) == pytest.approx(cost(best), rel=1e-4)
    np.testing.assert_allclose(tape.gradient(loss, moved), source - target[best], atol=1e-5)


def test_schedule_is_the_published_one():
    progress = np.linspace(0, 1, 7)
    np.testing.assert_allclose(dann.schedule(progress), np.tanh(5 * progress), atol=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_coupling_is_the_cheapest_of_all_pairings(seed):
    cost = np.random.default_rng(seed).random((5, 5))
    best = min(permutations(range(5)), key=lambda order: cost[range(5), order].sum())
    np.testing.assert_allclose(deepjdot.coupling(cost), np.eye(5)[list(best)] / 5, atol=1e-7)


def test_joint_cost_adds_distance_and_the_loss_on_the_source_label():
    axes, probabilities = tf.eye(2), tf.constant([[0.9, 0.1], [0.4, 0.6]])
    cost = deepjdot.joint_cost(Step(tf.constant([1, 0]), axes, None, axes, probabilities, 0))
    expected = -np.log([[0.1, 0.6], [0.9, 0.4]]) + 0.1 * np.array([[0, 2], [2, 0]])
    np.testing.assert_allclose(cost, expected, atol=1e-5)


@pytest.mark.parametrize("shape", [(155, 6), (64, 12)])
def test_decoder_gives_back_the_shape_of_either_feature_set(shape):
    assert drcn.build_decoder(8, *shape)(np.ones((2, 8))).shape == (2, *shape)


@pytest.mark.parametrize("encoder", ["cnn", "bilstm"])
def test_adabn_undoes_gain_and_offset_without_batch_norm_layers(waves, encoder):
    keras.utils.set_random_seed(0)
    model = build_classifier(encoder, 4, False, filters=4, later_filters=4, units=4)
    source = waves(takes=2).paper
    target = source * np.float32([2, 1, 3, 1, 2, 1]) + np.float32([1, -1, 0, 2, 0, 1])
    wanted, before = (keras_file.predict(model, x)["probabilities"] for x in (source, target))
    adabn.renormalise(model, Domains(source, None, target), 1.0)
    after = keras_file.predict(model, target)["probabilities"]
    assert np.abs(after - wanted).max() < np.abs(before - wanted).max() / 20


def test_adabn_stores_the_target_statistics_in_batch_norm_layers():
    features = keras.Input((16, 2))
    norm = keras.layers.BatchNormalization()
    model = keras.Model(features, norm(keras.layers.Rescaling(2)(features)))
    target = np.random.default_rng(0).normal([3, -1], [1, 4], (1500, 16, 2)).astype("float32")
    adabn.renormalise(model, Domains(None, None, target), 1.0)
    np.testing.assert_allclose(norm.moving_mean, 2 * target.mean(axis=(0, 1)), rtol=1e-3)
    np.testing.assert_allclose(norm.moving_variance, 4 * target.var(axis=(0, 1)), rtol=1e-3)

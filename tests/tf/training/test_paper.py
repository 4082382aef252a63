import keras
import numpy as np
import pytest
import tensorflow as tf

from experiments.sclair.npairs_reference import batch
from sclair_edge import SclairError
from sclair_tf import keras_file
from sclair_tf.encoders.paper import build_classifier
from sclair_tf.losses import NPairsLoss
from sclair_tf.training import head, paper
from sclair_tf.training.loop import balanced
from sclair_tf.training.paper import train_paper, validation_rows
from sclair_tf.training.recipe import Recipe
from sclair_tf.training.twin import training_twin

TINY = {"filters": 8, "later_filters": 16, "kernel": 7, "units": 5}


def conv(inputs, filters):
    return 10 * inputs * filters + filters


def lstm(inputs):
    return 4 * 256 * (inputs + 256 + 1)


@pytest.mark.parametrize(
    ("encoder", "width", "weights"),
    [
        ("cnn", 160, conv(6, 100) + conv(100, 100) + conv(100, 160) + conv(160, 160)),
        ("lstm", 256, lstm(6)),
        ("bilstm", 512, 2 * lstm(6)),
        ("cnn-lstm", 256, conv(6, 100) + conv(100, 100) + lstm(100)),
        ("cnn-bilstm", 512, conv(6, 100) + conv(100, 100) + 2 * lstm(100)),
    ],
)
def test_sizes_are_the_papers(encoder, width, weights):
    model = build_classifier(encoder, 26, True)
    assert model.output["embedding"].shape == (None, width)
    assert model.count_params() == weights + 26 * (width + 1)


@pytest.mark.parametrize("sizes", [{"kernel": 40}, {"units": 0}, {"depth": 3}])
def test_impossible_sizes_are_refused(sizes):
    with pytest.raises(SclairError, match=next(iter(sizes))):
        build_classifier("cnn", 26, True, **sizes)


@pytest.mark.parametrize(
    ("encoder", "precision", "tolerance"),
    [("lstm", "float32", 1e-4), ("cnn-bilstm", "float32", 1e-4), ("lstm", "mixed_bfloat16", 0.05)],
)
def test_twin_has_the_values_and_gradients_of_stock_keras(waves, encoder, precision, tolerance):
    keras.utils.set_random_seed(0)
    model, x = build_classifier(encoder, 4, False, **TINY), waves(takes=1).paper

    def measure(network):
        with tf.GradientTape() as tape:
            probabilities = network(x)["probabilities"]
            loss = tf.reduce_sum(tf.math.log(probabilities[:, 0]))
        return [probabilities, *tape.gradient(loss, network.trainable_variables)]

    pairs = (tf.function(measure)(network) for network in (model, training_twin(model, precision)))
    for stock, fused in zip(*pairs, strict=True):
        assert np.linalg.norm(fused - stock) < tolerance * np.linalg.norm(stock)


@pytest.mark.parametrize("loss", ["ce", "supcon", "npairs"])
def test_each_loss_learns_for_other_writers(waves, loss):
    recipe = Recipe.of("cnn", loss=loss, epochs=12, learning_rate=1e-2, shape=TINY)
    model, histories = train_paper(waves(writers=5, takes=16), recipe)
    unseen = waves(seed=1)
    outputs = keras_file.predict(model, unseen.paper)
    assert np.mean(outputs["probabilities"].argmax(axis=1) == unseen.y) > 0.9
    np.testing.assert_allclose(np.linalg.norm(outputs["embedding"], axis=1), 1, atol=1e-5)
    assert list(histories) == (["classifier"] if loss == "ce" else ["encoder", "head"])
    assert "projection" not in [layer.name for layer in model.layers]


def test_bfloat16_training_leaves_stock_float32_layers(waves):
    recipe = Recipe.of("cnn-lstm", epochs=1, shape=TINY, precision="mixed_bfloat16")
    model, _ = train_paper(waves(takes=3), recipe)
    assert {layer.compute_dtype for layer in model.layers} == {"float32"}
    assert all(type(layer).__module__.startswith("keras.") for layer in model.layers)


def test_validation_takes_whole_writers_unless_there_is_one():
    writers = np.repeat(list("abcdefghij"), 7)
    held_out = validation_rows(writers, seed=3)
    assert held_out.sum() == 14
    assert len(set(writers[held_out])) == 2
    assert validation_rows(np.full(20, "a"), seed=3).sum() == 4


def test_stopping_by_letters_trains_on_every_writer(waves, monkeypatch):
    letters, stages = waves(takes=3), []
    monkeypatch.setattr(paper, "run_stage", lambda stage, *_: stages.append(stage))
    writer_of = {
        one.tobytes(): name for one, name in zip(letters.paper, letters.writers, strict=True)
    }

    def trained_on(**changes):
        train_paper(letters, Recipe.of("cnn", loss="ce", shape=TINY, batch=1, **changes))
        return [writer_of[x[0].tobytes()] for x, _ in stages[-1].batches(np.random.default_rng(0))]

    assert set(trained_on()) < set(letters.writers)
    mixed = trained_on(stop_by_letters=True)
    assert set(mixed) == set(letters.writers)
    assert len(mixed) == round(0.8 * len(letters.y))
    with pytest.raises(SclairError, match="does not stop early"):
        Recipe.of("compact", stop_by_letters=True)


def test_head_steps_as_keras_does(monkeypatch):
    monkeypatch.setattr(head, "_DROPOUT", 0.0)
    rng = np.random.default_rng(0)
    y = np.arange(40) % 3
    vectors = (np.eye(3, 5)[y] + rng.normal(0, 0.1, (40, 5))).astype("float32")
    vectors /= np.sqrt(np.mean(vectors[:32] ** 2))
    recipe = Recipe.of("cnn", epochs=6, learning_rate=0.05)
    ours, _ = head.fit_head(np.zeros((6, 3), "float32"), vectors, y, np.arange(40) >= 32, recipe)
    theirs = keras.Sequential([keras.layers.Dense(3, "softmax", kernel_initializer="zeros")])
    theirs.compile(keras.optimizers.Adam(0.05), "sparse_categorical_crossentropy")
    for _ in range(6):
        theirs.train_on_batch(vectors[:32], y[:32])
    np.testing.assert_allclose(ours, np.vstack(theirs.get_weights()), atol=1e-4)


def test_head_stops_five_epochs_after_its_best_and_keeps_that():
    y, held_out = np.arange(64) % 2, np.arange(64) >= 32
    vectors = np.eye(2, dtype="float32")[y ^ held_out]  # all that it learns is wrong on these
    start = np.zeros((3, 2), "float32")
    weights, history = head.fit_head(start, vectors, y, held_out, Recipe.of("cnn"))
    assert len(history) == 6
    np.testing.assert_allclose(np.abs(weights).max(), 1e-3 * 2**0.5, rtol=0.01)  # one step


def test_head_learns_the_same_from_vectors_of_any_size():
    y, held_out, start = np.arange(96) % 2, np.arange(96) >= 64, np.zeros((3, 2), "float32")
    small, large = (np.eye(2, dtype="float32")[y] * size for size in (0.01, 10))
    logits = [
        head.head_logits(head.fit_head(start, x, y, held_out, Recipe.of("cnn"))[0], x)
        for x in (small, large)
    ]
    np.testing.assert_allclose(*logits, rtol=1e-3)


# From tensorflow-addons 0.23.0 on TensorFlow 2.15: `python -m experiments.sclair.npairs_reference`.
@pytest.mark.parametrize(
    ("temperature", "expected"), [(0.05, 12.103723), (0.1, 6.058181), (1.0, 2.247306)]
)
def test_npairs_gives_the_values_of_tensorflow_addons(temperature, expected):
    labels, projections = batch()
    assert float(NPairsLoss(temperature)(labels, projections)) == pytest.approx(expected, rel=1e-5)


def test_equation_1_gets_a_warm_up_on_a_plain_lstm(waves):
    _, histories = train_paper(waves(takes=3), Recipe.of("lstm", epochs=1, shape=TINY))
    assert list(histories) == ["warm-up", "encoder", "head"]


def test_each_contrastive_loss_has_its_own_temperature():
    assert Recipe.of("cnn").temperature == 0.2
    assert Recipe.of("cnn", loss="npairs").temperature == 0.05
    assert Recipe.of("cnn", temperature=0.7).temperature == 0.7


@pytest.mark.parametrize(
    ("changes", "per_class"),
    [
        ({}, 4),
        ({"per_class": 0}, 0),
        ({"batch": 6}, 0),
        ({"loss": "npairs"}, 0),
        ({"loss": "ce"}, 0),
    ],
)
def test_equation_1_alone_gets_balanced_batches_unasked(changes, per_class):
    assert Recipe.of("cnn", **changes).per_class == per_class


@pytest.mark.parametrize(("classes", "per_class", "each"), [(26, 2, 2), (26, 4, 4), (4, 2, 8)])
def test_balanced_batches_give_every_anchor_a_positive(classes, per_class, each):
    y = np.repeat(np.arange(classes), 32)
    epoch = balanced(np.random.default_rng(0), y, 32, per_class)
    assert len(epoch) == classes and set(y[np.concatenate(epoch)]) == set(y)
    for rows in epoch:
        assert len(set(rows)) == 32 and set(np.unique(y[rows], return_counts=True)[1]) == {each}

import json
from itertools import groupby, product
from string import ascii_uppercase

import keras
import numpy as np
import pytest

from experiments.shipped.stream_scores import edit_distance
from sclair_edge.models.model import shipped
from sclair_tf.simulation import crowd
from sclair_tf.simulation.writer import simulate
from sclair_tf.training.distillation import distilled
from sclair_tf.training.stream import MatrixMuon, timely_ctc


@pytest.mark.parametrize("letters", [[], [1], [0, 1], [1, 1]])
def test_the_loss_sums_every_alignment_that_is_on_time(letters):
    logits = np.random.default_rng(0).normal(size=(6, 3)).astype(np.float32)
    chances = np.exp(logits) / np.exp(logits).sum(axis=1, keepdims=True)
    due = np.array([[1, 0], [1, 1], [0, 0], [0, 1], [0, 1], [1, 1]], np.float32)
    total = sum(
        chances[np.arange(5), path].prod()
        for path in product(range(3), repeat=5)
        if [label for label, _ in groupby(path) if label != 2] == letters
        and all(label == 2 or due[frame, label] for frame, label in enumerate(path))
    )
    padded = np.array([[*letters, -1, -1, -1][:3]], np.int32)
    loss = timely_ctc(logits[None], padded, due[None], np.array([5], np.int32))
    assert float(loss[0]) == pytest.approx(-np.log(total), abs=1e-4)


def test_a_student_is_charged_its_divergence_from_the_teacher():
    teacher, student = np.log([[[[0.1, 0.4, 0.5]]], [[[0.25, 0.25, 0.5]]]], dtype=np.float32)
    plain = 0.1 * np.log(0.1 / 0.25) + 0.4 * np.log(0.4 / 0.25)
    softened = np.log(2 / 3) / 3 + 2 * np.log(4 / 3) / 3  # 1 : 4 becomes 1 : 2
    for due, wanted in [(0, plain), (1, plain + softened / 2)]:
        loss = distilled(teacher, student, np.float32([[due]]))
        assert float(loss[0]) == pytest.approx(wanted, abs=1e-5)


def test_hidden_weights_stay_within_their_bound_and_output_weights_need_not():
    hidden, output = (keras.Variable(np.full((8, width), 3, np.float32)) for width in (32, 4))
    optimizer = MatrixMuon(0.01)
    optimizer.largest_weight = 1.0
    optimizer.apply([keras.ops.ones_like(own) for own in (hidden, output)], [hidden, output])
    assert hidden.numpy().max() == 1 and output.numpy().min() > 2.9


def test_the_small_model_trains_on_with_a_teacher_exports_and_reads(sclair, tmp_path):
    for letter in ascii_uppercase:
        simulate(letter, rate=50).recording.save(tmp_path / "own" / "ann" / letter / "1.csv")
    path, _ = crowd.flowing(np.random.default_rng(0), ["H", "E"])
    np.savez(tmp_path / "bob.npz", HE=path / path[:, 1].std())
    simulate("I", rate=20).recording.save(tmp_path / "idle.csv")
    flags = ["--encoder", "stream", "--epochs", 2, "--steps", 3, "--tiny"]
    flags += ["--start", shipped("stream-small.keras"), "--teacher", shipped("stream.keras")]
    flags += ["--paths", tmp_path / "bob.npz", "--background", tmp_path / "idle.csv"]
    assert sclair("train", tmp_path / "own", *flags, "-o", tmp_path / "run")[0] == 0
    assert len(json.loads((tmp_path / "run" / "curves.json").read_text())["stream"]) == 2
    lite = tmp_path / "mine.tflite"
    trained = tmp_path / "run" / "model.keras"
    assert sclair("export", trained, "--data", tmp_path / "own", "-o", lite)[::2] == (0, "")
    sentence = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG"
    simulate(sentence, fluent=True).recording.save(tmp_path / "fox.csv")
    read = sclair("recognize", tmp_path / "fox.csv", "--model", lite, "--words")[1]
    # The small model misses about one word in ten, so no single word is certain.
    assert edit_distance(sentence.split(), read.split()) <= 1
    assert "reads streams" in sclair("evaluate", tmp_path / "own", "--model", trained)[2]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--encoder", "stream", "--teacher", shipped("stream.keras")], "is not of A to Z"),
        (["--encoder", "stream", "--tiny", "--start", shipped("stream.keras")], "another size"),
        (["--encoder", "stream", "--loss", "ce"], "has no setting for loss"),
        (["--encoder", "stream", "--start", shipped("letters.keras")], "is no stream model"),
        (["--encoder", "stream", "--teacher", shipped("letters.keras")], "is no stream model"),
        (["--steps", 5], "add --encoder stream"),
    ],
)
def test_what_does_not_fit_is_refused_in_a_line(sclair, own_folder, tmp_path, flags, message):
    status, _, error = sclair("train", own_folder, *flags, "-o", tmp_path)
    assert status == 1 and message in error.splitlines()[-1]

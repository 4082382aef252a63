"""What release 3162f59 wrote still opens, and gives what it gave."""

import json
import shutil

import numpy as np
import pytest

from experiments.runner.cell import read_result
from experiments.runner.jobs import unfinished
from experiments.runner.measured import read_all
from sclair_edge import Profile, Recognizer, enroll
from sclair_tf import data, keras_file
from sclair_tf.training.recipe import Recipe
from sclair_tf.training.train import train
from tests.released import probes
from tests.released.probes import FILES, HELLO, TAKES, sclair

LABELS = [take.parent.name for take in TAKES]


@pytest.fixture
def copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(FILES, tmp_path / "files"))


def read_singly(*flags):
    return [line["text"] for line in probes.json_lines("recognize", *TAKES, "--single", *flags)]


def test_the_profile_and_the_models_give_the_same_probabilities():
    """If the profile fails after a retraining, its model belongs in exported/earlier/."""
    now = probes.readings()
    for name, then in probes.offered("3162f59")["readings"].items():
        # Processors round int8 products differently.
        np.testing.assert_allclose(now[name], then, atol=0.05, err_msg=name)


def test_the_profile_reads_a_stream_and_takes_more_takes(copy):
    assert sclair("recognize", HELLO, "--profile", "ann.profile") == "HELLO\n"
    sclair("enroll", "takes/bob", "--profile", "ann.profile")
    assert read_singly("--profile", "ann.profile") == LABELS


def test_the_saved_takes_enrol_with_the_model_of_today(tmp_path):
    enroll(FILES / "takes" / "ann").save(tmp_path / "me.profile")
    recognizer = Recognizer(profile=Profile.load(tmp_path / "me.profile"))
    own = [take for take in TAKES if take.parts[-3] == "ann"]
    read = [recognizer.recognize(take, single=True).text for take in own]
    assert read == [take.parent.name for take in own]


def test_the_keras_file_exports_and_adapts(copy):
    sclair("export", "model.keras", "--data", "takes", "-o", "again.tflite")
    assert read_singly("--model", "again.tflite", "--axes=x,y,z") == LABELS
    sclair("adapt", "--method=finetune", "--model=model.keras", "--target=takes", "-o", "adapted")
    assert keras_file.load_model("adapted/model.keras")[1].labels == ("D", "P", "tick")


@pytest.mark.parametrize("left_to_defaults", [[], ["backwards"]])
def test_the_interrupted_run_goes_on_from_its_last_epoch(tmp_path, left_to_defaults):
    run = shutil.copytree(FILES / "interrupted", tmp_path / "run")
    settings = json.loads((run / "run.json").read_text())
    for name in ["data", *left_to_defaults]:
        del settings[name]
    with np.load(run / "encoder.checkpoint.npz") as checkpoint:
        before = json.loads(str(checkpoint["history"]))
    train(data.load(FILES / "takes"), Recipe.of(**settings), run)
    after = json.loads((run / "curves.json").read_text())["encoder"]
    assert after[:-1] == before
    (scores,) = probes.json_lines("evaluate", FILES / "takes", "--model", run / "model.keras")
    assert scores["accuracy"] >= 0.9


def test_the_cells_count_as_finished_and_read_back(copy):
    cells, results = zip(*map(read_result, FILES.glob("cells/*.json")), strict=True)
    assert unfinished(cells, FILES / "cells") == []
    (measured,) = read_all(FILES / "cells")
    assert measured.mean == pytest.approx(100 * np.mean([one["accuracy"] for one in results]))

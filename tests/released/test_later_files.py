"""What release 268d622 wrote still opens, and reads what it read."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from sclair_edge import Profile, Recognizer
from sclair_edge.stream.network import FRAME_STEP, LOGIT_STEP, LOGIT_ZERO, StreamModel
from sclair_tf import StreamRecipe, load, load_model, simulate, train
from tests.released.probes import HELLO, LATER_FILES, sclair
from tests.tf.live.devices import Server, request, until

PROFILE = "recordings/ann.profile"


@pytest.fixture(autouse=True)
def _copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(LATER_FILES, tmp_path / "files"))


@pytest.mark.parametrize("firmware", [False, True])
def test_the_profile_reads_letters_and_its_gesture(firmware):
    recording = simulate("DO 8 UP", seed=9).recording
    letters = Recognizer(profile=PROFILE, firmware=firmware).recognize(recording).letters
    assert [letter.letter for letter in letters] == ["D", "O", "eight", "U", "P"]


def test_the_profile_opens_whole_and_keeps_all_when_it_learns_more():
    stored, then = json.loads(Path(PROFILE).read_text()), Profile.load(PROFILE)
    assert stored["format"] == 2 and then.sweeps == stored["sweeps"]
    sclair("enroll", "--writing", HELLO, "--profile", PROFILE)
    now = Profile.load(PROFILE)
    for part in ("takes", "learnt"):
        for label, takes in getattr(then, part).items():
            assert len(takes.embeddings) == len(stored[part][label]["embeddings"])
            kept = getattr(now, part)[label].embeddings.tolist()
            assert all(row in kept for row in takes.embeddings.tolist())
        assert set(getattr(then, part)) == set(stored[part])
    assert set(now.learnt_letters) > set(then.learnt_letters)


def test_the_page_opens_with_its_text_settings_and_learning():
    (learnt,) = Path("recordings").glob("*.learnt.profile")
    memory = Path("recordings/live.json")
    then = json.loads(memory.read_text())
    then["choices"]["profile"] = str(Path(PROFILE).absolute())  # as the page stored its choice
    memory.write_text(json.dumps(then))
    server = Server(Path())
    try:
        assert request(f"{server.page}do/type", {"text": "again "})[0] == 200
        assert request(f"{server.page}do/forget", {})[0] == 200
        until(lambda: not learnt.exists(), 10)  # so it was the one in use
    finally:
        server.stop()
    now = json.loads(memory.read_text())
    assert [entry["text"] for entry in now["text"]] == ["HELLO", "WORLD", "Zoë", "\n", "again"]
    assert then["choices"].items() <= now["choices"].items()


def test_the_phrase_reads_as_its_text():
    phrase = Path("recordings/ann.phrases/001.csv")
    assert sclair("recognize", phrase, "--words") == phrase.with_suffix(".txt").read_text()


@pytest.mark.parametrize("firmware", [False, True])
def test_the_stream_model_reads(firmware):
    recognizer = Recognizer("stream.tflite", axes="x,y,z", firmware=firmware)
    assert recognizer.recognize(simulate("HELLO WORLD").recording).text.replace(" ", "") == (
        "HELLOWORLD"
    )


def test_the_stream_model_exports_again():
    sclair("export", "stream.keras", "--data", "alphabet", "--axes=x,y,z", "-o", "again.tflite")
    assert sclair("recognize", HELLO, "--model", "again.tflite") == "HELLO\n"


def test_the_stream_model_steps_as_the_model_card_says():
    frames = np.random.default_rng(0).normal(0, 0.3, (20, 52)).astype(np.float32)
    frames = FRAME_STEP * np.rint(frames / FRAME_STEP)
    whole = np.asarray(load_model("stream.keras")[0](frames[None])["logits"][0])
    model = StreamModel("stream.tflite")
    state, logits = model.fresh_state(), []
    assert (state == -128).all() and model.dilations == [1, 2, 4, 1]
    for frame in model.quantise(frames):
        output, state = model.step(frame, state)
        logits.append((output.heads[0].astype(int) - LOGIT_ZERO) * LOGIT_STEP)
    np.testing.assert_allclose(logits, model.logits_of(frames))
    assert np.abs(logits - whole).mean() < 0.25 < whole.std()


def test_the_interrupted_stream_run_goes_on_from_its_last_epoch():
    run = Path("interrupted")
    settings = json.loads((run / "run.json").read_text())
    del settings["data"], settings["encoder"]
    with np.load(run / "stream.checkpoint.npz") as checkpoint:
        before = json.loads(str(checkpoint["history"]))
    train(load("alphabet"), StreamRecipe(**settings), run)
    assert json.loads((run / "curves.json").read_text())["stream"][:-1] == before != []
    assert load_model(run / "model.keras")[1].recipe["shape"] == settings["shape"]

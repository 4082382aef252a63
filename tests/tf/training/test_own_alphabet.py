"""A stream model of other labels than A to Z, from its takes to every host."""

import numpy as np
import pytest
from playwright.sync_api import expect

from experiments.benchmark.chromium import CHROMIUM, hosting
from experiments.firmware.keyboards import built, printed, sensor_script, typed, written
from experiments.firmware.replay import Stream, Watch
from sclair_edge import Recognizer, SclairError, read
from sclair_edge.models.model import shipped
from sclair_tf.cli import main
from sclair_tf.simulation.writer import simulate
from tests.tf.live import browser as driver

pytestmark = pytest.mark.heavy
# Each label is written as a Latin capital, which the simulator can draw.
GREEK = dict(zip("ΓΔΛΞΩ", "TDVZO", strict=True))
GESTURES = {"ring": "O", "wave": "W", "zigzag": "Z"}


def trained(folder, forms):
    for label, form in forms.items():
        for seed in range(3):
            take = simulate(form, seed=seed, rate=50).recording
            take.save(folder / "takes" / "ann" / label / f"{seed}.csv")
    data = [str(folder / "takes"), "--axes", "x,y,z"]
    flags = ["--encoder", "stream", "--start", "small", "--epochs", "1", "--steps", "250"]
    assert main(["train", *data, *flags, "-o", str(folder)]) == 0
    lite = folder / "own.tflite"
    assert main(["export", str(folder / "model.keras"), "--data", *data, "-o", str(lite)]) == 0
    return lite


@pytest.fixture(scope="module")
def greek(tmp_path_factory):
    model = trained(tmp_path_factory.mktemp("greek"), GREEK)
    model.with_name("words.txt").write_text("ΔΩΞ\nΛΩΓ\n", encoding="utf-8")
    simulate("DOZ VOT", fluent=True, seed=9, rate=50).recording.save(model.with_name("two.csv"))
    return model, model.with_name("words.txt"), model.with_name("two.csv")


def test_python_reads_its_letters_and_words(sclair, greek):
    model, words, recording = greek
    for how in ({}, {"firmware": True}):
        assert Recognizer(model, **how).recognize(recording).text == "ΔΩΞΛΩΓ"
    mixed = simulate("DOZ <digits> 27", fluent=True).recording
    assert Recognizer(model, commands=True).recognize(mixed).text == "ΔΩΞ 27"
    assert sclair("recognize", recording, "--model", model, "--lexicon", words)[1] == "ΔΩΞ ΛΩΓ\n"
    assert "give a --lexicon" in sclair("recognize", recording, "--model", model, "--words")[2]


def test_what_needs_a_letter_model_of_its_labels_says_so(greek):
    model, _, recording = greek
    for misuse in (
        lambda: Recognizer(model).recognize(recording, single=True),
        lambda: Recognizer(shipped("letters.tflite"), stream=model),
    ):
        with pytest.raises(SclairError, match="train a letter model on the same labels"):
            misuse()


def test_it_is_scored_and_tuned_on_phrases(sclair, greek, tmp_path):
    model, words, recording = greek
    phrases = tmp_path / "me.phrases"
    phrases.mkdir()
    (phrases / "1.csv").write_bytes(recording.read_bytes())
    (phrases / "1.txt").write_text("δωξ λωγ", encoding="utf-8")
    flags = "--encoder", "stream", "--epochs", 1, "--steps", 2, "--axes", "x,y,z", "-o", tmp_path
    assert "no letter of the model" in sclair("train", phrases, *flags)[2]
    assert sclair("train", phrases, *flags, "--start", model.with_name("model.keras"))[0] == 0
    scored = "--model", tmp_path / "model.keras", "--lexicon", words, "--json"
    assert '"word_error": 0.0' in sclair("evaluate", phrases, *scored)[1]


@pytest.mark.skipif(not CHROMIUM, reason="needs chromium on the PATH")
def test_the_site_reads_it(sclair, greek, tmp_path):
    model, words, recording = greek
    assert sclair("export", model, "--web", tmp_path, "--lexicon", words)[0] == 0
    with hosting(tmp_path) as site, driver.chromium() as browser, driver.visitor(browser) as visit:
        page = visit(site)
        driver.give_file(page, read(recording))
        expect(page.locator("#status")).to_have_text("File: stopped")
        assert page.input_value("#text").upper().split() == ["ΔΩΞ", "ΛΩΓ"]


@pytest.mark.parametrize("generated", [False, True])
def test_the_firmware_reads_it(greek, generated, tmp_path):
    model, words, recording = greek
    motion = read(recording)
    stream = Stream(np.rint(motion.time * 1e6).astype(int), np.hstack([motion.acc, motion.gyro]))
    result = Watch(tmp_path, model, lexicon=words, generated=generated).replay(stream)
    assert [word for _, word in result.words] == ["ΔΩΞ", "ΛΩΓ"]


def test_the_usb_keyboard_types_the_names_of_gestures(tmp_path):
    model = trained(tmp_path, GESTURES)
    recording = written("Z O W")
    letters = Recognizer(model).recognize(recording).letters
    assert [one.letter for one in letters] == ["zigzag", "ring", "wave"]
    board = built("native_board", f"STREAM={model}", folder=tmp_path / "build")
    result = printed([board, sensor_script(tmp_path / "script", recording), "x,y,z", "1", "0"])
    assert typed(result["report"]) == "zigzag ring wave"

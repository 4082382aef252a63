"""The examples in the docs of release 3162f59, as its users copied them."""

import shutil
import subprocess
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import keras
import numpy as np
import pytest

from sclair_edge import Recognizer, Recording, SclairError, WordDecoder, read
from sclair_edge.contour import trace, trace_letters
from sclair_tf import data, keras_file
from sclair_tf.imaging import encode
from sclair_tf.losses import SupConLoss
from tests.released.probes import FILES, HELLO, TAKES, sclair
from tests.tf.live.devices import Server, apple_watch, messages, request, rows_of, until

EXPORTED = Path(__file__).parents[2] / "exported"
COMMANDS = {
    "3162f59": "space delete clear correct guide record redo stop skip leave enroll",
    "268d622": "delete-word type choose undo mode set profile forget",
}


@pytest.mark.parametrize(
    "flags",
    [
        [],
        ["--axes=x,y,z"],
        ["--words"],
        ["--pause", "4"],
        ["--model", EXPORTED / "letters.tflite"],
    ],
)
def test_the_command_reads_hello(flags):
    assert sclair("recognize", HELLO, *flags) == "HELLO\n"


def test_inspect_and_a_lexicon(tmp_path):
    assert "HELLO" in sclair("inspect", HELLO)
    (tmp_path / "own.txt").write_text("stop 30\nhel lo 12\n")
    assert sclair("recognize", HELLO, "--lexicon", tmp_path / "own.txt") == "HEL LO\n"


def test_recognising_in_python():
    recognizer, recording = Recognizer(), read(HELLO)
    result = recognizer.recognize(Recording(recording.time, recording.acc, recording.gyro))
    assert (result.text, result.mounting.axes) == ("HELLO", "x,y,z")
    for letter in result.letters:
        assert 0 < letter.confidence <= 1 and 0 <= letter.start < letter.end
        assert len(letter.probabilities) == len(recognizer.labels)
        assert recognizer.labels[letter.probabilities.argmax()] == letter.letter
        assert letter.embedding.ndim == 1
    (word,) = WordDecoder(recognizer.labels, pause=4.0).decode(result.letters)
    assert (word.word, word.raw) == ("HELLO", "HELLO")
    with pytest.raises(SclairError):
        recognizer.recognize(FILES / "missing.csv")


def test_pushing_one_sample_at_a_time():
    recognizer, feed = Recognizer(), read(HELLO)
    samples = zip(feed.time, feed.acc, feed.gyro, strict=True)
    letters = [letter for sample in samples for letter in recognizer.push(*sample)]
    assert "".join(letter.letter for letter in [*letters, *recognizer.flush()]) == "HELLO"


def test_strokes_and_images():
    take = read(TAKES[0]).remounted("x,y,z")
    for points in (trace(take), *trace_letters(take, [(0, take.duration)])):
        assert np.hypot(*points.T).max() == pytest.approx(1)
    assert encode(take.acc[None, :20], "gadf").shape == (1, 20, 20, 3)


@pytest.mark.parametrize("name", ["letters.keras", "letters-tiny.keras"])
def test_the_shipped_models_in_your_own_keras_code(name, tmp_path):
    model, info = keras_file.load_model(EXPORTED / name)
    letters = data.load(FILES / "takes")
    features = letters.features(info.features)
    assert {"probabilities", "embedding", "letter_logit"} <= set(model(features))
    encoder = keras.Model(model.input, model.output["embedding"])
    encoder.compile(keras.optimizers.Adam(1e-5), SupConLoss(temperature=0.1), run_eagerly=True)
    assert np.isfinite(encoder.fit(features, letters.y, verbose=0).history["loss"]).all()
    keras_file.save_model(model, info, tmp_path / "tuned.keras")
    assert keras_file.load_model(tmp_path / "tuned.keras")[1] == info


@pytest.fixture
def server(tmp_path):
    started = Server(tmp_path)
    yield started
    started.stop()


@pytest.mark.parametrize("release", COMMANDS)
def test_the_live_page_keeps_its_routes(server, release):
    assert "<html" in request(server.page)[1]
    server.send(messages(apple_watch(read(HELLO))))
    until(lambda: server.raw_text() == "HELLO" and not server.state()["source"]["receiving"])
    with build_opener(ProxyHandler({})).open(f"{server.page}events", timeout=60) as events:
        assert events.headers["Content-Type"] == "text/event-stream"
    assert request(f"{server.page}qr.svg") != request(f"{server.page}no-such.svg")
    motion = {"page": "one", "samples": [[0, 0, 0, 9.8, 0, 0, 0]]}
    assert request(f"{server.page}motion", motion)[0] == 200
    for command in COMMANDS[release].split():  # 400 is a refusal by a command that exists
        assert request(f"{server.page}do/{command}", {})[0] in (200, 400), command


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
@pytest.mark.parametrize(
    ("source", "label"),
    [([], "B"), ([FILES / "model.tflite"], "P"), (["--profile", FILES / "ann.profile"], "B")],
    ids=["shipped", "stored model", "stored profile"],
)
def test_firmware_builds_and_reports_what_its_callback_reads(source, label, tmp_path):
    sclair("export", *source, "--firmware", tmp_path, "--axes=x,y,z")
    sources = [Path(__file__).with_name("firmware.c"), *tmp_path.glob("*.c")]
    program = tmp_path / "firmware"
    flags = ["-std=c99", "-Werror", "-I", tmp_path, "-lm", "-o", program]
    subprocess.run(["cc", *sources, *flags], check=True)
    samples = "\n".join(" ".join(map(str, row)) for row in rows_of(read(HELLO)))
    printed = subprocess.check_output([program], input=samples, text=True)
    assert set(printed.split()) == {label}

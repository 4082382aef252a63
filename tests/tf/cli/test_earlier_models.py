"""A stored profile keeps opening after the model that it was made for is replaced.

The fixture holds three simulated takes each of D, L and P, with the labels D and P exchanged. It
stands for a user's file, so it must never be made again.
"""

import hashlib
import re
import shutil
from importlib import import_module
from pathlib import Path

import pytest

from sclair_edge import Profile, Recognizer
from sclair_edge.models import catalogue, model
from sclair_tf.simulation.writer import simulate

STORED = Path(__file__).with_name("fixtures") / "format-1.profile"
EARLIER = model.shipped().parent / "earlier"
ITS_MODEL, ANOTHER_MODEL = "e7ec45f8e0f3.tflite", "3d851401391b.tflite"
NOTICE = "using the earlier model that it was made for; enrol your takes again to get the newer"


def written(letter, path):
    simulation = simulate(letter, seed=7, pace=1.06)
    simulation.recording.between(*simulation.spans[0][1:]).save(path)
    return path


@pytest.fixture
def exported(tmp_path, monkeypatch):
    """A release whose default is some other network, whatever the real default is by now."""
    folder = tmp_path / "exported"
    shutil.copytree(EARLIER, folder / "earlier")
    shutil.copy(EARLIER / ANOTHER_MODEL, folder / "letters.tflite")
    # A module that is first imported under the patch would keep it for later tests.
    for name in ("cli.export", "firmware.bundle"):
        import_module(f"sclair_tf.{name}")
    for module in (model, catalogue):
        monkeypatch.setattr(module, "shipped", lambda name="letters.tflite": folder / name)
    return folder


def test_earlier_models_are_named_by_their_digests():
    names = {path.name: path.read_bytes() for path in EARLIER.glob("*.tflite")}
    assert {ITS_MODEL, ANOTHER_MODEL} <= set(names)
    for name, content in names.items():
        assert name == f"{hashlib.sha256(content).hexdigest()[:12]}.tflite"


def test_the_stored_profile_still_reads_its_writer(tmp_path):
    recognizer = Recognizer(profile=STORED)
    files = [written(letter, tmp_path / f"{letter}.csv") for letter in "PLDO"]
    assert "".join(recognizer.recognize(file, single=True).text for file in files) == "DLPO"


@pytest.mark.parametrize(("command", "shown"), [("recognize", "^D$"), ("inspect", "^text +D$")])
def test_commands_say_once_that_the_model_is_an_earlier_one(sclair, exported, command, shown):
    file = written("P", exported / "p.csv")
    status, out, err = sclair(command, file, "--single", "--profile", STORED)
    assert (status, err.count("\n")) == (0, 1)
    assert NOTICE in err
    assert re.search(shown, out, re.MULTILINE)


def test_there_is_no_notice_for_a_model_that_is_named_or_current(sclair, exported):
    command = ["recognize", written("P", exported / "p.csv"), "--single", "--profile", STORED]
    assert sclair(*command, "--model", EARLIER / ITS_MODEL) == (0, "D\n", "")
    shutil.copy(EARLIER / ITS_MODEL, exported / "letters-tiny.tflite")
    assert sclair(*command) == (0, "D\n", "")


def test_another_model_is_refused_and_the_right_one_named(sclair, exported):
    wrong = ["--model", exported / "letters.tflite", "--profile", STORED]
    status, out, err = sclair("recognize", written("P", exported / "p.csv"), *wrong)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert "was made for another model" in err
    assert str(exported / "earlier" / ITS_MODEL) in err


def test_adding_takes_keeps_the_model_and_enrolling_again_gets_the_newer(
    sclair, exported, tmp_path
):
    takes, made = tmp_path / "takes", tmp_path / "me.profile"
    written("Z", takes / "Z" / "1.csv")
    status, _, err = sclair("enroll", takes, "--profile", STORED, "-o", made)
    added = Profile.load(made)
    assert (status, added.model[:12], list(added.takes)) == (0, ITS_MODEL[:12], list("DLPZ"))
    assert NOTICE in err
    assert NOTICE not in sclair("enroll", takes, "-o", made)[2]
    assert Profile.load(made).model[:12] == ANOTHER_MODEL[:12]


def test_firmware_holds_the_profile_s_model(sclair, exported, tmp_path):
    status, _, err = sclair("export", "--firmware", tmp_path / "found", "--profile", STORED)
    assert status == 0
    assert NOTICE in err
    sclair("export", EARLIER / ITS_MODEL, "--firmware", tmp_path / "named", "--profile", STORED)
    found, named = (next((tmp_path / name).rglob("sclair_model.c")) for name in ("found", "named"))
    its_model = named.read_text().partition("ALIGNED const")[2]
    assert len(its_model) > 100_000 and its_model in found.read_text()


def test_live_opens_the_profile_before_it_listens(sclair, exported, tmp_path):
    pytest.importorskip("aiohttp")
    missing = tmp_path / "missing.csv"
    _, _, err = sclair("live", "--profile", STORED, "--data", tmp_path, "--replay", missing)
    notice, refusal = err.splitlines()
    assert NOTICE in notice
    assert str(missing) in refusal

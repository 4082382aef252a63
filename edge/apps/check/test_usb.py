"""The USB keyboard with a mock sensor: its logic on this computer, and its image on an emulator."""

import subprocess

import pytest

from experiments.firmware import devices
from experiments.firmware.keyboards import (
    SENTENCE,
    built,
    printed,
    python_text,
    sensor_script,
    typed,
    written,
)
from sclair_tf import simulate


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    program, path = built("native_board"), tmp_path_factory.mktemp("usb") / "script"

    def run(recording, axes="", listen=True, stall_ms=0, **sensor):
        script = sensor_script(path, recording, **sensor)
        return printed([program, script, axes, str(int(listen)), str(stall_ms)])

    return run


def test_it_types_what_python_writes_and_a_slow_frame_loses_no_sample(board):
    recording = written(SENTENCE)
    result = board(recording, stall_ms=900, rate=58.75)
    assert typed(result["report"]) == python_text("usb", recording) == "See you tomorrow at"
    assert result["lost"] == ["0"]


def test_it_starts_paused(board):
    assert typed(board(written("NO <pause> YES"), "x,y,z", listen=False)["report"]) == "Yes"


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("GO <delete> <delete> <delete>", ""),
        ("HELLO <enter> <delete> <delete>", "Hello\n"),
        ("GO <pause> <pause> NOW <delete> <delete>", "Go"),
    ],
)
def test_it_erases_only_its_own_text_since_enter_or_a_pause(board, text, wanted):
    assert typed(board(written(text), "x,y,z")["report"], "Theirs ") == f"Theirs {wanted}"


def test_numbers_stand_apart_from_words(board):
    recording = written("I AM <digits> 42 <digits> TODAY")
    assert typed(board(recording, "x,y,z")["report"]) == "I am 42 today"


def test_it_survives_a_sensor_that_stops_answering(board):
    spans = simulate("GOOD AFTERNOON WORLD", fluent=True).spans
    silent = 1 + spans[4][1], spans[12][2]  # the recording begins a second later
    result = board(written("GOOD AFTERNOON WORLD"), "x,y,z", silent=silent)
    first, *_, last = typed(result["report"]).split()
    assert (first, last) == ("Good", "world") and "afternoon" not in typed(result["report"])


def test_misspelt_axes_are_refused(board):
    with pytest.raises(subprocess.CalledProcessError, match="status 2"):
        board(written("A"), "x,x,z")


@pytest.mark.heavy
def test_the_image_types_on_the_emulator_within_its_limits():
    result = devices.usb()
    assert result["typed"] == result["python"] == "See you tomorrow at"
    assert result["keyboard_interface"] and result["lost_samples"] == 0
    assert 0 < result["busiest_second"] < 0.5
    assert result["flash"] < 0.75 * 4 * 2**20 and result["ram"] < 0.75 * 264 * 2**10
    assert 0 < result["stack"] < 0.75 * 4096

"""Commands and digits through the shipped models. The writing is simulated."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sclair_edge import Editor, Recognizer, Result, SclairError, WordDecoder
from sclair_edge.models.model import shipped
from sclair_tf.simulation.writer import simulate

SCRIPT = "WE <digits> 2684 <digits> MET <enter> <pause> NOBODY <delete> <pause> HIM"
WRITTEN = simulate(SCRIPT, fluent=True, rate=62).recording


@pytest.mark.parametrize("axes", ["x,y,z", "-y,x,z", "z,y,-x"])
@pytest.mark.parametrize("command", ["delete", "enter", "digits", "pause"])
def test_a_lone_command_is_read_before_the_mounting_is_known(command, axes):
    recording = simulate(f"<{command}>").recording.remounted(axes)
    given = Recognizer(commands=True, attentive=True).recognize(recording).commands
    assert [one.command for one in given] == [command]


def spelt(result):
    return "".join(letter.letter for letter in result.letters)


@pytest.fixture(scope="module")
def recognizer():
    return Recognizer(commands=True)


@pytest.fixture(scope="module")
def whole(recognizer):
    return recognizer.recognize(WRITTEN)


def test_commands_switch_to_digits_and_back_and_a_pause_hears_nothing(whole):
    assert spelt(whole) == "WE2684METHIM"
    names = [one["command"] for one in whole.to_json()["commands"]]
    assert names == ["digits", "digits", "enter", "pause", "pause"]


@settings(max_examples=4)
@given(st.integers(1, 900))
def test_any_chunks_give_the_same_commands(whole, size):
    recognizer = Recognizer(commands=True, revisions=True)
    pushed = []
    for rows in np.array_split(np.arange(len(WRITTEN)), len(WRITTEN) // size + 1):
        pushed += recognizer.push(WRITTEN.time[rows], WRITTEN.acc[rows], WRITTEN.gyro[rows])
    again = Result.of(pushed + recognizer.flush(), whole.mounting, (), commands=True)
    assert (again.letters, again.commands) == (whole.letters, whole.commands)


@pytest.mark.parametrize("other_way", [1, -1])
def test_a_twist_either_way_is_delete(recognizer, other_way):
    simulation = simulate("HOME <delete> HE", fluent=True, rate=62)
    recording, (_, start, end) = simulation.recording, simulation.spans[4]
    twist = (recording.time > start) & (recording.time < end)
    recording.acc[twist, 1] *= other_way
    recording.gyro[twist, ::2] *= other_way
    (command,) = recognizer.recognize(recording).commands
    assert command.command == "delete" and abs(command.end - end) < 0.4


def test_without_the_flag_a_gesture_is_neither_a_letter_nor_a_key():
    result = Recognizer().recognize(simulate("WE <delete> <enter> MET", fluent=True).recording)
    assert result.text == "WEMET" and "commands" not in result.to_json()


def test_digits_are_read_in_a_stream_and_one_by_one():
    recognizer = Recognizer(digits=True)
    assert recognizer.recognize(simulate("0123456789").recording).text == "0123456789"
    assert recognizer.spell([simulate(one).recording for one in "0123456789"]).text == "0123456789"
    with pytest.raises(SclairError, match=r"letters\.tflite: knows no digits"):
        Recognizer(shipped(), digits=True)


def test_an_editor_takes_digits():
    recognizer = Recognizer(digits=True)
    editor = Editor(WordDecoder(recognizer.labels))
    for digit in recognizer.recognize(simulate("2684").recording).letters:
        editor.add(digit)
    editor.finish()
    assert editor.text == "2684"

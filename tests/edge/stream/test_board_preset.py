"""The core with a board's settings. `make check-c` compares the firmware with it."""

import numpy as np
import pytest

from sclair_edge import Recognizer
from sclair_edge.models.model import Model
from sclair_edge.motion.axes import axes_name, parse_axes
from sclair_tf.simulation.writer import simulate

WRITTEN = simulate("SEE HOME", fluent=True, rate=62).recording


@pytest.mark.parametrize("axes", ["x,y,z", "-x,-y,z", "-y,x,z"])
def test_the_mounting_is_found_without_the_letter_model_in_any_chunks(axes, monkeypatch):
    monkeypatch.delattr(Model, "read")
    worn, recognizer = WRITTEN.remounted(axes_name(parse_axes(axes).T)), Recognizer(firmware=True)
    whole = recognizer.recognize(worn)
    assert whole.text.endswith("HOME")
    assert (whole.mounting.axes, whole.mounting.how) == (axes, "found")
    chunks = np.array_split(np.arange(len(worn)), 97)
    pushed = [recognizer.push(worn.time[at], worn.acc[at], worn.gyro[at]) for at in chunks]
    assert [one.letter for own in (*pushed, recognizer.flush()) for one in own] == list(whole.text)


def test_a_left_handed_sensor_reads_as_a_right_handed_one():
    ours = Recognizer("small", axes="x,y,z").recognize(WRITTEN)
    mirrored = Recognizer("small", axes="y,x,z").recognize(WRITTEN.remounted("y,x,z"))
    assert len(ours.letters) > 4 and mirrored.letters == ours.letters


@pytest.mark.parametrize("axes", ["-x,-y,z", "-y,x,z", "z,y,-x"])
def test_a_twist_is_read_before_the_mounting_is_settled(axes):
    worn = simulate("L <delete> HE", rate=62).recording.remounted(axes_name(parse_axes(axes).T))
    (command,) = Recognizer(firmware=True, commands=True).recognize(worn).commands
    assert command.command == "delete"

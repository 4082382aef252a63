import numpy as np
import pytest

from sclair_edge import Recording, SclairError
from sclair_edge.motion.axes import MOUNTINGS, axes_name, is_mirrored, parse_axes


def test_there_are_24_different_proper_rotations():
    turns = [parse_axes(axes) for axes in MOUNTINGS]
    assert len({turn.astype(int).tobytes() for turn in turns}) == 24
    assert np.allclose([np.linalg.det(turn) for turn in turns], 1)


@pytest.mark.parametrize("axes", ["-y,x,z", " -Y, +X, Z"])
def test_axes_name_the_device_axis_that_is_ours(axes):
    ours = Recording([0], [[1, 2, 3]], [[4, 5, 6]]).remounted(axes)
    assert ours.acc.tolist() == [[-2, 1, 3]]
    assert ours.gyro.tolist() == [[-5, 4, 6]]


@pytest.mark.parametrize("axes", ["", "x,y", "x,x,z", "x,-x,z", "a,b,c", "x,y,z,x", "--x,y,z"])
def test_nonsense_is_refused(axes):
    with pytest.raises(SclairError, match="name x, y and z once each"):
        parse_axes(axes)


def test_a_mirror_image_reflects_both_sensors():
    ours = Recording([0], [[1, 2, 3]], [[4, 5, 6]]).remounted("y,x,z")
    assert (ours.acc.tolist(), ours.gyro.tolist()) == ([[2, 1, 3]], [[5, 4, 6]])
    assert is_mirrored("y,x,z") and not any(map(is_mirrored, [None, *MOUNTINGS]))


@pytest.mark.parametrize(("typed", "name"), [(" +Y, x,Z", "y,x,z"), ("-z,-X,y", "-z,-x,y")])
def test_axes_have_one_name(typed, name):
    assert axes_name(parse_axes(typed)) == name

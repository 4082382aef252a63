from itertools import pairwise
from string import ascii_uppercase

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge import Recording, SclairError
from sclair_edge.contour import METHODS, plane, trace, trace_letters
from sclair_edge.contour.activity import active_span
from sclair_edge.contour.features import evenly_spaced, faded_images, vector_sequences
from sclair_edge.contour.frames import without_offset
from sclair_edge.contour.integration import pauses, segmented_path
from sclair_edge.contour.magnetometer import read_magnetometer
from sclair_edge.features.arm import pad
from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE, resample
from sclair_tf.simulation import arm, font
from sclair_tf.simulation.writer import simulate

FORWARD, LEFT, UP = np.eye(3)


def distance(contour, truth):
    """The mean gap between two paths followed in the same direction, in radii."""
    ours, theirs = (evenly_spaced(plane.normalised(path), 64) for path in (contour, truth))
    return np.linalg.norm(ours - theirs, axis=1).mean()


def glyph(letter):
    return np.vstack(font.strokes(letter))


def recorded(samples):
    return Recording(np.arange(len(samples)) / RATE, samples[:, :3], samples[:, 3:])


def slid(corners, right, up):
    """Positions in the room along straight strokes, with a rest at either end."""
    corners = 0.2 * np.array(corners, float) @ [right, up]
    ease = arm.minimum_jerk(30)[:, None]
    strokes = [a + (b - a) * ease for a, b in pairwise(corners)]
    return np.pad(np.vstack(strokes), ((40, 40), (0, 0)), "edge")


def without_turning(position, pointing=FORWARD):
    orientation = arm.orientation_of(np.tile(pointing, (len(position), 1)))
    return recorded(arm.sense(orientation, position, RATE))


@pytest.mark.parametrize("method", METHODS)
def test_every_letter_is_upright_unmirrored_and_in_order(method):
    # The simulated hand rounds the font's corners, which alone costs up to 0.16.
    for letter in ascii_uppercase:
        assert distance(trace(simulate(letter).recording, method), glyph(letter)) < 0.25, letter


@given(st.sampled_from(METHODS), st.floats(-30, 70), st.floats(-180, 180), st.floats(30, 400))
def test_posture_roll_and_rate_change_nothing(method, elevation, roll, rate):
    written = simulate("R", elevation=elevation, roll=roll, rate=rate, noise=0.3)
    assert distance(trace(written.recording, method), glyph("R")) < 0.25


CORNER = [(0, 1), (0, 0), (0.6, 0)]


@pytest.mark.parametrize("method", ["paper", "blend"])
@pytest.mark.parametrize(
    ("right", "up"),
    [(-LEFT, UP), (-LEFT, FORWARD), (geometry.unit(FORWARD - 0.5 * LEFT), UP)],
    ids=["wall", "desk", "wall on the left"],
)
def test_a_shape_is_seen_from_the_writers_side_of_any_plane(method, right, up):
    contour = trace(without_turning(slid(CORNER, right, up)), method)
    assert distance(contour, np.array(CORNER)) < 0.03


@pytest.mark.parametrize("method", METHODS)
def test_a_straight_line_stays_upright(method, monkeypatch):
    monkeypatch.setitem(font._STROKES, "I", [np.array([(0.4, 1), (0.4, 0)])])
    for seed in range(5):
        contour = trace(simulate("I", seed=seed).recording, method)
        assert contour[0, 1] > 0.9 and contour[-1, 1] < -0.9 and np.ptp(contour[:, 0]) < 0.3


@given(
    st.sampled_from(METHODS),
    st.integers(0, 80),
    st.sampled_from([0, 1e-12, 1, 1e4]),
    st.sampled_from([(0, 0, 0), (-9.8, 0, 0), (9.8, 0, 0), (0, 0, 9.8)]),
)
def test_nothing_gives_nan(method, count, size, gravity):
    samples = np.random.default_rng(count).normal(0, size, (count, 6)) + np.r_[gravity, 0, 0, 0]
    contour = trace(recorded(samples), method)
    assert contour.shape[1] == 2 and np.linalg.norm(contour, axis=1).max() <= 1 + 1e-9
    assert size or not contour.any()


def test_an_unknown_method_is_refused():
    with pytest.raises(SclairError, match="use blend, forearm, paper"):
        trace(simulate("A").recording, "kalman")


def test_the_gyroscopes_offset_is_measured_at_rest():
    signal = resample(simulate("O", noise=0.2).recording)
    offset = np.array([0, 0, 0, 0.06, -0.05, 0.04])
    np.testing.assert_allclose(without_offset(signal + offset), signal, atol=0.005)


def test_activity_ignores_a_twitch_and_bridges_a_corner():
    active = np.zeros(200, bool)
    active[10:20] = active[60:100] = active[108:140] = True
    assert active_span(active) == (59, 141)
    assert active_span(active[:40]) == (0, 40)


def test_pauses_take_out_a_drift_that_changes_between_strokes():
    position = slid(CORNER, -LEFT, UP)[39:-39]
    speed = np.linalg.norm(np.gradient(position, axis=0), axis=1) * RATE
    linear = np.gradient(np.gradient(position, axis=0), axis=0) * RATE**2
    linear[:31] += 0.3
    stops = pauses(speed, 0.05)
    assert len(stops) == 3
    errors = [
        np.abs(segmented_path(linear, used) - position + position[0]).max()
        for used in (stops, stops[[0, -1]])
    ]
    assert errors[0] < 0.005 and errors[1] > 0.02


def test_a_pause_in_turning_at_full_speed_is_no_stop():
    position = slid(CORNER[:2], -LEFT, UP)[39:-39]
    linear = np.gradient(np.gradient(position, axis=0), axis=0) * RATE**2
    path = segmented_path(linear, np.array([0, 15, len(linear) - 1]))
    np.testing.assert_allclose(path, position - position[0], atol=0.005)


def test_the_image_shows_an_upright_stroke_that_fades():
    vectors = vector_sequences(*pad([resample(simulate("L", noise=0).recording)]), "blend")
    np.testing.assert_allclose(vectors[0, [10, -8], 2:], [(0, -1), (1, 0)], atol=0.1)
    image = faded_images(vectors)[0, ..., 0]
    assert image[:20, :32].max() == 1 and not image[:45, 32:].any()
    assert 0.25 <= image[45:, 44:].max() < 0.4


def on_a_desk(gestures):
    """A corner drawn square to the body, with the forearm 40 degrees across it.

    Gives the recording, the letter's span and the magnetometer.
    """
    across = geometry.unit(FORWARD + np.tan(np.radians(40)) * LEFT)
    poses = [FORWARD, geometry.unit(0.1 * FORWARD - UP), across] if gestures else [across]
    pieces = [np.tile(poses[0], (40, 1))]
    for start, end in pairwise(poses):
        pieces += [start + (end - start) * arm.minimum_jerk(50)[:, None], np.tile(end, (40, 1))]
    letter = slid(CORNER, -LEFT, FORWARD) - 0.2 * FORWARD
    before = geometry.unit(np.vstack(pieces))
    direction = np.vstack([before, np.tile(across, (len(letter), 1))])
    position = arm.FOREARM * direction + np.vstack([0 * before, letter])
    orientation = arm.orientation_of(direction)
    recording = recorded(arm.sense(orientation, position, RATE))
    field = np.column_stack([recording.time, np.array([12, -15, -44]) @ orientation])
    return recording, [((len(before) + 30) / RATE, recording.duration)], field


def test_the_initial_gestures_say_where_the_writer_faces():
    recording, spans, _ = on_a_desk(gestures=False)
    assert distance(trace_letters(recording, spans, "paper")[0], np.array(CORNER)) > 0.3
    recording, spans, _ = on_a_desk(gestures=True)
    for given_spans in (spans, None):
        assert distance(trace_letters(recording, given_spans, "paper")[0], np.array(CORNER)) < 0.05


def test_the_magnetometer_holds_the_heading_when_the_gyroscope_slips():
    recording, spans, field = on_a_desk(gestures=True)
    recording.gyro[95:105, 0] += 4  # about the vertical, while the arm hangs
    (slipped,), (held,) = (trace_letters(recording, spans, "paper", one) for one in (None, field))
    assert distance(slipped, np.array(CORNER)) > 0.2
    assert distance(held, np.array(CORNER)) < 0.05


@pytest.mark.parametrize("names", ["mx,my,mz", "Mag X (uT),Mag Y (uT),Mag Z (uT)", "a,b,c"])
def test_magnetometer_columns_are_read(tmp_path, names):
    recording, _, field = on_a_desk(gestures=True)
    table = np.column_stack([recording.time + 50, recording.acc, recording.gyro, field[:, 1:]])
    header = f"time,ax,ay,az,gx,gy,gz,{names}"
    np.savetxt(tmp_path / "a.csv", table, "%.6f", ",", header=header, comments="")
    found = read_magnetometer(tmp_path / "a.csv")
    if names == "a,b,c":
        assert found is None
    else:
        np.testing.assert_allclose(found, field, atol=1e-3)

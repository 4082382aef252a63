"""Faults are put into a simulated arm's motion by hand, and must come out again."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sclair_edge import Recognizer, Recording, enroll, read
from sclair_edge.motion.agreement import check
from sclair_edge.readers.options import Unit, parse_options
from sclair_edge.readers.stream_check import StreamCheck
from sclair_tf.simulation import arm
from sclair_tf.simulation.writer import simulate
from tests.edge.readers.exports import HELLO, G, assert_same, plain_text, save, text

SWAPPED = replace(HELLO, acc=HELLO.acc[:, [1, 0, 2]], gyro=HELLO.gyro[:, [1, 0, 2]])
WRITING = st.builds(
    simulate,
    st.text("ABCDEFGHIJKLMNOPQRSTUVWXYZ", min_size=3, max_size=4),
    rate=st.sampled_from([25, 50, 119]),
    seed=st.integers(0, 99),
    pace=st.floats(0.7, 1.4),
    elevation=st.floats(0, 60),
    roll=st.floats(-90, 90),
)


def late(recording, samples):
    return replace(recording, gyro=np.roll(recording.gyro, samples, axis=0))


@given(WRITING, st.floats(-0.05, 0.05))
def test_a_sound_sensor_is_left_alone_whatever_its_bias(written, bias):
    one = written.recording
    verdict = check(one.time, one.acc, one.gyro + bias)
    assert verdict.convincing and not verdict.sure


@settings(max_examples=15)
@given(WRITING, st.booleans(), st.sampled_from([0, -0.2, 0.4]), st.sampled_from([1, 0.1, 4, 57]))
def test_faults_are_found_together(written, mirrored, lag, gain):
    one, signs = written.recording, [-1 if mirrored else 1, 1, 1]
    gyro = late(one, round(lag * one.rate)).gyro * signs / gain
    found = check(one.time, one.acc * signs, gyro).sure
    assert found.mirrored == mirrored
    assert found.lag == pytest.approx(lag, abs=0.025)
    assert found.gain == pytest.approx(gain, rel=0.15)


@pytest.mark.parametrize("axes", [None, "y,x,z", "y,x,-z"])
def test_a_left_handed_file_is_read_with_or_without_axes(axes, tmp_path):
    result = Recognizer(axes=axes).recognize(save(tmp_path / "take.csv", plain_text(SWAPPED)))
    assert result.text == "HELLO" and "left-handed" in result.warnings[0]


def test_mirrored_axes_name_the_files_own(read_text):
    assert_same(read_text(plain_text(SWAPPED)).remounted("y,x,z"), HELLO)
    assert Recognizer(axes="y,x,z").recognize(SWAPPED).text == "HELLO"


def test_mirrored_axes_need_no_warning_and_serve_a_profile(tmp_path, sclair):
    path = save(tmp_path / "hello.csv", plain_text(SWAPPED))
    assert sclair("recognize", path, "--axes=y,x,z") == (0, "HELLO\n", "")
    for letter, start, end in simulate("HELLO", rate=50).spans:
        SWAPPED.between(start - 0.6, end + 0.6).save(tmp_path / "takes" / letter / f"{start}.csv")
    profile = enroll(tmp_path / "takes", axes="y,x,z")
    assert Recognizer(profile=profile).recognize(path).text == "HELLO"


@pytest.mark.parametrize("samples", [-11, 6, 30])
def test_a_lag_is_undone_as_its_flag_would(samples, read_text):
    content = plain_text(late(HELLO, samples))
    found, told = read_text(content), read_text(content, gyro_lag=samples / 50)
    assert found.warnings[0].endswith(f"--gyro-lag={samples / 50:.2f}") and not told.warnings
    for got in (found, told):
        np.testing.assert_allclose(got.gyro[30:-30], HELLO.gyro[30:-30], atol=1e-5)


@pytest.mark.parametrize("flags", [{}, {"acc_unit": "g/16384", "gyro_unit": "deg/s/131"}])
@pytest.mark.parametrize(
    ("per_g", "per_degree"), [(1000, 10), (4096, 16.4), (16384, 65.5), (2048, 131)]
)
def test_counts_are_sized_by_the_motion(per_g, per_degree, flags, read_text):
    counts = HELLO.acc / G * per_g, np.degrees(HELLO.gyro) * per_degree
    content = text("millis,ax,ay,az,gx,gy,gz", HELLO.time * 1000, *counts, number="{:.0f}")
    got = read_text(content, **flags)
    assert_same(got, HELLO, acc=0.01, gyro=0.01)
    assert got.warnings


def test_a_negated_gyroscope_reads_with_the_other_sign(read_text):
    content = plain_text(replace(HELLO, gyro=-HELLO.gyro))
    assert "--acc-sign" in read_text(content).warnings[0]
    assert Recognizer().recognize(read_text(content, acc_sign="apple")).text == "HELLO"


def test_as_logged_only_warns(read_text):
    got = read_text(plain_text(SWAPPED), as_logged=True)
    assert_same(got, SWAPPED)
    assert got.warnings[0].endswith("pass --mirrored") and got.understood["sensors"] == "disagree"


def test_too_little_motion_gets_a_warning_with_the_flag(read_text):
    brief = SWAPPED.between(0.6, 1.7)
    got = read_text(plain_text(brief))
    np.testing.assert_allclose(got.gyro, brief.gyro, atol=1e-5)
    assert "if so, pass --mirrored" in got.warnings[0]
    assert read_text(plain_text(brief), mirrored=True).warnings == ()


def test_a_gyroscope_with_other_axes_is_not_guessed_at(read_text):
    crossed = replace(HELLO, gyro=HELLO.gyro[:, [1, 0, 2]] * [-1, 1, 1])
    got = read_text(plain_text(crossed))
    assert_same(got, crossed)
    assert "--columns" in got.warnings[0]
    assert_same(read_text(plain_text(crossed), columns="time,ax,ay,az,-gy,gx,gz"), HELLO)


def test_a_twist_that_averages_gravity_away_still_has_it(read_text):
    time = np.arange(120) / 60
    roll = np.pi * (np.clip((time - 0.1) / 0.3, 0, 1) - np.clip((time - 0.7) / 0.3, 0, 1))
    roll = np.pi * np.sin(roll / 2) ** 2
    poses = arm.orientation_of(np.tile([1.0, 0, 0], (120, 1)), roll)
    samples = arm.sense(poses, np.zeros((120, 3)), 60)
    twist = Recording(time, samples[:, :3], samples[:, 3:]).between(0, 1.2)
    assert np.linalg.norm(twist.acc.mean(axis=0)) < 0.3 * G
    got = read_text(plain_text(twist))
    assert_same(got, twist)
    assert got.warnings == ()


def test_inspect_shows_the_check(tmp_path, sclair):
    _, out, _ = sclair("inspect", save(tmp_path / "take.csv", plain_text(late(HELLO, -11))))
    assert "agree once corrected" in out and "0.22 s early" in out


@pytest.mark.parametrize("batch", [3, 50])
@pytest.mark.parametrize(("samples", "gain"), [(0, 1), (-11, 1), (11, 1), (0, 180 / np.pi)])
def test_a_stream_is_right_from_its_second_letter_on(samples, gain, batch):
    rows = np.column_stack([HELLO.time, HELLO.acc, late(HELLO, samples).gyro * gain])
    stream = StreamCheck(parse_options(), Unit("rad/s", 1, "given"))
    got = np.vstack([stream.push(rows[at : at + batch]) for at in range(0, len(rows), batch)])
    np.testing.assert_array_equal(got[:780, :4], rows[:780, :4])
    np.testing.assert_allclose(got[200:780, 4:], HELLO.gyro[200:780], atol=0.1)
    assert bool(stream.remark) == ((samples, gain) != (0, 1))


def test_a_stream_stays_corrected_through_a_long_rest():
    moving = np.column_stack([HELLO.time, SWAPPED.acc, SWAPPED.gyro])
    stream = StreamCheck(parse_options(), Unit("rad/s", 1, "given"))
    stream.push(moving)
    for start in range(17, 120):
        still = np.column_stack([start + np.arange(50) / 50, np.tile([0, 0, G, 0, 0, 0], (50, 1))])
        got = stream.push(still)
    assert (got[:, 3] == -G).all()


def test_the_forms_of_other_loggers(real_data):
    flags = {"serial-tagged-counts": {"rate": 50}, "two-devices-in-one-file": {"device": "right"}}
    texts = {
        path.stem: Recognizer().recognize(read(path, **flags.get(path.stem, {}))).text
        for path in (real_data / "logger-forms").iterdir()
    }
    assert texts.pop("garbled-stamps-H") == "H" and texts.pop("nano-33-mirrored").count("K") >= 9
    assert set(texts.values()) == {"HELLO"}, texts

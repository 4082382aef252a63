"""Rates and units above the header, and channels with clocks of their own."""

import numpy as np
import pytest

from sclair_edge.readers import read
from tests.edge.readers import exports
from tests.edge.readers.exports import G, assert_same, motion, text, xyz

MOTION, STILL = motion(rate=62.5), motion(vigour=0.003)
HEADER = f"{xyz('acc_{0}')},{xyz('gyro_{0}')}"
UNTIMED = text(HEADER, MOTION.acc, MOTION.gyro)


@pytest.mark.parametrize(
    "title",
    [
        "Recorded at 62.5 Hz",
        "# Sample rate: 62.5",
        "Sampling frequency (Hz),62.5",
        "SampleRate=62,5",
        "sampling_rate: 6.25e+001\nBaud rate: 115200",
        "Low-pass filter: 20 Hz\nODR 0.0625 kHz",
        "62.5Hz, with a 5 Hz low-pass",
    ],
)
def test_a_rate_in_the_title_is_the_clock(title, read_text):
    got = read_text(f"{title}\n{UNTIMED}")
    np.testing.assert_allclose(got.time, MOTION.time)
    assert (got.understood["clock"], got.warnings) == ("62.5 Hz (from the title)", ())


@pytest.mark.parametrize("title", ["Filter: 20 Hz", "Acc 100 Hz, gyro 50 Hz", "Rate: 0", "Ann, 62"])
def test_a_title_that_leaves_the_rate_open_needs_the_flag(title, refusal):
    assert "pass --rate" in refusal(f"{title}\n{UNTIMED}")


def test_a_flag_and_a_clock_beat_the_title(read_text):
    assert_same(read_text(f"at 30 Hz\n{UNTIMED}", rate=62.5), MOTION)
    assert_same(read_text("at 30 Hz\n" + exports.plain_text(MOTION)), MOTION)


@pytest.mark.parametrize("write", [exports.actigraph, exports.delsys])
def test_known_units_hold_where_the_motion_cannot_show_them(write, tmp_path):
    assert_same(read(write(STILL, tmp_path)), STILL, gyro=1e-5)


def test_a_title_line_gives_a_whole_sensor_its_unit(read_text):
    table = text(f"t,{HEADER}", STILL.time, STILL.acc / G, np.degrees(STILL.gyro))
    got = read_text(f"Accelerometer units: g\nGyroscope units: dps\n{table}")
    assert_same(got, STILL, gyro=1e-5)


@pytest.mark.parametrize("emg_rate", [0, 500])
@pytest.mark.parametrize("filler", ["", " ", "0"])
def test_slower_channels_end_higher_up(emg_rate, filler, tmp_path):
    want = motion(rate=148)
    got = read(exports.delsys(want, tmp_path, emg_rate, filler, gyro_step=2))
    assert_same(got, want, gyro=0.01)
    assert got.warnings == () and got.rate == pytest.approx(148, 0.01)


def test_a_clock_named_after_its_channel_is_no_axis(read_text):
    names = [f"{name} {axis}" for name in ("ACC", "GYRO") for axis in "XYZ"]
    header = ",".join(f"{name} Time Series (s),{name}" for name in names)
    channels = np.column_stack([MOTION.acc, MOTION.gyro]).T
    columns = (column for channel in channels for column in (MOTION.time, channel))
    assert_same(read_text(text(header, *columns)), MOTION)


@pytest.mark.parametrize("millis", ["{:03d}", "{:d}"])
def test_milliseconds_after_a_colon_and_fields_without_zeros(millis, tmp_path):
    want = motion(8, rate=200)
    got = read(exports.witmotion(want, tmp_path, millis))
    np.testing.assert_allclose(got.time, want.time, atol=1e-5)
    assert got.warnings == ()


def test_two_digits_after_a_colon_throughout_are_hundredths(read_text):
    want = motion()
    stamps = [stamp[:-4] for stamp in exports.clock_text(want.time, "%H:%M:%S:%f")]
    got = read_text(text(f"time,{HEADER}", stamps, want.acc, want.gyro))
    np.testing.assert_allclose(got.time, want.time, atol=1e-5)

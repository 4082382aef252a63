import io
import json
import sys

import numpy as np
import pytest

from sclair_edge.readers import is_recording, read
from sclair_edge.readers.sensor_logger import Settings
from tests.edge.readers import exports
from tests.edge.readers.exports import WRITERS, G, assert_same, motion, options, plain_text, save

MOTION = motion(12)


@pytest.fixture(scope="module")
def stream(real_data):
    table = np.loadtxt(real_data / "wrist-streams/A.csv", delimiter=",", skiprows=1)[1500:3500]
    time = np.arange(len(table)) / 102.4
    return exports.Recording(time, table[:, 1:4], np.radians(table[:, 4:]))


@pytest.mark.parametrize("name", WRITERS)
def test_synthetic_motion_comes_back_from_every_format(name, tmp_path):
    got = read(WRITERS[name](MOTION, tmp_path / "export"), **options(name, MOTION))
    assert_same(got, MOTION)
    assert len(got.warnings) == (name == "arduino no header")
    assert " ".join(got.understood) == "format files columns units sign gravity clock sensors"
    assert name.split()[0] in got.understood["format"].lower()


@pytest.mark.parametrize("name", WRITERS)
def test_a_real_stream_comes_back_from_every_format(name, stream, tmp_path):
    got = read(WRITERS[name](stream, tmp_path / "export"), **options(name, stream))
    assert_same(got, stream, acc=0.01, gyro=0.01)


def test_a_real_stream_gives_the_same_letters_in_every_format(stream, tmp_path, sclair):
    paths = [write(stream, tmp_path / name) for name, write in WRITERS.items()]
    status, out, _ = sclair("recognize", "--json", f"--rate={stream.rate}", *paths)
    results = dict(zip(WRITERS, map(json.loads, out.splitlines()), strict=True))
    plain = results["plain"]
    assert status == 0 and "A" in plain["text"]
    for name, result in results.items():
        assert result["text"] == plain["text"], name
        starts = [[letter["start"] for letter in one["letters"]] for one in (result, plain)]
        np.testing.assert_allclose(*starts, atol=0.15, err_msg=name)


@pytest.mark.parametrize(
    ("folder", "name", "rate", "first_row"),
    [
        ("sensor-logger-android", "Sensor Logger, phone", 59, None),
        ("sensor-logger-iphone", "Sensor Logger, phone", 100, "flat"),
        ("sensor-logger-watch", "Sensor Logger, watch", 100, "flat"),
        ("phyphox", "phyphox", 101, "flat"),
        ("physics-toolbox", "Physics Toolbox", 420, "flat"),
        ("sensorlog", "SensorLog", 30, "flat"),
        ("metawear", "MetaWear", 25, None),
        ("arduino-serial", "Arduino serial log", 119, "mirrored"),
    ],
)
def test_real_exports(real_data, folder, name, rate, first_row):
    got = read(real_data / "app-exports" / folder, rate=119 if "arduino" in folder else None)
    assert got.understood["format"] == name
    assert 1 / np.median(np.diff(got.time)) == pytest.approx(rate, rel=0.05)
    assert np.median(np.linalg.norm(got.acc, axis=1)) == pytest.approx(G, rel=0.3)
    assert 0.5 < np.abs(got.gyro).max() < 15
    assert got.unmirrored == (first_row == "mirrored")  # as the Nano 33 BLE's library is
    if first_row == "flat":  # it starts face up, so Android's sign makes z positive
        assert got.acc[0, 2] > 7


def test_real_file_without_gyroscope_is_refused_in_those_words(real_data, refusal):
    assert refusal(real_data / "app-exports/edge-impulse").startswith("has no gyroscope")


def test_daily_motion_is_a_generic_table(real_data):
    for path in sorted(real_data.glob("daily-motion/*.gz"))[::15]:
        got, table = read(path), np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(7))
        np.testing.assert_array_equal(np.column_stack([got.acc, got.gyro]), table[:, :6])
        np.testing.assert_allclose(got.time, (table[:, 6] - table[0, 6]) / 1000, atol=0.04)


@pytest.mark.parametrize("standardised", [False, True])
def test_iphone_without_metadata(standardised, tmp_path, refusal):
    folder = exports.logger_iphone(MOTION, tmp_path, standardised)
    (folder / "Metadata.csv").unlink()
    assert_same(read(folder), MOTION)
    (folder / "AccelerometerUncalibrated.csv").unlink()
    assert "--acc-sign" in refusal(folder)
    assert_same(read(folder, acc_sign="android" if standardised else "apple"), MOTION)


def test_iphone_without_gravity(tmp_path, refusal):
    folder = exports.logger_iphone(MOTION, tmp_path)
    (folder / "Gravity.csv").unlink()
    assert_same(read(folder), MOTION)
    (folder / "AccelerometerUncalibrated.csv").unlink()
    assert "no gravity" in refusal(folder)


def test_the_phone_stands_in_for_a_watch_that_sent_nothing(tmp_path):
    folder = exports.logger_iphone(MOTION, tmp_path)
    save(folder / "WristMotion.csv", "")
    got = read(folder)
    assert_same(got, MOTION)
    assert got.warnings == ("left out WristMotion.csv, which has no samples",)


@pytest.mark.parametrize(
    ("settings", "sensor", "scale"),
    [
        (Settings("ios"), "accelerometer", -1),
        (Settings("ios"), "wrist motion", -G),
        (Settings("ios"), "AccelerometerUncalibrated", -G),
        (Settings("ios", standardised=True), "wrist motion", 1),
        (Settings("android"), "accelerometeruncalibrated", 1),
    ],
)
def test_sensor_logger_scales(settings, sensor, scale):
    assert settings.acc_scale(sensor) == scale


def test_one_file_of_an_export_asks_for_the_folder(tmp_path, refusal):
    message = refusal(exports.logger_android(MOTION, tmp_path) / "Gyroscope.csv")
    assert message.startswith("has no accelerometer") and "folder" in message


@pytest.mark.parametrize("name", ["plain", "metawear", "logger iphone"])
def test_two_takes_in_a_folder_are_not_mixed(name, tmp_path, refusal):
    WRITERS[name](MOTION, tmp_path / "one")
    WRITERS[name](MOTION, tmp_path / "two")
    assert refusal(tmp_path).startswith("holds 2 recordings")


@pytest.mark.parametrize("name", ["plain", "phyphox", "generic unitless", "edge impulse"])
def test_standard_input(name, tmp_path, monkeypatch):
    content = WRITERS[name](MOTION, tmp_path / "export").read_bytes()
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    got = read("-")
    assert got.source == "standard input"
    assert_same(got, MOTION)


def test_is_recording(tmp_path):
    yes = ["1.csv", "1.CSV", "1.csv.gz", "1.zip", "1.json", "1.txt"]
    no = [".DS_Store", "._1.csv", "~$1.csv", "README.txt", "1.png", "Thumbs.db", "__MACOSX"]
    assert [name for name in yes + no if is_recording(tmp_path / name)] == yes
    assert is_recording(save(tmp_path / "export/1.csv", plain_text(MOTION)).parent)

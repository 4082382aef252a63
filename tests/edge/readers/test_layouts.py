"""Rows that are not a sample each under a header that we know."""

import json

import numpy as np
import pytest

from tests.edge.readers.exports import HELLO, G, assert_same, motion, text

OTHER = motion(time=HELLO.time)
SIX = "{1:.5f},{2:.5f},{3:.5f},{4:.5f},{5:.5f},{6:.5f}"
ACC, GYRO = "{1:.5f},{2:.5f},{3:.5f}", "{4:.5f},{5:.5f},{6:.5f}"


def lines(form, recording=HELLO):
    rows = np.column_stack([recording.time * 1000, recording.acc, recording.gyro])
    return [form.format(*row) + "\n" for row in rows]


def by_turns(first, second):
    return "".join(map(str.__add__, first, second))


def in_blocks(first, second):
    return "".join(first + second)


@pytest.mark.parametrize("mix", [by_turns, in_blocks])
@pytest.mark.parametrize(
    ("header", "acc", "gyro"),
    [
        ("epoch_ms,sensor,x,y,z\n", "{0:.0f},accel,", "{0:.0f},gyro,"),
        ("kind,t,x,y,z\n", "TYPE_ACCELEROMETER,{0:.0f},", "TYPE_GYROSCOPE,{0:.0f},"),
        ("timestamp,type,x,y,z\n", "{0:.0f},1,", "{0:.0f},4,"),
        ("", "A,{0:.0f},", "G,{0:.0f},"),
        ("when,what,v1,v2,v3\n", "{0:.0f},ACC,", "{0:.0f},GYR,"),
    ],
)
def test_a_row_for_each_event(header, acc, gyro, mix, read_text):
    assert_same(read_text(header + mix(lines(acc + ACC), lines(gyro + GYRO))), HELLO)


@pytest.mark.parametrize(
    "form",
    [
        f"START {SIX.replace(',', ' ')} END",
        f"$IMU,{{0:.0f}},{SIX}*7F",
        "AX{1:.4f} AY{2:.4f} AZ{3:.4f} GX{4:.4f} GY{5:.4f} GZ{6:.4f}",
        SIX + ",{0:.0f}",
        "a/g:\t" + SIX.replace(",", "\t"),
        f"MPU6050 gyro [{GYRO}] accel [{ACC}]",
        f"12:00:01.500 -> <{SIX}>",
        f"Accel: {ACC}\nGyro: {GYRO}",
        "Acceleration X: {1:.4f}, Y: {2:.4f}, Z: {3:.4f} m/s^2\n"
        "Rotation X: {4:.4f}, Y: {5:.4f}, Z: {6:.4f} rad/s\nTemperature: 24.1 degC\n",
        "AcX = {1:.4f} | AcY = {2:.4f} | AcZ = {3:.4f} | Tmp = 24.1 | "
        "GyX = {4:.4f} | GyY = {5:.4f} | GyZ = {6:.4f}",
    ],
)
def test_serial_lines_with_tags(form, read_text):
    assert_same(read_text("Ready, 1 sensor found\n" + "".join(lines(form)), rate=50), HELLO)


@pytest.mark.parametrize(
    ("header", "mix"),
    [
        ("DeviceName,time,ax,ay,az,gx,gy,gz\n", by_turns),
        ("DeviceName,time,ax,ay,az,gx,gy,gz\n", in_blocks),
        ("worn on,time,ax,ay,az,gx,gy,gz\n", by_turns),
        ("", by_turns),
    ],
)
def test_two_devices_are_asked_for_by_name(header, mix, read_text, refusal):
    content = header + mix(lines("left,{0:.0f}," + SIX, OTHER), lines("right,{0:.0f}," + SIX))
    for flags in ({}, {"device": "ankle"}):
        assert "2 devices (left, right); choose one, as in --device" in refusal(content, **flags)
    assert_same(read_text(content, device="Right"), HELLO)


def test_longer_lines_for_each_sensor_need_columns(read_text, refusal):
    content = by_turns(
        lines("ACCE,7,{0:.0f}," + ACC + ",3"), lines("GYRO,7,{0:.0f}," + GYRO + ",3")
    )
    assert_same(read_text(content, columns=refusal(content).split("--columns=")[1]), HELLO)


def test_two_devices_without_names_are_warned_of(read_text):
    content = by_turns(lines(SIX, OTHER), lines(SIX))
    assert "two devices" in read_text(content, rate=100).warnings[-1]


@pytest.mark.parametrize("mark", ",.")
def test_thousands_marks_among_whole_numbers(mark, read_text):
    header = "millis,ax (mg),ay (mg),az (mg),gx (mdps),gy (mdps),gz (mdps)"
    stamps, values = (
        [f"{20 * row}" for row in range(len(HELLO))],
        (HELLO.acc / G, np.degrees(HELLO.gyro)),
    )
    content = text(header, stamps, np.hstack(values) * 1000, sep=";", number="{:_.0f}")
    assert_same(read_text(content.replace("_", mark)), HELLO, acc=0.01)


def test_a_column_that_only_alternates_names_no_device(read_text):
    parity = [str(row % 2) for row in range(len(HELLO))]
    columns = HELLO.time, parity, ["watch"] * len(HELLO), HELLO.acc, HELLO.gyro
    assert_same(read_text(text("time,slot,device,ax,ay,az,gx,gy,gz", *columns)), HELLO)


@pytest.mark.parametrize("header", ["", "a,b,c,d,e,f,g,h,i\n"])
def test_columns_name_any_table(header, read_text, refusal):
    content = header + text(
        "", np.ones(len(HELLO)), np.degrees(HELLO.gyro), HELLO.time, HELLO.time * 0, HELLO.acc / G
    )
    assert "--" in refusal(content)
    got = read_text(content, columns="_,gx (deg/s),gy,gz,time,,ax (g),ay,az")
    assert_same(got, HELLO)
    assert "no rows with numbers" in refusal(content, columns="_," * 9 + "ax,ay,az")


def test_extra_columns_without_a_header_are_passed_over_only_if_the_sensors_agree(
    read_text, refusal
):
    field = HELLO.acc[:, ::-1] * 4
    assert_same(read_text(text("", HELLO.time, HELLO.acc, HELLO.gyro, field)), HELLO)
    assert "--columns" in refusal(text("", HELLO.time, HELLO.acc, field, HELLO.gyro))


@pytest.mark.parametrize("join", [lambda records: f"[{','.join(records)}]", "\n".join])
def test_json_with_an_object_a_sample(join, read_text):
    samples = zip(HELLO.time, HELLO.acc.tolist(), HELLO.gyro.tolist(), strict=True)
    records = [
        {"t": t, "accel": a, "gyro": dict(zip("xyz", g, strict=True))} for t, a, g in samples
    ]
    assert_same(read_text(join(list(map(json.dumps, records)))), HELLO)

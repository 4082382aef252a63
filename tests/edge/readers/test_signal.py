"""Units, repairs and warnings."""

import argparse

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge import Recording, SclairError
from sclair_edge.readers import read
from sclair_tf.cli.reading import add_reader_options, reader_options
from tests.edge.readers import exports
from tests.edge.readers.exports import G, assert_same, motion, plain_text, save, text, xyz

MOTION = motion()
PLAIN = "time,ax,ay,az,gx,gy,gz"
UNITLESS = f"t,{xyz('acc_{0}')},{xyz('gyro_{0}')}"


def table(acc=MOTION.acc, gyro=MOTION.gyro, header=PLAIN):
    return text(header, MOTION.time, acc, gyro)


@given(st.floats(0.3, 2.5), st.sampled_from([25, 62, 400]), st.floats(0.5, 3), st.integers(0, 99))
def test_a_vigorous_letter_comes_back_exactly(tmp_path_factory, seconds, rate, vigour, seed):
    want = motion(seconds, rate, vigour, seed)
    content = text(PLAIN, want.time, want.acc, want.gyro, number="{!r}")
    got = read(save(tmp_path_factory.getbasetemp() / "letter.csv", content))
    for name in ("time", "acc", "gyro"):
        np.testing.assert_array_equal(getattr(got, name), getattr(want, name))


@pytest.mark.parametrize("header", [PLAIN, UNITLESS])
@pytest.mark.parametrize("acc_scale", [1, 1 / G, 1000 / G])
@pytest.mark.parametrize("gyro_scale", [1, 180 / np.pi])
def test_plain_units_are_inferred(header, acc_scale, gyro_scale, read_text):
    got = read_text(table(MOTION.acc * acc_scale, MOTION.gyro * gyro_scale, header))
    assert_same(got, MOTION)
    contradicted = (acc_scale != 1) + (gyro_scale != 1) if header == PLAIN else 0
    assert len(got.warnings) == contradicted


def test_slow_degrees_are_told_from_radians_by_how_gravity_turns(read_text):
    slow = motion(vigour=0.1)
    assert np.degrees(slow.gyro).max() < 35
    assert_same(read_text(table(slow.acc, np.degrees(slow.gyro), UNITLESS)), slow)
    assert "--gyro-unit=deg/s" in read_text(table(slow.acc, np.degrees(slow.gyro))).warnings[0]


def test_radians_under_a_header_of_degrees_are_doubted(read_text):
    header = f"time,ax,ay,az,{xyz('g{0} (deg/s)')}"
    assert "--gyro-unit=rad/s" in read_text(table(header=header)).warnings[0]


def test_a_unit_we_do_not_know_is_not_taken_for_the_default(refusal):
    assert "--time-unit" in refusal(
        text(f"time (min){PLAIN[4:]}", MOTION.time / 60, MOTION.acc, MOTION.gyro)
    )
    feet = f"time,{xyz('a{0} (ft/s^2)')},gx,gy,gz"
    assert "--acc-unit" in refusal(table(MOTION.acc / 0.3048, header=feet))


def test_raw_counts_need_a_flag_unless_an_arm_swings(read_text, refusal):
    counts = table(MOTION.acc / G * 16384, np.degrees(MOTION.gyro) * 131)
    assert "--gyro-unit" in refusal(counts)
    assert_same(read_text(counts, gyro_unit="deg/s/131"), MOTION)
    assert_same(read_text(counts, acc_unit="g/16384", gyro_unit="deg/s/131"), MOTION)


@pytest.mark.parametrize("size", [0.1, 1, 3, 10])
def test_acceleration_without_gravity_is_refused(size, refusal, read_text):
    linear = table(size * np.sin(MOTION.time[:, None] * [5, 7, 9]))
    assert "no gravity" in refusal(linear)
    assert "includes gravity" in read_text(linear, acc_unit="m/s2").warnings[0]


@pytest.mark.parametrize("included", [False, True])
def test_a_gravity_column_is_added_only_when_it_is_missing(included, read_text):
    gravity = np.tile(MOTION.acc.mean(axis=0), (len(MOTION), 1))
    acc = MOTION.acc if included else MOTION.acc - gravity
    content = text(f"{UNITLESS},{xyz('gravity_{0}')}", MOTION.time, acc, MOTION.gyro, gravity)
    assert_same(read_text(content), MOTION)


@pytest.mark.parametrize("names", ["Gravity Linear Gyroscope", "Accelerometer Gravity Gyroscope"])
def test_gravity_is_known_by_its_signal_under_any_name(names, tmp_path):
    folder = exports.phyphox_android(MOTION, tmp_path, names)
    (folder / "Gravity.csv").rename(folder / "Schwerkraft.csv")
    assert_same(read(folder), MOTION)


def test_gravity_is_known_by_its_name_while_the_wrist_is_still(tmp_path):
    still = motion(vigour=0.003)
    assert_same(read(exports.phyphox_android(still, tmp_path, "Gravity Linear Gyroscope")), still)


def test_gravity_alone_is_not_taken_for_the_accelerometer(tmp_path, refusal, read_text):
    assert "only gravity" in refusal(exports.phyphox_android(MOTION, tmp_path, "Gravity Gyroscope"))
    gravity = G * MOTION.acc / np.linalg.norm(MOTION.acc, axis=1, keepdims=True)
    assert "only gravity" in read_text(table(gravity.round(3))).warnings[-1]


GARBAGE = {
    "noise": lambda rng, shape: rng.uniform(-400, 400, shape),
    "counts": lambda rng, shape: rng.integers(0, 65536, shape),
    "any float": lambda rng, shape: rng.normal(size=shape) * 10 ** rng.uniform(0, 20, shape),
    "frozen": lambda _, shape: np.full(shape, 32767),
}


@pytest.mark.parametrize("kind", GARBAGE)
@pytest.mark.parametrize("header", [PLAIN, UNITLESS])
@pytest.mark.parametrize("degrees", [False, True])
@pytest.mark.parametrize(
    ("rows", "columns"),
    [np.s_[150:250, :], np.s_[:80, :], np.s_[300:, 3:], np.s_[100:200, :3]],
    ids=["middle", "start", "gyroscope at the end", "accelerometer"],
)
def test_a_burst_of_garbage_is_dropped_and_decides_no_unit(
    kind, header, degrees, rows, columns, read_text
):
    values = np.column_stack([MOTION.acc, np.degrees(MOTION.gyro) if degrees else MOTION.gyro])
    burst = GARBAGE[kind](np.random.default_rng(0), values[rows, columns].shape)
    values[rows, columns] = burst * (10 if degrees else 1)
    got = read_text(table(values[:, :3], values[:, 3:], header))
    kept = np.rint(got.time * 100).astype(int)
    np.testing.assert_allclose(got.acc, MOTION.acc[kept], atol=1e-3)
    np.testing.assert_allclose(got.gyro, MOTION.gyro[kept], atol=1e-3)
    assert len(got) >= len(MOTION) - len(burst) - 25 and "garbled" in " ".join(got.warnings)


def test_hard_shaking_at_a_low_rate_is_no_garbage(read_text):
    calm = motion(12, rate=20)
    shaking = np.sin(2 * np.pi * 6 * calm.time)[:, None] * (np.abs(calm.time - 6) < 1)[:, None]
    shaken = Recording(calm.time, calm.acc + 2 * G * shaking, calm.gyro + 8 * shaking)
    assert len(read_text(plain_text(shaken))) == len(shaken)


def test_apples_sign_by_flag(read_text):
    assert_same(read_text(table(-MOTION.acc), acc_sign="apple"), MOTION)


@pytest.mark.parametrize("row", [0, 200, 399])
@pytest.mark.parametrize(("column", "value"), [(1, -157), (2, 1e9), (3, 34.9), (5, 207464)])
def test_one_wild_value_is_replaced(row, column, value, read_text):
    values = np.column_stack([MOTION.acc, MOTION.gyro])
    values[row, column] = value
    got = read_text(table(values[:, :3], values[:, 3:]))
    assert_same(got, MOTION, acc=0.5, gyro=0.3)
    assert (np.abs(np.column_stack([got.acc, got.gyro]) - values) > 1e-5).sum() == 1
    assert len(got.warnings) == 1 and "replaced 1 wild" in got.warnings[0]


def test_a_knock_is_no_wild_value(read_text):
    acc = MOTION.acc.copy()
    acc[200:204, 0] += [30, 90, -50, 20]
    np.testing.assert_allclose(read_text(table(acc)).acc, acc, atol=1e-6)


@pytest.mark.parametrize(
    ("recording", "words"),
    [
        (Recording(MOTION.time, MOTION.acc, MOTION.gyro.clip(-2.18, 2.18)), "gyroscope clips"),
        (Recording(MOTION.time, MOTION.acc, MOTION.gyro * 0), "gyroscope never changes"),
        (Recording(MOTION.time, MOTION.acc * 0 + [0, 0, G], MOTION.gyro * 0), "never moves"),
        (motion(vigour=0.002), "never moves"),
        (motion(rate=10), "10 Hz, too slow"),
        (motion(time=np.r_[:100, 400:500] / 100), "the longest 3.0 s from 1.0 s"),
    ],
)
def test_warning(recording, words, read_text):
    (warning,) = read_text(plain_text(recording)).warnings
    assert words in warning


def parse(*flags):
    parser = argparse.ArgumentParser()
    add_reader_options(parser)
    return reader_options(parser.parse_args(flags))


def test_flags_reach_the_reader(read_text):
    flags = parse("--rate=100", "--acc-unit=g", "--gyro-unit=dps", "--acc-sign=apple")
    got = read_text(text(PLAIN[5:], -MOTION.acc / G, np.degrees(MOTION.gyro)), **flags)
    assert_same(got, MOTION)
    assert got.understood["units"] == "g (--acc-unit) and dps (--gyro-unit)"


@pytest.mark.parametrize(
    "flag", ["--rate=0", "--rate=nan", "--acc-unit=deg/s", "--acc-unit=g/0", "--time-unit=h"]
)
def test_a_bad_flag_is_named(flag):
    with pytest.raises(SclairError, match=f"^{flag} "):
        parse(flag)

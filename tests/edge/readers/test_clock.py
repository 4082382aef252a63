import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge.readers import read
from tests.edge.readers.exports import (
    EPOCH,
    HELLO,
    assert_same,
    clock_text,
    motion,
    plain_text,
    save,
    text,
    xyz,
)

MOTION = motion(10)
HEADER = "time,ax,ay,az,gx,gy,gz"


def table(time, rows=slice(None), header=HEADER, source=MOTION):
    return text(header, time[rows], source.acc[rows], source.gyro[rows])


def sensor_files(folder, acc, gyro):
    save(folder / "Accelerometer.csv", text(f"Time (s),{xyz('{1} (m/s^2)')}", acc.time, acc.acc))
    save(folder / "Gyroscope.csv", text(f"Time (s),{xyz('{1} (rad/s)')}", gyro.time, gyro.gyro))
    return folder


@pytest.mark.parametrize("start", [0, EPOCH])
@pytest.mark.parametrize("per_second", [1, 1e3, 1e6, 1e9])
@pytest.mark.parametrize("name", ["time", "timestamp"])
def test_the_time_unit_follows_from_the_rate(name, per_second, start, read_text):
    got = read_text(table((MOTION.time + start) * per_second, header=name + HEADER[4:]))
    np.testing.assert_allclose(got.time, MOTION.time, atol=1e-5)
    assert len(got.warnings) == (name == "time" and per_second != 1)


def test_a_count_of_rows_is_no_time(refusal, read_text):
    counted = table(np.arange(1000.0))
    assert "--time-unit" in refusal(counted) and "--rate" in refusal(counted)
    assert_same(read_text(counted, rate=100), MOTION)
    assert read_text(counted, time_unit="ms").rate == pytest.approx(1000)


def test_rate_is_asked_for_and_yields_to_a_time_column(refusal, read_text):
    assert "--rate" in refusal(text(HEADER[5:], MOTION.acc, MOTION.gyro))
    assert "--rate" in refusal(table(MOTION.time * 0))
    got = read_text(plain_text(MOTION), rate=50)
    assert got.rate == pytest.approx(100) and "ignored --rate" in got.warnings[0]


@pytest.mark.parametrize("size", [2, 5, 10, 25, 100])
@pytest.mark.parametrize("within", [0, 1e-4])
def test_bursts_are_spread_out(size, within, read_text):
    row = np.arange(1000)
    delay = np.random.default_rng(size).uniform(0, 0.002 * min(size, 10), 1000)
    got = read_text(
        table((row // size + 1) * size / 100 + delay[row // size] + row % size * within)
    )
    np.testing.assert_array_equal(got.acc, MOTION.acc.round(6))
    np.testing.assert_allclose(got.time, MOTION.time, atol=0.04)
    assert np.percentile(np.abs(np.diff(got.time) - 0.01), 85) < 0.001


def test_whole_second_stamps_leave_no_gap(read_text):
    got = read_text(table(np.floor(MOTION.time + 0.7) + EPOCH // 1))
    np.testing.assert_allclose(got.time, MOTION.time, atol=0.04)


def test_lost_bursts_and_pauses_stay_holes(read_text):
    row = np.arange(1000)
    kept = (row // 10 != 30) & (row // 100 != 6)
    got = read_text(table(row // 10 / 10, kept))
    np.testing.assert_allclose(got.time, MOTION.time[kept], atol=0.005)
    assert "1 gap(s)" in got.warnings[-1]


def test_a_change_of_rate_is_no_burst(read_text):
    time = np.append(np.arange(500) / 25, 20 + np.arange(500) / 200)
    want = motion(time=time)
    np.testing.assert_allclose(read_text(plain_text(want)).time, time, atol=1e-9)
    time[100] = time[99]
    np.testing.assert_allclose(read_text(table(time, source=want)).time, time, atol=0.03)


@given(st.integers(0, 1000))
def test_jitter_and_lost_samples_keep_their_stamps(tmp_path_factory, seed):
    rng = np.random.default_rng(seed)
    time = (np.arange(200) + rng.uniform(-0.4, 0.4, 200))[rng.random(200) > 0.2] / 100
    path = save(tmp_path_factory.getbasetemp() / "jitter.csv", plain_text(motion(time=time)))
    np.testing.assert_allclose(read(path).time, time - time[0], atol=2e-6)


ROWS = np.arange(1000)
ORDERS = {
    "swapped": np.r_[1, 0, 2:500, 501, 500, 502:1000],
    "late packet": np.r_[:300, 340:450, 300:340, 450:1000],
    "early row": np.r_[:300, 700, 300:700, 701:1000],
    "resent packet": np.r_[:400, 360:1000],
    "doubled": np.repeat(ROWS, 2),
    "newest first": ROWS[::-1],
    "shuffled": np.random.default_rng(0).permutation(1000),
}


@pytest.mark.parametrize("name", ORDERS)
def test_rows_out_of_order(name, read_text):
    got = read_text(table(MOTION.time, ORDERS[name]))
    np.testing.assert_allclose(got.time, MOTION.time, atol=1e-9)
    assert_same(got, MOTION)


@pytest.mark.parametrize("second_seed", [0, 1])
@pytest.mark.parametrize("first_start", [0, 4290])
def test_a_clock_that_restarts_is_not_sorted(first_start, second_seed, read_text):
    second = motion(3, seed=second_seed)
    got = read_text(table(MOTION.time + first_start) + plain_text(second))
    np.testing.assert_allclose(got.acc, np.vstack([MOTION.acc, second.acc]), atol=1e-6)
    assert got.time[1000] - got.time[999] == pytest.approx(1)
    assert "starts again" in got.warnings[0]


@pytest.mark.parametrize("row", [0, 500, 999])
@pytest.mark.parametrize("stamp", [0, 9e12])
def test_one_wild_stamp_is_dropped(row, stamp, read_text):
    got = read_text(table(np.where(row == ROWS, stamp, MOTION.time + EPOCH)))
    np.testing.assert_allclose(got.acc, np.delete(MOTION.acc, row, axis=0), atol=1e-6)
    assert got.duration == pytest.approx(9.99, abs=0.011)


@pytest.mark.parametrize(("acc_rate", "gyro_rate"), [(400, 50), (50, 400), (100, 100)])
def test_sensors_meet_on_the_faster_clock(acc_rate, gyro_rate, tmp_path):
    acc = motion(time=np.arange(0, 5, 1 / acc_rate))
    gyro = motion(time=np.arange(0.303, 5, 1 / gyro_rate))
    got = read(sensor_files(tmp_path, acc, gyro))
    assert got.rate == pytest.approx(max(acc_rate, gyro_rate))
    assert got.time[0] == pytest.approx(0.303, abs=0.011)
    want = motion(time=got.time)
    np.testing.assert_allclose(got.acc[5:-5], want.acc[5:-5], atol=0.03)
    np.testing.assert_allclose(got.gyro[5:-5], want.gyro[5:-5], atol=0.03)


def test_a_gap_in_one_sensor_is_a_gap(tmp_path, refusal):
    got = read(sensor_files(tmp_path, motion(time=np.r_[:300, 500:1000] / 100), MOTION))
    assert np.diff(got.time).max() == pytest.approx(2.01)
    apart = sensor_files(tmp_path, motion(time=MOTION.time + 60), MOTION)
    assert "not recorded at the same time" in refusal(apart)


def test_separate_captures_of_a_serial_log_are_kept_apart(read_text):
    captures = [motion(1, seed=seed) for seed in range(5)]
    log = "\n".join(text("", one.acc, one.gyro) for one in captures)
    got = read_text(f"{HEADER[5:]}\n{log}", rate=100)
    assert np.flatnonzero(np.diff(got.time) > 0.5).tolist() == [99, 199, 299, 399]


def written(time, header=HEADER):
    return table(time, header=header, source=HELLO)


COUNT = np.arange(len(HELLO))


@pytest.mark.parametrize(
    ("period", "step", "heading"),
    [
        (2**16, 20, "millis"),
        (2**16, 20_000, "micros"),
        (2**24, 20_000, "timestamp"),
        (2**32, 20_000, "SampleTimeFine"),
        (2**32 / 1e6, 0.02, "time"),
        (1e9, 2e7, "stamp.nanosec"),
    ],
)
@pytest.mark.parametrize("signed", [False, True])
def test_a_counter_wraps(period, step, heading, signed, read_text):
    stamps = (period - 300.5 * step + COUNT * step) % period - signed * period / 2
    got = read_text(written(stamps, heading + HEADER[4:]))
    np.testing.assert_allclose(got.time, HELLO.time, atol=1e-5)
    assert got.warnings == ()


@pytest.mark.parametrize("leap", [EPOCH, 3600, 2, -2, -7200, -EPOCH])
def test_a_clock_that_is_set_within_a_letter_is_closed_up(leap, read_text):
    got = read_text(written(2 * EPOCH + HELLO.time + leap * (HELLO.time > 1.3)))
    np.testing.assert_allclose(got.time, HELLO.time, atol=0.005)
    assert len(got.warnings) == 1 and "the clock" in got.warnings[0]


@given(st.lists(st.tuples(st.integers(1, 9), st.integers(-400, 900)), min_size=1, max_size=6))
def test_runs_of_garbled_stamps_go_by_their_rows(tmp_path_factory, runs):
    time = HELLO.time + 400
    for at, (length, error) in enumerate(runs, 1):
        time[at * 100 : at * 100 + length] += error
    got = read(save(tmp_path_factory.getbasetemp() / "garbled.csv", written(time)))
    assert len(got) >= len(HELLO) - len(runs)
    np.testing.assert_allclose(got.acc, HELLO.acc[np.rint(got.time * 50).astype(int)], atol=1e-5)


BROKEN = {
    "noise": np.random.default_rng(0).uniform(0, 1e6, len(COUNT)),
    "too slow": HELLO.time * 2.5,
    "too fast": HELLO.time / 3,
    "wraps oddly": HELLO.time % 1.7,
    "stalls": np.minimum(HELLO.time, 5),
    "leaps at rest": HELLO.time + 300 * (HELLO.time > 0.3),
}


@pytest.mark.parametrize("name", BROKEN)
def test_rate_overrules_a_broken_clock(name, read_text):
    got = read_text(written(BROKEN[name]), rate=50)
    np.testing.assert_allclose(got.time, HELLO.time, atol=1e-9)
    assert_same(got, HELLO)


def test_a_sound_clock_gives_way_only_when_told(read_text):
    assert read_text(written(HELLO.time), rate=119).rate == pytest.approx(50)
    assert read_text(written(HELLO.time), rate=55, time_column="none").rate == pytest.approx(55)


WARMING = 21.6 + COUNT // 200 / 10
OTHER_COLUMNS = {
    "T[degC]": WARMING,
    "T": WARMING + np.random.default_rng(0).normal(0, 0.02, len(COUNT)).round(1),
    "t": COUNT * 1.0,
    "TS": 21 + HELLO.time / 100,
    "time": EPOCH + COUNT // 7 * 0.14,
    "host timestamp": EPOCH + HELLO.time * 1.8,
}


@pytest.mark.parametrize("other", OTHER_COLUMNS)
def test_the_column_that_behaves_like_the_sensors_clock_is_chosen(other, read_text):
    columns = OTHER_COLUMNS[other], HELLO.time * 1000, HELLO.acc, HELLO.gyro
    got = read_text(text(f"{other},elapsed{HEADER[4:]}", *columns))
    np.testing.assert_allclose(got.time, HELLO.time, atol=1e-6)
    assert got.understood["clock"].startswith("elapsed in ms")


def test_times_as_text_need_no_heading_and_numbers_can_be_named(read_text, refusal):
    stamps = clock_text(HELLO.time, "%H:%M:%S.%f")
    assert_same(
        read_text(text(f"hh:mm:ss.ms{HEADER[4:]},T", stamps, HELLO.acc, HELLO.gyro, WARMING)), HELLO
    )
    ticks = written(HELLO.time * 1000, "tick" + HEADER[4:])
    assert "--time-column" in refusal(ticks)
    assert "choose from tick" in refusal(ticks, time_column="tock")
    assert_same(read_text(ticks, time_column="Tick"), HELLO)


@pytest.mark.parametrize(
    ("header", "order"),
    [
        ("Acc Timestamp,AccX,AccY,AccZ,Gyro Timestamp,GyroX,GyroY,GyroZ", (0, 1, 2, 3)),
        ("time_gyro,time_acc,ax,ay,az,gx,gy,gz", (2, 0, 1, 3)),
        ("t_gyr,t_acc,ax,ay,az,gx,gy,gz", (2, 0, 1, 3)),
        ("time,ax,ay,az,time,gx,gy,gz", (0, 1, 2, 3)),
        ("ax,ay,az,time 1,gx,gy,gz,time 2", (1, 0, 3, 2)),
    ],
)
def test_each_sensor_keeps_its_own_stamps(header, order, read_text):
    columns = HELLO.time[:-11], HELLO.acc[:-11], HELLO.time[11:], HELLO.gyro[11:]
    got = read_text(text(header, *(columns[at] for at in order)))
    np.testing.assert_allclose(got.gyro, HELLO.gyro[11:-11], atol=1e-5)
    np.testing.assert_allclose(got.acc, HELLO.acc[11:-11], atol=1e-5)
    assert got.warnings == ()


def test_a_clock_that_is_set_between_two_strokes_is_closed_up(read_text):
    got = read_text(written(HELLO.time + 30 * (HELLO.time > 5.5)))
    np.testing.assert_allclose(got.time, HELLO.time, atol=0.005)


def test_ticks_taken_for_microseconds_are_doubted(read_text):
    got = read_text(written(HELLO.time * 32768, "timestamp" + HEADER[4:]))
    assert "runs at 1526 Hz" in got.warnings[-1]

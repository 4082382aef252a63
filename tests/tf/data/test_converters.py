import gzip
import io
import struct
from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_tf.data.catalogue import SETS
from sclair_tf.data.converters import watch
from sclair_tf.data.fetch_converted import digest_of

FOREARM = "Gyronics Dataset/subject_11/twist_right/0.csv"
EVERYDAY = [f"watch/{sensor}/data_1601_{sensor}_watch.txt" for sensor in ("accel", "gyro")]
PATHS = {
    "daily-motion": ["DATA/s01/s01_01_sw.csv"],
    "fluent-words": ["truth/data/C1_ACCO.htk"],
    "everyday": EVERYDAY,
    "forearm-gestures": [FOREARM],
    "watch-letters": ["train_set/train_11.csv"],
    "phone-digits": ["data/imu_complete_data_0_20251106_211505.csv"],
    "phone-letters": ["data/user1.py"],
    "pen-letters": ["complete/002_preprocessed"],
    "desk-work": [f"{sensor}/011_1_{sensor}_idle_hands.parquet" for sensor in ("acc_w", "gyr_w")],
}
FOREARM_HEADER = "Ax,Ay,Az,Gx,Gy,Gz,Roll,Pitch,Yaw,Timestamp,Target"


def convert(name, files):
    raw = {
        at: one if isinstance(one, bytes) else "\n".join(one).encode() for at, one in files.items()
    }
    return dict(SETS[name].source.convert(raw))


def table(content):
    return np.loadtxt(io.BytesIO(content), delimiter=",", skiprows=1, usecols=range(7))


def stored(path):
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def excerpts(real_data, name):
    folder = real_data / "source-samples" / name
    return {path: (folder / path.rpartition("/")[2]).read_bytes() for path in PATHS[name]}


@pytest.mark.parametrize(
    ("name", "made", "rows"),
    [
        ("daily-motion", "s01_01_sw.csv.gz", 399),
        ("everyday", "1601/walking.csv.gz", 400),
        ("phone-digits", "1/0/1.csv", 267),
        ("watch-letters", "wall/11/A/1.csv", 139),
        ("watch-letters", "wall/11/B/1.csv", 139),
        ("watch-letters", "as-logged/11/B/1.csv", 150),
    ],
)
def test_a_real_excerpt_becomes_what_the_models_learnt_from(real_data, name, made, rows):
    ours = table(convert(name, excerpts(real_data, name))[made])
    assert len(ours) == rows
    last_digit = np.array([0, 0.01, 0.01, 0.01, 0.001, 0.001, 0.001])
    gap = np.abs(ours - table(stored(real_data / name / made))[:rows])
    assert (gap < last_digit + 1e-4).all()


def test_a_real_forearm_take_becomes_what_the_models_learnt_from(real_data):
    header, *rows = excerpts(real_data, "forearm-gestures")[FOREARM].decode().splitlines()
    # The excerpt ends before the take's movement, which would outweigh the run before the jump.
    made = convert("forearm-gestures", {FOREARM: [header, *rows[270:]]})["11/twist_right/1.csv"]
    known = table(stored(real_data / "forearm-gestures/11/twist_right/1.csv"))
    assert len(table(made)) > 35
    np.testing.assert_allclose(table(made), known[: len(table(made))], atol=0.0101)


def test_a_real_word_becomes_what_the_models_learnt_from(real_data):
    made = convert("fluent-words", excerpts(real_data, "fluent-words"))
    with np.load(real_data / "fluent-words/C1.npz") as known:
        np.testing.assert_array_equal(np.load(io.BytesIO(made["C1.npz"]))["ACCO"], known["ACCO"])


def test_real_pen_takes_become_what_the_models_learnt_from(real_data):
    made = np.load(
        io.BytesIO(convert("pen-letters", excerpts(real_data, "pen-letters"))["002.npz"])
    )
    assert (len(made["labels"]), len(made["points"])) == (10, made["lengths"].sum())
    with np.load(real_data / "pen-letters/002.npz") as known:
        for name in known:
            np.testing.assert_array_equal(made[name], known[name][: len(made[name])], strict=True)


def test_a_real_desk_take_becomes_what_the_models_learnt_from(real_data):
    pytest.importorskip("pyarrow")
    (made,) = convert("desk-work", excerpts(real_data, "desk-work")).values()
    assert made == stored(real_data / "desk-work/1/idle_hands-2.csv.gz")


def test_desk_takes_are_aligned_at_their_ends_and_short_ones_left_out():
    arrow, parquet = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    files = {}
    for take, rows in (("001", 500), ("002", 601), ("003", 520)):
        for sensor, start in (("acc_w", -7), ("gyr_w", 0)):
            columns = dict.fromkeys("xyz", np.arange(start, rows, dtype=float))
            parquet.write_table(arrow.table(columns), file := io.BytesIO())
            files[f"{sensor}/{take}_4_{sensor}_a_b.parquet"] = file.getvalue()
    made = convert("desk-work", files)
    assert list(made) == ["4/a_b-1.csv.gz", "4/a_b-2.csv.gz"]
    expected = [[n / 52, *[2 * n + 0.5] * 6] for n in range(300)]
    np.testing.assert_allclose(table(made["4/a_b-1.csv.gz"]), expected, atol=1e-4)


def test_phone_letters_is_pinned_to_what_the_models_learnt_from(real_data):
    known = {path.name: stored(path) for path in (real_data / "phone-letters").iterdir()}
    assert digest_of(known.items()) == SETS["phone-letters"].source.digest
    rows = [row.split(",") for row in known["user8.csv.gz"].decode().splitlines()[1:]]
    takes = [
        (letter, ",".join(f"[{', '.join(f'{float(v):+.5f}' for v in row[2:])}]" for row in take))
        for (letter, _), take in groupby(rows, lambda row: row[:2])
    ]
    source = "data_user8 = [" + ",".join(f"('{letter}', [{take}])" for letter, take in takes) + "]"
    made = convert("phone-letters", {"data/user8.py": [source]})
    assert made == {"user8.csv.gz": known["user8.csv.gz"]}


def test_phone_letters_counts_the_takes_of_each_letter():
    row = "[+1.50000, -0.00002, +207464, 4, 5, 6, 7, 8, 9, 10]"
    source = f"data_user1 = [('O', [{row},{row}]),('I', [{row}]),('O', [{row}])]"
    rows = convert("phone-letters", {"data/user1.py": [source]})["user1.csv.gz"].decode().split()
    assert [row[:3] for row in rows[1:]] == ["O,0", "O,0", "I,0", "O,1"]
    assert rows[1].startswith("O,0,1.5,-2e-05,207464.0,4.0")


def test_everyday_orders_the_stamps_and_interpolates_the_gyroscope():
    ticks = [0, 2, 1, 1, *range(3, 20)]
    acc = [f"1601,Q,{tick * 50_000_000},{tick},0,9.8;" for tick in ticks]
    gyro = [f"1601,Q,{tick * 50_000_000},0,0,{tick / 10};" for tick in range(0, 22, 2)]
    jumped = [f"1601,A,{minute * 60 * 10**9},0,0,0;" for minute in range(12)]
    alone = [row.replace("Q", "B") for row in acc]
    files = dict(zip(EVERYDAY, [jumped + acc + alone, jumped + gyro], strict=True))
    made = convert("everyday", files)
    assert list(made) == ["1601/pen.csv.gz"]
    expected = np.outer(range(20), [0.05, 1, 0.1])
    np.testing.assert_allclose(table(made["1601/pen.csv.gz"])[:, [0, 1, 6]], expected)


def test_a_forearm_take_is_the_moving_run_without_its_garbled_rows():
    still = [f"0,0,16384,5,0,0,0,0,0,{90_000 + 5 * n}," for n in range(90)]
    moving = [f"8192,0,16384,0,0,{131 * 90},0,0,0,{1000 + 5 * n}," for n in range(60)]
    moving[20:20] = [
        "0,0,0,0,0,0,0,0,0,1097,",
        "8192,0,16384,0,0,11790,0,0,0,7,",
        "81,x",
        moving[19],
    ]
    folder = "Gyronics Dataset/subject_5/p_shape"
    files = {f"{folder}/0.csv": b"", f"{folder}/1.csv": [FOREARM_HEADER, *still, *moving]}
    made = convert("forearm-gestures", files)
    assert list(made) == ["5/P/1.csv"]
    expected = [[0.015 * n, 4.9, 0, 9.81, 0, 0, 1.571] for n in range(20)]
    np.testing.assert_allclose(table(made["5/P/1.csv"]), expected)


def test_a_stall_of_the_logger_does_not_cut_a_forearm_take():
    rows = [f"0,0,16384,900,0,0,0,0,0,{5 * n + 480 * (n >= 45)}," for n in range(90)]
    (made,) = convert("forearm-gestures", {FOREARM: [FOREARM_HEADER, *rows]}).values()
    assert len(table(made)) == 30


@pytest.mark.parametrize(
    ("writer", "surface", "lead", "swapped"),
    [(12, "wall", 11, False), (22, "desk", 11, False), (6, "wall", 25, True)],
)
def test_a_watch_take_has_its_sensors_in_step(writer, surface, lead, swapped):
    sensors = [(f"{n - lead},0,9", f"{n},0,0") for n in range(150)]
    rows = [f"1.6E+12,1.7E+12,{','.join(pair[:: -1 if swapped else 1])},0" for pair in sensors]
    made = convert(
        "watch-letters", {f"train_set/train_{writer}.csv": [*rows, "0,0,1,1,1,1,1,1,40"]}
    )
    assert list(made) == [f"{surface}/{writer}/A/1.csv"]
    expected = [[n / 50, n, 0, 9, n, 0, 0] for n in range(150 - lead)]
    np.testing.assert_allclose(table(*made.values()), expected)


def test_every_varying_lead_has_a_letter():
    assert {len(leads.split()) for leads in watch._LEADS.values()} == {26}


def test_the_vocabulary_has_every_word_that_can_be_loaded():
    htk = bytes(12) + struct.pack(">80f", *range(80))
    files = {"t/A1_THE.htk": htk, "t/B2_AND.htk": htk, "t/B2_THE.htk": htk, "t/B2_OF.htk": htk[:60]}
    made = convert("fluent-words", files)
    assert made["vocabulary.txt"] == b"AND\nTHE\n"
    assert np.load(io.BytesIO(made["A1.npz"]))["THE"][:2].tolist() == [[0, 1], [4, 5]]


CELLS = st.sampled_from(["0", "7", "-90000", "1e9", "nan", "", "A", "3;"])
ROWS = st.lists(st.lists(CELLS, max_size=11).map(",".join), max_size=14)


@given(st.binary(max_size=40), ROWS)
def test_empty_or_garbled_files_make_no_takes_and_no_errors(noise, rows):
    for name in ("everyday", "forearm-gestures", "watch-letters", "phone-digits", "fluent-words"):
        for content in (b"", noise, [FOREARM_HEADER, *rows]):
            made = convert(name, dict.fromkeys(PATHS[name], content))
            assert set(made) <= {"vocabulary.txt", "C1.npz"}

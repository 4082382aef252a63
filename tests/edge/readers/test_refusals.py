import gzip
import json
import zipfile

import numpy as np
import pytest

from sclair_edge import Recognizer, SclairError, read
from sclair_edge.models.model import shipped
from sclair_edge.readers import limits, table
from tests.edge.readers import exports
from tests.edge.readers.exports import motion, plain_text, text

MOTION = motion()
HEADER = "time,ax,ay,az,gx,gy,gz"
PLAIN = plain_text(MOTION)
LINES = PLAIN.splitlines(keepends=True)
HALF_NAN = np.where(MOTION.time[:, None] > 2, np.nan, MOTION.gyro)
ACC_ONLY = {"interval_ms": 16, "sensors": [{"name": f"acc{a}"} for a in "XYZ"], "values": []}

BAD = {
    "is empty": " \n\n",
    "too few samples (0)": LINES[0],
    "too few samples (3)": "".join(LINES[:4]),
    "missing the gyroscope's z column": text(
        HEADER[:-3], MOTION.time, MOTION.acc, MOTION.gyro[:, :2]
    ),
    "has no gyroscope (found time, ax": text(HEADER[:-9], MOTION.time, MOTION.acc),
    "has no gyroscope (found time from": json.dumps({"payload": ACC_ONLY}),
    "column twice": text(HEADER + ",ax", MOTION.time, MOTION.acc, MOTION.gyro, MOTION.time),
    "199 of 400 rows": text(HEADER, MOTION.time, MOTION.acc, HALF_NAN),
    "'gx' is empty, NaN or text": text(HEADER, MOTION.time, MOTION.acc, MOTION.gyro * np.nan),
    "reads zero throughout": text(HEADER, MOTION.time, MOTION.acc * 0, MOTION.gyro * 0),
    "8 values under 7 headings": text(HEADER, MOTION.time, MOTION.time, MOTION.acc, MOTION.gyro),
    "change order": PLAIN + "time,gx,gy,gz,ax,ay,az\n" + "".join(LINES[1:]),
    "starts with 'a,b,c,d,e,f,g'": "a,b,c,d,e,f,g\n" + "".join(LINES[1:]),
    "is not text": "\x1b[2J\x07\x01",
    "cut-off JSON": '{"payload": {"values": [[1, 2',
    "not Edge Impulse's": '[{"sensor": "Gyroscope"}]',
    "over a million characters": PLAIN + "1," * 1_000_000,
    "over the limit of 24": plain_text(
        motion(time=np.r_[:9000] / 100 + np.r_[:9000] // 3000 * 5e4)
    ),
}


@pytest.mark.parametrize("words", BAD)
def test_bad_file(words, refusal):
    assert words in refusal(BAD[words])


def test_missing_file_and_empty_folder(tmp_path, refusal):
    assert "holds no CSV" in refusal(tmp_path)
    assert "No such file" in refusal(tmp_path / "nothing.csv")


@pytest.mark.parametrize("name", ["phyphox", "generic unitless"])
def test_cut_off_archive(name, tmp_path, refusal):
    path = exports.WRITERS[name](MOTION, tmp_path / "export")
    path.write_bytes(path.read_bytes()[:-100])
    assert "damaged" in refusal(path)


def test_spreadsheet(tmp_path, refusal):
    with zipfile.ZipFile(tmp_path / "take.xlsx", "w") as archive:
        archive.writestr("[Content_Types].xml", "")
    assert (
        refusal(tmp_path / "take.xlsx")
        == "is a spreadsheet that cannot be opened; export it as CSV"
    )


@pytest.mark.parametrize(
    ("words", "rows", "packing"),
    [
        ("cells", '<row r="900000000"><c><v>1</v></c></row>', zipfile.ZIP_DEFLATED),
        ("cells", '<row><c r="XFD1"/></row>' * 4000, zipfile.ZIP_DEFLATED),
        ("50 times its size", f"<row>{'<c/>' * 1000}</row>" * 500, zipfile.ZIP_DEFLATED),
        ("a row of over 1 MiB", f"<row>{'<c/>' * 600_000}</row>", zipfile.ZIP_STORED),
    ],
    ids=["far row", "far columns", "packed cells", "long row"],
)
def test_a_small_workbook_that_spans_too_much(words, rows, packing, tmp_path, refusal):
    path = exports.phyphox_excel(motion(0.1), tmp_path / "export", ".xlsx", "Gyroscope")
    with zipfile.ZipFile(path) as book, zipfile.ZipFile(tmp_path / "big.xlsx", "w", packing) as big:
        for name in book.namelist():
            end = "</sheetData>" if name.endswith("sheet3.xml") else "\0"
            big.writestr(name, book.read(name).decode().replace(end, rows + end))
    assert words in refusal(tmp_path / "big.xlsx")


def test_a_zip_is_refused_by_its_stated_size(tmp_path, refusal):
    with zipfile.ZipFile(tmp_path / "big.zip", "w") as archive:
        archive.writestr("take.csv", PLAIN)
        archive.filelist[0].file_size = 5 << 30
    assert "limit of 4 GiB" in refusal(tmp_path / "big.zip")


def test_a_gzip_is_refused_while_it_unpacks(tmp_path, refusal, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 300_000)
    (tmp_path / "big.gz").write_bytes(gzip.compress((PLAIN + "".join(LINES[1:]) * 20).encode()))
    assert "more than the limit" in refusal(tmp_path / "big.gz")


@pytest.mark.parametrize(("name", "hours"), [("long.csv", 25), ("long.csv.gz", 40)])
def test_a_long_file_is_refused_unread(name, hours, tmp_path, refusal, monkeypatch):
    monkeypatch.delattr(table.TextTable, "load")
    long = motion(time=1e6 + np.arange(hours * 3600 / 0.9) * 0.9)
    content = plain_text(long).encode()
    (tmp_path / name).write_bytes(gzip.compress(content, 1) if ".gz" in name else content)
    assert float(refusal(tmp_path / name).split()[1]) == pytest.approx(hours, rel=0.02)


def test_too_many_rows_are_refused_unread(tmp_path, refusal, monkeypatch):
    monkeypatch.delattr(table.TextTable, "load")
    monkeypatch.setattr(limits, "MAX_ROWS", 70_000)
    assert "over the limit of 70,000" in refusal(PLAIN + "".join(LINES[1:]) * 199)


@pytest.mark.parametrize("name", ["tight.zip", "tight.gz"])
def test_an_archive_packed_too_tightly_is_refused_unread(name, tmp_path, refusal, monkeypatch):
    monkeypatch.delattr(table.TextTable, "load")
    content = (PLAIN + "".join(LINES[1:9]) * 70_000).encode()
    (tmp_path / "tight.gz").write_bytes(gzip.compress(content, 1))
    with zipfile.ZipFile(tmp_path / "tight.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zip:
        zip.writestr("take.csv", content)
    assert "50 times its size" in refusal(tmp_path / name)


@pytest.mark.parametrize("limit", ["MAX_JSON_CHARS", "MAX_JSON_VALUES"])
def test_large_json_is_refused_unparsed(limit, refusal, monkeypatch):
    monkeypatch.setattr(limits, limit, 1000)
    assert "JSON over the limit" in refusal("[" + "[]," * 1000)


def test_a_vendors_binary_file_is_told_to_export_csv(tmp_path, refusal):
    (tmp_path / "take.cwa").write_bytes(b"MD" + np.random.default_rng(0).bytes(5000))
    assert "export it as CSV" in refusal(tmp_path / "take.cwa")


@pytest.mark.parametrize("source", [np.zeros((100, 6)), [1, 2], None, 3])
def test_what_is_no_path_is_pointed_to_recording(source):
    with pytest.raises(SclairError, match=r"is no path; .*Recording\(time, acc, gyro\)"):
        Recognizer().recognize(source)


def test_a_model_passed_as_a_recording_is_called_no_text():
    with pytest.raises(SclairError, match=r"letters\.tflite: is not text"):
        read(shipped())

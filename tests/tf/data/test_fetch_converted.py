import hashlib
import io
import struct
import sys
import threading
import zipfile
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec

import numpy as np
import pytest

from experiments.shipped import recordings
from sclair_edge import SclairError
from sclair_tf.data import fetch_converted, sources
from sclair_tf.data.catalogue import SETS

BAND = "Subject_wise_data3/X_0.npy"
DESK_WORK = SETS["desk-work"]
TICKS = range(150)
PHONE_ROWS = ",".join(f"[{n / 94}, 0, 0, 0, 1, 0, 0, 0, 0, 0]" for n in TICKS)
DIGIT_HEADER = "timestamp," + ",".join(
    f"{s}_{a}" for s in ("accelerometer", "gyroscope") for a in "xyz"
)


def _rows(row, *header):
    return "\n".join([*header, *map(row, TICKS)]).encode()


FOREARM_TAKE = _rows(
    lambda n: f"0,0,16384,{n * 50},0,0,0,0,0,{n * 6},",
    "Ax,Ay,Az,Gx,Gy,Gz,Roll,Pitch,Yaw,Timestamp,Target",
)
# In each set, some people that the splits name and some that they have never heard of.
RAW = {
    "daily-motion": {
        f"DATA/s{person}/s{person}_01_sw.csv": _rows(
            lambda n: f"0,0,9.8,0,0,0,{n * 10},SEATED",
            "x_acc,y_acc,z_acc,x_gyro,y_gyro,z_gyro,timestamp,label",
        )
        for person in ("01", "11", "23")
    },
    "fluent-words": {
        f"data_htk/airwriting_spot/truth/data/{name}.htk": bytes(12)
        + struct.pack(">80f", *range(80))
        for name in ("D1_THE", "Q9_AND")
    },
    "everyday": {
        f"wisdm-dataset/raw/watch/{sensor}/data_{person}_{sensor}_watch.txt": _rows(
            lambda n: f"1600,A,{n * 50_000_000},0,0,1;"
        )
        for sensor in ("accel", "gyro")
        for person in (1600, 1601)
    },
    "forearm-gestures": {
        "Gyronics Dataset/subject_1/p_shape/0.csv": FOREARM_TAKE,
        "Gyronics Dataset/subject_1/p_shape/1.csv": b"",
        "Gyronics Dataset/subject_1/wave/0.csv": FOREARM_TAKE,
        "Gyronics Dataset/subject_4/p_shape/0.csv": FOREARM_TAKE,
    },
    "watch-letters": {
        f"train_set/train_{writer}.csv": _rows(lambda n: f"0,0,0,0,9.8,{n / 99},0,0,2")
        for writer in (12, 22)
    },
    "phone-digits": {
        "data/imu_complete_data_7_20250101_1.csv": _rows(
            lambda n: f"{n * 20},0,0,9.8,1,0,0", DIGIT_HEADER
        )
    },
    "phone-letters": {
        f"data/user{n}.py": f"data = [('O', [{PHONE_ROWS}])]".encode() for n in (1, 8)
    },
    "pen-letters": {
        f"data/preprocessed/complete/{person}-f-20-left_2019-01-01_preprocessed": (
            b"0.1 0.2 0.5 1 0 0.3 0.4 0.5 1 0.02\n" + b"0 " * 11 + b"1" + b" 0" * 50 + b"\n"
        )
        for person in ("002", "009")
    },
}
if find_spec("pyarrow"):
    import pyarrow.parquet

    pyarrow.parquet.write_table(
        pyarrow.table(dict.fromkeys("xyz", np.ones(600))), _take := io.BytesIO()
    )
    RAW["desk-work"] = {
        f"HA24/study24_seq/{sensor}/00{person}_{person}_{sensor}_eating.parquet": _take.getvalue()
        for sensor in ("acc_w", "gyr_w")
        for person in (1, 9)
    }


def _digest(files):
    lines = (f"{hashlib.sha256(files[path]).hexdigest()}  {path}\n" for path in sorted(files))
    return hashlib.sha256("".join(lines).encode()).hexdigest()


def _archive(files):
    others = {"README.md": b"", "../../escaped.csv": b"", **{f"old/{at}": b"" for at in files}}
    with zipfile.ZipFile(stored := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in (files | others).items():
            archive.writestr(f"repository-commit/{path}", content)
    return stored.getvalue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        content = self.server.files.get(self.path, 404)
        if isinstance(content, int):
            self.send_error(content)
            return
        self.send_response(200)
        self.send_header("Content-Length", len(content))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass


@pytest.fixture
def cache(monkeypatch, tmp_path):
    monkeypatch.setenv("SCLAIR_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("SCLAIR_DATA", raising=False)
    return tmp_path / "cache"


@pytest.fixture
def github(monkeypatch, cache):
    """Serves RAW, to which the catalogue is pinned meanwhile."""
    served = {f"/sclair/{BAND}": b"band"}
    monkeypatch.setattr(sources, "checksums", lambda: {BAND: hashlib.sha256(b"band").hexdigest()})
    if "desk-work" not in RAW:
        monkeypatch.delitem(SETS, "desk-work")
    for name, files in RAW.items():
        source = SETS[name].source
        pinned = dict(source.convert(files)) if source.digest_is_of_converted else files
        source = replace(source, digest=_digest(pinned))
        served[f"/{source.repository}/{source.commit}.zip"] = _archive(files)
        if isinstance(source.files, tuple):
            assert set(files) <= set(source.files)
            source = replace(source, files=tuple(files))
            for path, content in files.items():
                commit = source.other_commits.get(path, source.commit)
                served[f"/{source.repository}/{commit}/{path}"] = content
        monkeypatch.setitem(SETS, name, replace(SETS[name], source=source))
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.asked = served, []
        url = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(sources, "URL", f"{url}/sclair")
        monkeypatch.setattr(sources, "_ARCHIVE_URL", f"{url}/sclair.zip")
        monkeypatch.setattr(fetch_converted, "FILE_URL", url + "/{repository}/{commit}/{path}")
        monkeypatch.setattr(fetch_converted, "ARCHIVE_URL", url + "/{repository}/{commit}.zip")
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


def _address(github, part):
    return next(address for address in github.files if part in address)


def test_every_set_comes_once_with_its_size_and_credit(github, sclair, cache):
    status, _, said = sclair("data", "fetch")
    assert status == 0
    assert said.index(f"about {907 if 'desk-work' in RAW else 856} MB") < said.index("fetching")
    assert {path.name for path in cache.parent.glob("*/*")} == {"Subject_wise_data3", *RAW}
    assert "Granell (2023)" in (cache / "daily-motion" / "CREDIT").read_text()
    asked = list(github.asked)
    assert len(set(asked)) == len(asked) and set(asked) <= set(github.files)
    assert [at for at in asked if "wisdm" in at] == [_address(github, "3db7fae.zip")]
    assert "\r" not in said
    assert sclair("data", "fetch")[0] == 0
    assert github.asked == asked


def test_the_experiments_read_what_came_and_keep_the_unseen_apart(github, sclair):
    sclair("data", "fetch")
    seen = "fit", "validation"
    letters = recordings.training_letters("phone", "forearm", "wall", "digits")
    taught = {
        (writer, letters.labels[y]) for writer, y in zip(letters.writers, letters.y, strict=True)
    }
    assert taught == {("phone/user1", "O"), ("forearm/1", "P"), ("wall/12", "C"), ("digits/1", "7")}
    assert [path.name for path in recordings.daily_files(*seen)] == ["s01_01_sw.csv.gz"]
    assert [path.parent.name for path in recordings.everyday_files(*seen)] == ["1600"]
    np.testing.assert_allclose(
        recordings.everyday_signals("unseen")[0][99], [0, 0, 1] * 2, atol=0.01
    )
    assert [path.writer for path in recordings.word_paths(*seen)] == ["Q9"]
    assert [recordings.writer_of(take) for _, take in recordings.watch_takes("desk")] == ["22"]
    (take,) = recordings.pen_letters(*seen)
    assert (take.writer, take.label, len(take.strokes)) == ("002", "b", 2)
    if "desk-work" in RAW:
        assert [path.parent.name for path in recordings.desk_work_files("fit")] == ["1"]


def test_a_missing_package_holds_up_only_its_own_set(github, sclair, cache, monkeypatch):
    monkeypatch.setitem(SETS, "desk-work", DESK_WORK)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    status, _, said = sclair("data", "fetch", "desk-work", "pen-letters")
    assert status == 1
    assert "desk-work needs pyarrow" in said.splitlines()[-1] and "'.[data]'" in said
    assert [path.name for path in cache.iterdir()] == ["pen-letters"]
    assert len(github.asked) == 1


def test_band_comes_in_one_archive_and_what_is_wrong_there_singly(
    github, sclair, cache, monkeypatch
):
    files = {f"Subject_wise_data3/X_{n}.npy": b"band" for n in range(6)}
    sums = dict.fromkeys(files, hashlib.sha256(b"band").hexdigest())
    monkeypatch.setattr(sources, "checksums", lambda: sums)
    github.files["/sclair.zip"] = _archive(files | {BAND: b"other"})
    status, printed, _ = sclair("data", "fetch", "band")
    assert (status, github.asked) == (0, ["/sclair.zip", f"/sclair/{BAND}"])
    assert "6 of them downloaded" in printed
    kept = (path for path in cache.parent.rglob("*") if path.is_file())
    assert {path.relative_to(cache).as_posix(): path.read_bytes() for path in kept} == files


@pytest.mark.parametrize(("answer", "status", "singly"), [(500, 0, 4), (b"PK", 0, 4), (429, 1, 0)])
def test_single_files_replace_a_broken_archive_unless_rationed(
    github, sclair, answer, status, singly
):
    github.files[_address(github, "3db7fae.zip")] = answer
    assert sclair("data", "fetch", "everyday")[0] == status
    assert sum(address.endswith(".txt") for address in github.asked) == singly


def test_a_mirror_is_asked_for_band_and_noraxon_alone(github, sclair):
    assert sclair("data", "fetch", "--url", sources.URL)[0] == 0
    assert github.asked == [f"/sclair/{BAND}"]
    status, _, said = sclair("data", "fetch", "everyday", "--url", sources.URL)
    assert (status, said.count("\n")) == (1, 1)
    assert "leave out --url" in said


def test_missing_leaves_out_what_is_under_sclair_data(github, sclair, monkeypatch, cache):
    monkeypatch.setenv("SCLAIR_DATA", str(cache.parent))
    for name in RAW:
        (cache.parent / name).mkdir()
    (cache / BAND).parent.mkdir(parents=True)  # as an interrupted run leaves it
    assert sclair("data", "fetch", "--missing")[0] == 0
    assert github.asked == [f"/sclair/{BAND}"]


def test_a_rationed_download_goes_on_where_it_stopped(github, sclair):
    address = _address(github, "train_22")
    content, github.files[address] = github.files[address], 429
    status, _, said = sclair("data", "fetch", "watch-letters")
    assert status == 1
    assert "train_22.csv: cannot be downloaded (Too Many Requests); wait" in said.splitlines()[-1]
    with pytest.raises(SclairError, match="run 'sclair data fetch watch-letters'"):
        recordings.watch_takes("wall")
    github.files[address] = content
    assert sclair("data", "fetch", "watch-letters")[0] == 0
    assert github.asked == [_address(github, "train_12"), address, address]


def test_an_interrupted_conversion_leaves_no_set_and_keeps_the_download(
    github, sclair, monkeypatch
):
    whole = SETS["daily-motion"]

    def interrupted(raw):
        yield next(whole.source.convert(raw))
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setitem(
            SETS, "daily-motion", replace(whole, source=replace(whole.source, convert=interrupted))
        )
        assert sclair("data", "fetch", "daily-motion")[0] == 130
    assert sources.find_folder("daily-motion") is None
    assert sclair("data", "fetch", "daily-motion")[0] == 0
    assert len(list(sources.locate("daily-motion").glob("*.gz"))) == 3
    assert len(github.asked) == 1


@pytest.mark.parametrize(
    ("name", "part", "content"),
    [
        ("watch-letters", "train_12", b"other rows"),
        ("everyday", "3db7fae.zip", _archive(dict.fromkeys(RAW["everyday"], b"other rows"))),
        ("phone-letters", "user8", b"data = []"),
        ("phone-digits", "Digits", _archive({"data/other.csv": b""})),
        ("phone-digits", "Digits", b"<html>Sign in to this network</html>"),
    ],
    ids=["file", "file in an archive", "converted file", "archive", "no archive"],
)
def test_wrong_content_is_refused_and_not_kept(github, sclair, cache, name, part, content):
    github.files[_address(github, part)] = content
    status, _, said = sclair("data", "fetch", name)
    assert status == 1
    assert said.splitlines()[-1].startswith(f"sclair: {name}: what came from")
    assert not list(cache.iterdir())

import hashlib
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from sclair_edge import SclairError
from sclair_tf.data import sources
from sclair_tf.data.fetch import fetch

NAME = "Subject_wise_data3/X_0.npy"
CONTENT = bytes(range(256)) * 1000
SUMS = {NAME: hashlib.sha256(CONTENT).hexdigest()}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, asked = self.server, self.headers.get("Range")
        server.ranges.append(asked)
        if server.refusals:
            status, retry_after = server.refusals.pop(0)
            self.send_response(status)
            self.send_header("Retry-After", retry_after)
            self.end_headers()
            return
        start = int(asked[6:-1]) if asked and server.resumes else 0
        if self.path != f"/{NAME}" or start >= len(server.content):
            self.send_error(416 if start else 404)
            return
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", len(server.content) - start)
        self.end_headers()
        self.wfile.write(server.content[start:][: server.breaks_after])

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.content, server.resumes, server.breaks_after, server.ranges = CONTENT, True, None, []
        server.refusals = []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


def test_the_command_fills_the_cache_that_band_resolves_to(server, sclair, monkeypatch, tmp_path):
    monkeypatch.setenv("SCLAIR_CACHE", str(tmp_path))
    monkeypatch.delenv("SCLAIR_DATA", raising=False)
    monkeypatch.setattr(sources, "checksums", lambda: SUMS)
    status, _, progress = sclair("data", "fetch", "--url", server.url)
    assert status == 0
    assert "1/1" in progress
    assert (sources.locate("band") / "X_0.npy").read_bytes() == CONTENT
    assert "0 of them downloaded" in sclair("data", "fetch", "--url", server.url)[1]
    assert len(server.ranges) == 1


def test_a_broken_transfer_resumes_across_runs(server, tmp_path):
    server.breaks_after = 50_000
    with pytest.raises(SclairError, match="run again to resume"):
        fetch(server.url, SUMS, tmp_path)
    assert not (tmp_path / NAME).exists()
    fetch(server.url, SUMS, tmp_path)
    assert (tmp_path / NAME).read_bytes() == CONTENT
    assert server.ranges == [None, *(f"bytes={n * 50_000}-" for n in range(1, 6))]


@pytest.mark.parametrize(
    ("left_behind", "suffix", "resumes"),
    [
        (CONTENT[:999], ".part", False),
        (CONTENT, ".part", True),
        (b"other bytes", ".part", True),
        (b"damaged later", "", True),
    ],
    ids=["no ranges", "complete", "bad part", "bad file"],
)
def test_whatever_was_left_behind_ends_right(server, tmp_path, left_behind, suffix, resumes):
    server.resumes = resumes
    (tmp_path / NAME).parent.mkdir()
    (tmp_path / f"{NAME}{suffix}").write_bytes(left_behind)
    fetch(server.url, SUMS, tmp_path)
    assert (tmp_path / NAME).read_bytes() == CONTENT


def test_a_download_waits_as_long_as_it_is_told_and_resumes(server, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(time, "sleep", (waits := []).append)
    (tmp_path / NAME).parent.mkdir()
    (tmp_path / f"{NAME}.part").write_bytes(CONTENT[:999])
    in_ten_minutes = formatdate(time.time() + 600, usegmt=True)
    server.refusals = [(429, "90"), (403, "0"), (503, in_ten_minutes), (429, formatdate(0))]
    fetch(server.url, SUMS, tmp_path)
    assert (tmp_path / NAME).read_bytes() == CONTENT
    assert waits == [90, 1, pytest.approx(600, abs=30), 1]
    assert server.ranges == ["bytes=999-"] * 5
    assert "waiting 90 s" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("retry_after", "advice", "requests"),
    [("7200", "120 min", 1), ("soon", "half an hour", 1), ("60", "1 min", 6)],
)
def test_waiting_has_an_end(server, tmp_path, monkeypatch, retry_after, advice, requests):
    monkeypatch.setattr(time, "sleep", lambda _: None)
    server.refusals = [(429, retry_after)] * 20
    with pytest.raises(SclairError, match=f"wait {advice} and run again"):
        fetch(server.url, SUMS, tmp_path)
    assert len(server.ranges) == requests


def test_wrong_content_is_never_kept(server, tmp_path):
    server.content = CONTENT[::-1]
    with pytest.raises(SclairError, match="wrong SHA-256"):
        fetch(server.url, SUMS, tmp_path)
    assert not (tmp_path / NAME).exists()


def test_a_missing_file_is_named(server, tmp_path):
    with pytest.raises(SclairError, match=r"gone\.npy: cannot be downloaded \(Not Found\)"):
        fetch(server.url, {"gone.npy": "0"}, tmp_path)


def test_the_checksums_match_the_real_files(real_data):
    files = list((real_data / "sclair").glob("*/Y_*.npy"))
    assert len(sources.checksums()) == 150
    assert {
        sources.checksums()[f"{f.parent.name}/{f.name}"] == sources.sha256(f) for f in files
    } == {True}

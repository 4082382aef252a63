"""A real server that is killed, crowded or out of space loses nothing that it had confirmed."""

import signal
import sys
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pytest

from sclair_edge import Profile, enroll, read
from sclair_tf.simulation.writer import simulate
from tests.tf.cli.test_enroll import folder
from tests.tf.live.devices import Server, request, rested, rows_of, until

resource = pytest.importorskip("resource", reason="needs the limits and signals of POSIX")
DYING = str(Path(__file__).with_name("dying.py"))
SAVED = "*live*.json", "*.csv", ".me.????????.profile", "*.bak", "*.learnt.*"


class User:
    """Types, writes, records and enrols, and notes what the server has confirmed."""

    def __init__(self, rng):
        self._rng, self._time = rng, 0.0
        self.words, self.takes, self.learnt, self.enrolled = [], {}, 0, 0

    def work(self, server):
        self._move(server, "HELLO")
        self._do(server, "type", text=f" w{len(self.words)} ")
        self._do(server, "guide", writer="me", labels="M", takes=20)
        self._do(server, "record")
        self._move(server, "M")
        if last := server.state()["guide"]["last"]:
            self.takes[last["file"]] = (server.data / last["file"]).read_bytes()
        if self._do(server, "enroll"):
            self.enrolled = len(list(server.data.glob("me/M/*.csv")))

    def check(self, server):
        words, learnt = self._shown(server)
        assert words[: len(self.words)] == self.words and learnt >= self.learnt
        assert {file: (server.data / file).read_bytes() for file in self.takes} == self.takes
        assert len(Profile.load(server.data / "me.profile").takes["M"].embeddings) >= self.enrolled
        assert all(read(path).duration > 1 for path in server.data.rglob("*.csv"))
        assert all(Profile.load(path).takes for path in server.data.glob("*.profile*"))
        assert {path.name for path in server.data.rglob(".*")} == {".live.lock", ".live.owner"}

    def _shown(self, server):
        state = server.state()
        return [entry["text"] for entry in state["text"]["entries"]], state["hand"]["learnt"]

    def _do(self, server, command, **message):
        done = request(f"{server.page}do/{command}", message)[0] == 200
        self.words, self.learnt = self._shown(server)
        return done

    def _move(self, server, text):
        rows = rows_of(rested(simulate(text, seed=self._rng.integers(1 << 30)).recording))
        rows = np.pad(rows, [(100, 0), (0, 0)], "edge") * [0, 1, 1, 1, *[180 / np.pi] * 3]
        rows[:, 0] = self._time + 10 * np.arange(len(rows))
        self._time += 10 * len(rows)
        assert request(f"{server.page}motion", {"samples": rows.tolist()})[0] == 200


def test_a_server_that_is_killed_while_it_saves_keeps_all_that_it_confirmed(
    tmp_path, lexicon, live
):
    rng, data = np.random.default_rng(0), tmp_path / "recordings"
    enroll(folder(data / "me", "M", 1), axes="x,y,z").save(data / "me.profile")
    flags = "--lexicon", lexicon, "--profile", data / "me.profile", "--axes=x,y,z"
    user, left_drafts = User(rng), 0
    for turn, pattern in enumerate([*SAVED, *rng.permutation(SAVED)[:3]]):
        size = rng.integers(100, 200) * (turn % 2)
        program = DYING, pattern, rng.integers(2, 7), size
        server = Server(tmp_path, *flags, program=program)
        try:
            with suppress(ConnectionError, HTTPException):
                user.check(server)
                for _ in range(4):
                    user.work(server)
            assert -server.process.wait(60) == (signal.SIGXFSZ if size else signal.SIGKILL)
        finally:
            server.stop()
        left_drafts += len(list(data.rglob(".*"))) > 2
    user.check(live(*flags))
    assert left_drafts and user.words and user.takes and user.learnt and user.enrolled


def test_a_second_server_on_the_same_data_is_refused_and_told_of_the_first(live, sclair, tmp_path):
    first = live("--network")
    (link := tmp_path / "link").symlink_to(first.data)
    status, _, error = sclair("live", "--port", 0, "--data", link)
    assert (status, error.count("\n")) == (1, 1)
    assert f"{link}: is in use" in error and first.page.split("/")[-2] not in error
    assert f"process {first.process.pid}, port {urlsplit(first.page).port}" in error
    assert first.stop() == (0, "")
    assert [path.name for path in first.data.iterdir()] == ["access.json"]


@pytest.mark.skipif(sys.platform != "linux", reason="limits another process")
def test_the_terminal_tells_of_a_failed_save_and_shows_a_text_that_would_be_lost(tmp_path, lexicon):
    server, text = Server(tmp_path, "--lexicon", lexicon), "Word " * 100
    try:
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (4000, 4000))
        request(f"{server.page}do/type", {"text": text})
        until(lambda: "live.json: cannot be written" in (tmp_path / "stderr.txt").read_text())
    finally:
        status, error = server.stop()
    assert (status, error.count("\n")) == (1, 3) and text.strip() in error

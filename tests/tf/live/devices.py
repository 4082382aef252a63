"""What devices send, made from a recording, and a real server to send it to."""

import http.client
import json
import queue
import signal
import ssl
import subprocess
import sys
import threading
import time
from urllib.parse import urlsplit

import numpy as np

from sclair_edge import Recording
from sclair_tf.live.timeline import Source
from sclair_tf.simulation.writer import simulate

G = 9.80665
EPOCH = 1_700_000_000 * 10**9


def rows_of(recording):
    return np.column_stack([recording.time, recording.acc, recording.gyro])


def rested(recording, seconds=4):
    """Followed by enough rest to end its last word."""
    step = np.median(np.diff(recording.time))
    rows = np.pad(rows_of(recording), [(0, round(seconds / step)), (0, 0)], "edge")
    rows[len(recording) :, 4:] = 0
    return Recording(np.arange(len(rows)) * step, rows[:, 1:4], rows[:, 4:])


def _xyz(name, time, values, **more):
    return [
        {
            "name": name,
            "time": EPOCH + round(at * 1e9),
            "values": dict(zip("xyz", row, strict=True)),
        }
        | more
        for at, row in zip(time.tolist(), values.tolist(), strict=True)
    ]


def _gravity(recording):
    steady = recording.acc.mean(axis=0)
    return np.tile(G * steady / np.linalg.norm(steady), (len(recording), 1))


def apple_watch(recording, scale=-1 / G):
    gravity = _gravity(recording)
    table = np.hstack([(recording.acc - gravity) * scale, gravity * scale, recording.gyro])
    keys = [part + axis for part in ("acceleration", "gravity", "rotationRate") for axis in "XYZ"]
    return [
        {
            "name": "wrist motion",
            "time": EPOCH + round(at * 1e9),
            "values": dict(zip(keys, row, strict=True)),
        }
        for at, row in zip(recording.time.tolist(), table.tolist(), strict=True)
    ]


def phone(recording, sign=1, prefix="", **more):
    """The accelerometer and gravity are sampled midway between the gyroscope's times."""
    time, acc = ((values[1:] + values[:-1]) / 2 for values in (recording.time, recording.acc))
    gravity = _gravity(recording)[1:]
    return [
        *_xyz(f"{prefix}accelerometer", time, sign * (acc - gravity), **more),
        *_xyz(f"{prefix}gravity", time[::2], sign * gravity[::2], **more),
        *_xyz(f"{prefix}gyroscope", recording.time, recording.gyro, **more),
    ]


def two_sensors(recording, name, scale=1):
    acc = _xyz(name, recording.time, recording.acc * scale)
    return acc + _xyz("gyroscope", recording.time, recording.gyro)


def messages(readings, period=1.0, session="one", device="phone"):
    batches = {}
    for reading in readings:
        batches.setdefault((reading["time"] - EPOCH) // round(period * 1e9), []).append(reading)
    return [
        {"messageId": number, "sessionId": session, "deviceId": device, "payload": batches[key]}
        for number, key in enumerate(sorted(batches))
    ]


def request(url, body=None, headers=None, tls=None):
    """Gives (status, text). A body that is not bytes is sent as JSON."""
    parts = urlsplit(url)
    if parts.scheme == "https":
        connection = http.client.HTTPSConnection(parts.netloc, timeout=60, context=tls)
    else:
        connection = http.client.HTTPConnection(parts.netloc, timeout=60)
    if body is not None and not isinstance(body, bytes):
        body = json.dumps(body).encode()
    try:
        connection.request("GET" if body is None else "POST", parts.path, body, headers or {})
        response = connection.getresponse()
        return response.status, response.read().decode()
    finally:
        connection.close()


def certificate_of(url):
    parts = urlsplit(url)
    return ssl.get_server_certificate((parts.hostname, parts.port))


def until(condition, limit=90):
    deadline = time.monotonic() + limit
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.05)
    return result


class Wearer:
    """Feeds a session without a server."""

    def __init__(self, session, key="a"):
        self.session, self.time, self._key = session, 0.0, key
        self.resting = rows_of(simulate("O").recording)[0]
        self.rest(1)

    def send(self, rows):
        rows = np.column_stack([self.time + np.arange(len(rows)) / 100, rows[:, 1:]])
        self.time += len(rows) / 100
        self.resting = rows[-1] * [1, 1, 1, 1, 0, 0, 0]
        self.session.feed(Source(self._key, "a", "a", teaches=self._key != "replay"), rows)

    def rest(self, seconds):
        self.send(np.tile(self.resting, (round(100 * seconds), 1)))

    def say(self, text):
        self.send(rows_of(rested(simulate(text).recording)))

    def write(self, letter, again=False):
        written = simulate(letter)
        self.session.record(again)
        self.send(rows_of(written.recording))
        self.rest(1.5)
        return written.recording.between(*written.spans[0][1:])


class Server:
    """`sclair live` in a process of its own, on a free loopback port."""

    def __init__(self, folder, *flags, program=("-m", "sclair_tf")):
        self.data, self._errors = folder / "recordings", folder / "stderr.txt"
        command = [sys.executable, "-Xutf8", *program, "live", "--port", "0", *flags]
        with self._errors.open("w") as errors:
            self.process = subprocess.Popen(
                [*map(str, command), "--host", "127.0.0.1", "--data", self.data],
                stdout=subprocess.PIPE,
                stderr=errors,
                encoding="utf-8",
                # A test run in the background would hand down an ignored Ctrl-C.
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        self.printed = self.output = ""
        if "--stdout" in flags:
            until(lambda: "Ctrl-C" in self._errors.read_text() or self.process.poll())
            self.printed = self._errors.read_text()
        while "Ctrl-C" not in self.printed:
            line = self.process.stdout.readline()
            assert line, self._errors.read_text()
            self.printed += line
        found = dict(line.split(":", 1) for line in self.printed.splitlines() if "://" in line)
        self.page, self.push, self.phone = (
            found.get(name, "").strip() for name in ("Page", "Sensor Logger", "Phone")
        )

    def state(self):
        return json.loads(request(f"{self.page}state")[1])

    def raw_text(self):
        return "".join(raw for _, raw in self.state()["text"]["words"])

    def send(self, pushes):
        for message in pushes:
            assert request(self.push, message) == (200, "ok")

    def stop(self):
        """Ctrl-C; gives (exit status, stderr)."""
        self.process.send_signal(signal.SIGINT)
        try:
            self.output = self.process.communicate(timeout=60)[0]
        finally:
            self.process.kill()
        return self.process.returncode, self._errors.read_text()


class Watch(threading.Thread):
    """Pushes a resting wrist for as long as it is open, and a letter when told to write one."""

    def __init__(self, server):
        super().__init__()
        self._server, self._letters = server, queue.Queue()

    def write(self, letter, rest=1):
        self._letters.put((letter, rest))

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.write(None)
        self.join()

    def run(self):
        rows, sent, number = rows_of(simulate("O").recording), 0, 0
        while True:
            try:
                letter, rest = self._letters.get(timeout=0.3)
            except queue.Empty:
                rows = np.tile(rows[-1], (10, 1))
            else:
                if letter is None:
                    return
                rows = rows_of(simulate(letter).recording)
                rows = np.pad(rows, [(100, 100 * rest), (0, 0)], "edge")
            batch = Recording((sent + np.arange(len(rows))) / 100, rows[:, 1:4], rows[:, 4:])
            self._server.send([{"messageId": number, "payload": apple_watch(batch)}])
            sent, number = sent + len(rows), number + 1

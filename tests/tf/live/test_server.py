import hashlib
import json
import socket
import ssl
import subprocess
import sys
from types import SimpleNamespace
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import pytest
import segno

from sclair_tf.live import network
from sclair_tf.live.access import Tokens
from sclair_tf.live.routes import LARGEST_MESSAGE
from sclair_tf.live.server import Listening
from tests.tf.live.devices import apple_watch, certificate_of, messages, request, rested, until

READS = ["", "app.js", "state", "events", "qr.svg"]
WRITES = ["push", "motion", "do/guide", "do/clear"]
NEEDY = "guide correct record enroll type choose mode set profile"
ROUTES = [(route, None) for route in READS] + [(route, {"payload": []}) for route in WRITES]


def test_bad_messages_are_refused_without_ending_the_stream(live, hello, hello_text):
    server, sent = live(), messages(apple_watch(rested(hello)))
    server.send(sent[:3])
    for body in (b"", b"{", b"\xff", b"[]", b"[" * 100_000, b'{"payload": 1, "samples": [[1]]}'):
        for route in ("push", "motion", *(f"do/{name}" for name in NEEDY.split())):
            status, text = request(server.page + route, body)
            assert status == 400 and text and "\n" not in text
    assert request(server.push, b" " * (LARGEST_MESSAGE + 1))[0] == 413
    assert request(f"{server.page}../routes.py")[0] == 404
    address = ("127.0.0.1", urlsplit(server.page).port)
    cut_off = b"POST /push HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n{"
    for raw in (cut_off, b"\x16\x03\x01 not HTTP\r\n\r\n"):
        with socket.create_connection(address) as connection:
            connection.sendall(raw)
    server.send(sent[1:])
    until(lambda: server.raw_text() == hello_text)


def test_brief_events_leave_out_the_lists_that_grow_with_the_text(live, hello, hello_text):
    server = live()
    server.send(messages(apple_watch(rested(hello))))
    until(lambda: server.raw_text() == hello_text)

    def first_text(route):
        with build_opener(ProxyHandler({})).open(server.page + route, timeout=60) as events:
            line = next(line for line in events if line.startswith(b"data: "))
        return json.loads(line.removeprefix(b"data: "))["text"]

    whole, brief = first_text("events"), first_text("events?brief")
    assert "".join(raw for _, raw in whole["words"]) == hello_text and whole["entries"]
    assert list(brief) == ["last"] and brief["last"]["letter"] == hello_text[-1]


def test_other_sites_cannot_push_record_or_read(live):
    server = live()
    for headers in (
        {"Origin": "https://site.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
        {"Host": "site.example", "Origin": "http://site.example"},
        {"Host": "127.0.0.1.site.example"},
    ):
        assert {request(server.page + at, body, headers)[0] for at, body in ROUTES} == {403}
    link = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert request(server.page, headers=link)[0] == 200
    assert request(f"{server.page}state", headers=link)[0] == 403
    tunnel = {"Host": "localhost:9000", "Origin": "http://localhost:9000"}
    assert request(f"{server.page}do/clear", {}, tunnel)[0] == 200


def test_on_a_network_every_route_needs_the_token(live, capsys):
    server = live("--network")
    certificate = certificate_of(server.phone)
    tls = ssl.create_default_context(cadata=certificate)
    digest = hashlib.sha256(ssl.PEM_cert_to_DER_cert(certificate)).digest()
    assert digest.hex(":").upper() in server.printed
    segno.make(server.phone).terminal(sys.stdout, compact=True, border=2)
    assert capsys.readouterr().out in server.printed

    for page in (server.page, server.phone):
        root, token, _ = page.rsplit("/", 2)
        assert len(token) >= 22
        for wrong in ("", f"{token[:-1]}/", f"{token}x/", "%C3%A9/"):
            answers = {request(f"{root}/{wrong}{at}", body, tls=tls)[0] for at, body in ROUTES}
            assert answers == {403}
        assert request(page, tls=tls)[0] == request(f"{page}qr.svg", tls=tls)[0] == 200
        assert request(page[:-1], tls=tls)[0] == 302
    pushing = server.push.removesuffix("push")
    assert [at for at, body in ROUTES if request(pushing + at, body)[0] != 403] == ["push"]
    assert Tokens.random() != Tokens.random()


def test_the_default_is_loopback_and_the_qr_code_prefers_the_wifi(monkeypatch):
    adapters = {"lo": "127.0.0.1", "docker0": "172.17.0.1", "e": "169.254.3.3", "w": "192.168.1.9"}
    listed = [
        SimpleNamespace(nice_name=name, ips=[SimpleNamespace(ip=ip, is_IPv4=True)])
        for name, ip in adapters.items()
    ]
    monkeypatch.setattr(network.ifaddr, "get_adapters", lambda: listed)
    assert Listening(None, 0).address == "127.0.0.1"
    assert Listening(None, 0, network=True).reachable_at() == ["192.168.1.9", "172.17.0.1"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--port", "70000"], "is no port"),
        (["--replay", "missing.csv"], "missing.csv"),
        (["--serial", "missing"], "cannot be opened as a serial port"),
        (["--serial", __file__], "cannot be opened as a serial port"),
        (["--data", __file__], "is no folder"),
        (["--cert", __file__], "pass --network"),
        (["--network", "--host", "127.0.0.1", "--cert", __file__], "is no certificate"),
        ([], "choose another --port"),
    ],
)
def test_bad_flags_get_one_line(sclair, lexicon, tmp_path, monkeypatch, flags, cause):
    monkeypatch.chdir(tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, _, error = sclair("live", "--port", port, "--lexicon", lexicon, *flags)
    assert (status, error.count("\n")) == (1, 1) and cause in error


def test_it_loads_no_tensorflow():
    code = "import sys, sclair_tf.live.server, sclair_tf.simulation.writer; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "aiohttp" in loaded.split() and not {"tensorflow", "scipy"} & set(loaded.split())

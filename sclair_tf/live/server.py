"""Opening the ports, saying where they are, and keeping the sources going."""

import asyncio
import logging
import os
import ssl
import sys
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import segno
from aiohttp import web

from sclair_edge import SclairError
from sclair_tf.live import network
from sclair_tf.live.credentials import Credentials
from sclair_tf.live.routes import Routes

_EVERYWHERE = "0.0.0.0"
# aiohttp logs a traceback for every request that is not HTTP, such as HTTPS on the wrong port.
_LOG = logging.getLogger(__name__)
_LOG.addFilter(lambda record: "aiohttp.http_exc" not in str(record.exc_info and record.exc_info[0]))


@dataclass(frozen=True)
class Listening:
    """With `network`, HTTP is on `port` and HTTPS on the next; 0 takes any free ports.

    private: this computer too needs the token, as it always does with `network`.
    """

    host: str | None
    port: int
    network: bool = False
    certificate: Path | None = None
    key: Path | None = None
    private: bool = False

    @property
    def address(self) -> str:
        return self.host or (_EVERYWHERE if self.network else "127.0.0.1")

    def reachable_at(self) -> list[str]:
        """The addresses that a phone could use, the likeliest first."""
        addresses = network.own_addresses() if self.address == _EVERYWHERE else [self.address]
        if not addresses:
            raise SclairError("this computer is on no network; join the phone's Wi-Fi")
        return addresses


@dataclass(frozen=True)
class Addresses:
    page: str
    push: str
    phone: str | None = None
    fingerprint: str | None = None
    others: Sequence[str] = ()


@asynccontextmanager
async def serving(
    routes: Routes, listening: Listening, credentials: Credentials | None = None
) -> AsyncIterator[Addresses]:
    credentials = credentials or Credentials()
    tokens = credentials.tokens if listening.network or listening.private else None
    app = routes.application(tokens)
    runner = web.AppRunner(app, access_log=None, logger=_LOG, shutdown_timeout=2)
    await runner.setup()
    try:
        own = "127.0.0.1" if listening.address == _EVERYWHERE else listening.address
        page_path, push_path = (
            (f"{tokens.page}/", f"{tokens.push}/push") if tokens else ("", "push")
        )
        if not listening.network:
            root = _url("http", own, await _listen(runner, listening.address, listening.port))
            yield Addresses(root + page_path, root + push_path)
            return
        host, *others = hosts = listening.reachable_at()
        if listening.certificate:
            tls, fingerprint = network.tls_from(listening.certificate, listening.key), None
        else:
            tls, fingerprint = network.tls_of(credentials.certificate(hosts))
        plain = await _listen(runner, listening.address, listening.port)
        secure = await _listen(
            runner, listening.address, listening.port and listening.port + 1, tls
        )
        phone = _url("https", host, secure) + page_path
        push = _url("http", host, plain) + push_path
        routes.links = {"phone": phone, "push": push}
        yield Addresses(_url("http", own, plain) + page_path, push, phone, fingerprint, others)
    finally:
        await runner.cleanup()


async def _listen(
    runner: web.AppRunner, host: str, port: int, tls: ssl.SSLContext | None = None
) -> int:
    try:
        await web.TCPSite(runner, host, port, ssl_context=tls).start()
    except OSError as error:
        code = error.errno or 0  # below zero for a name that is not found
        cause = os.strerror(code) if code > 0 else error.strerror or error
        raise SclairError(
            f"cannot listen on {host} port {port} ({cause}); choose another --port or --host"
        ) from error
    return runner.addresses[-1][1]


def _url(scheme: str, host: str, port: int) -> str:
    return f"{scheme}://[{host}]:{port}/" if ":" in host else f"{scheme}://{host}:{port}/"


def announce(addresses: Addresses) -> None:
    print(f"Page:           {addresses.page}")
    print(f"Sensor Logger:  {addresses.push}")
    if addresses.phone is None:
        print("Only this computer can connect; for a phone or watch, add --network.")
    else:
        print(f"Phone:          {addresses.phone}")
        with suppress(UnicodeEncodeError):  # the page shows the code too
            segno.make(addresses.phone).terminal(sys.stdout, compact=True, border=2)
        if addresses.fingerprint:
            print(
                f"The phone will warn of the certificate, whose SHA-256 is\n{addresses.fingerprint}"
            )
        if addresses.others:
            print(f"If the phone cannot connect, try --host {' or '.join(addresses.others)}.")
    print("Ctrl-C stops.", flush=True)


async def every(seconds: float, *steps: Callable[[], object]) -> None:
    while True:
        for step in steps:
            step()
        await asyncio.sleep(seconds)

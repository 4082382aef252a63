"""The page, what it is told, and what it and the devices may ask."""

import asyncio
import io
import json
from contextlib import nullcontext, suppress
from inspect import isawaitable
from pathlib import Path
from typing import Any

import numpy as np
import segno
from aiohttp import web
from aiohttp.typedefs import Handler

from sclair_edge import SclairError
from sclair_tf.live.access import Tokens, add_headers, guard, is_own
from sclair_tf.live.actions import actions
from sclair_tf.live.session import Session
from sclair_tf.live.sources.browser import read_motion
from sclair_tf.live.sources.replay import Replay
from sclair_tf.live.sources.sensor_logger import Pushes, SensorsLacking
from sclair_tf.live.typist import Typist

LARGEST_MESSAGE = 4 << 20
MOST_PAGES = 32
_STATIC = Path(__file__).with_name("static")
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_LONGEST_TEXT = 200_000  # characters
_REFRESH, _HEARTBEAT = 0.1, 10  # seconds, and refreshes
_PLOTTED_SECONDS, _PLOTTED_RATE = 12, 50
_SHOWN_IN_THE_APP = 499  # Sensor Logger shows its user the text that comes with this status


class Routes:
    """`links` are the addresses for phones, known once the ports are open."""

    def __init__(
        self, session: Session, pushes: Pushes, replay: Replay | None, typist: Typist | None = None
    ) -> None:
        self._typist = typist
        self._session, self._pushes, self._replay = session, pushes, replay
        self._pages, self._closing = 0, False
        self.links: dict[str, str] = {}

    def application(self, tokens: Tokens | None) -> web.Application:
        app = web.Application(
            middlewares=[guard(tokens), _refusals], client_max_size=LARGEST_MESSAGE
        )
        root = "/{token}/" if tokens else "/"
        app.router.add_get(root, _file(_STATIC / "index.html"), name="page")
        for path in _STATIC.iterdir():
            if path.suffix in _TYPES:
                app.router.add_get(root + path.name, _file(path))
        if tokens:
            app.router.add_get("/{token}", _with_slash)
        app.router.add_get(root + "state", self._state)
        app.router.add_get(root + "events", self._events, allow_head=False)
        app.router.add_get(root + "qr.svg", self._qr_code)
        app.router.add_post(root + "push", self._push)
        app.router.add_post(root + "motion", self._motion)
        app.router.add_post(root + "field", self._edit)
        app.router.add_post(root + "do/{command}", self._command)
        app.on_response_prepare.append(add_headers)
        app.on_shutdown.append(self._close)
        return app

    def _snapshot(self, brief: bool = False) -> dict[str, Any]:
        settings = self._session.settings
        setup = {
            "links": self.links,
            "replay": self._replay is not None,
            "words": self._session.text.correcting,
            "data": str(settings.data),
        }
        typist = self._typist and self._typist.to_json()
        return {"setup": setup, "typist": typist, **self._session.to_json(brief)}

    async def _state(self, _: web.Request) -> web.Response:
        return web.json_response(self._snapshot())

    async def _events(self, request: web.Request) -> web.StreamResponse:
        """Server-sent events, since Safari refuses a WebSocket to a self-signed server.

        A slow page is sent the newest state when it is ready, so nothing queues up for it.
        """
        if self._pages >= MOST_PAGES:
            raise web.HTTPServiceUnavailable(text="too many pages are open; close one")
        if self._replay and not self._replay.runs:
            self._replay.start()
        response = web.StreamResponse(headers={"Content-Type": "text/event-stream"})
        timeline, plotted, idle = self._session.timeline, -np.inf, 0
        sent: dict[str, Any] = {}
        in_the_way = self._typist if "focused" in request.query and is_own(request) else None
        self._pages += 1
        try:
            with suppress(ConnectionError), in_the_way.held() if in_the_way else nullcontext():
                await response.prepare(request)
                while request.transport and not self._closing:
                    state = self._snapshot("brief" in request.query)
                    news = {part: now for part, now in state.items() if sent.get(part, ...) != now}
                    rows = timeline.since(max(plotted, timeline.latest - _PLOTTED_SECONDS))
                    if len(rows):
                        _, thinned = np.unique(rows[:, 0] * _PLOTTED_RATE // 1, return_index=True)
                        news["signal"] = rows[thinned].round(3).tolist()
                    sent, plotted, idle = state, timeline.latest, 0 if news else idle + 1
                    if idle % _HEARTBEAT == 0:
                        await response.write(f"retry: 1000\ndata: {json.dumps(news)}\n\n".encode())
                    await asyncio.sleep(_REFRESH)
        finally:
            self._pages -= 1
        return response

    async def _qr_code(self, _: web.Request) -> web.Response:
        if "phone" not in self.links:
            raise web.HTTPNotFound(text="there is no address for phones without --network")
        picture = io.BytesIO()
        segno.make(self.links["phone"]).save(picture, kind="svg", light="#fff", omitsize=True)
        return web.Response(body=picture.getvalue(), content_type=_TYPES[".svg"])

    async def _push(self, request: web.Request) -> web.Response:
        message = await _message(request)
        agent = request.headers.get("User-Agent", "")
        return self._moved(request, self._pushes.receive(message, agent))

    async def _motion(self, request: web.Request) -> web.Response:
        message = await _message(request)
        source, rows = read_motion(message)
        taken = self._session.feed(source, rows)
        if message.get("last") is True:
            self._session.end_stream(source)
        return self._moved(request, taken)

    async def _edit(self, request: web.Request) -> web.Response:
        message, text = await _message(request), self._session.text
        accepted = text.edit(*(_text(message.get(name)) for name in ("was", "before", "after")))
        self._session.writing.publish()
        return web.json_response({"accepted": accepted, "field": text.field()})

    async def _command(self, request: web.Request) -> web.Response:
        offered = actions(self._session, await _message(request))
        if self._replay:
            offered["replay"] = self._replay.start
        action = offered.get(request.match_info["command"])
        if action is None:
            raise web.HTTPNotFound(text="there is no such command; reload the page")
        if isawaitable(done := action()):
            await done
        await self._session.writing.saved()
        return _answer(True)

    def _moved(self, request: web.Request, taken: bool) -> web.Response:
        if self._typist and not request.secure:
            self._typist.warn_of_plain_http()
        return _answer(taken)

    async def _close(self, _: web.Application) -> None:
        self._closing = True


def _file(path: Path) -> Handler:
    content = path.read_bytes()

    async def send(_: web.Request) -> web.Response:
        return web.Response(body=content, content_type=_TYPES[path.suffix], charset="utf-8")

    return send


async def _with_slash(request: web.Request) -> web.Response:
    raise web.HTTPFound(f"{request.path}/")


async def _message(request: web.Request) -> dict[str, Any]:
    try:
        message = json.loads(await request.read())
    except (ValueError, RecursionError, ConnectionError, web.RequestPayloadError):
        message = None
    if not isinstance(message, dict):
        raise SclairError("the message is not a whole JSON object; send one")
    return message


def _text(given: object) -> str:
    if not isinstance(given, str) or len(given) > _LONGEST_TEXT:
        raise SclairError(
            f"give was, before and after as texts of up to {_LONGEST_TEXT} characters"
        )
    return given.encode(errors="replace").decode()  # half an emoji cannot be saved


def _answer(taken: bool) -> web.Response:
    if not taken:
        raise web.HTTPConflict(text="another device is sending; stop it first")
    return web.Response(text="ok")


@web.middleware
async def _refusals(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except SclairError as error:
        status = _SHOWN_IN_THE_APP if isinstance(error, SensorsLacking) else 400
        return web.Response(status=status, text=str(error))

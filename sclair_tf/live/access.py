"""Who may use the server: whoever has the token, or without one this computer's own pages."""

import secrets
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from aiohttp import web
from aiohttp.typedefs import Handler

from sclair_tf.live.network import is_loopback

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


@dataclass(frozen=True)
class Tokens:
    """The first part of every path. `push` travels unencrypted, so it opens nothing but /push."""

    page: str
    push: str

    @classmethod
    def random(cls) -> "Tokens":
        return cls(secrets.token_urlsafe(16), secrets.token_urlsafe(16))


def guard(tokens: Tokens | None) -> Any:
    @web.middleware
    async def middleware(request: web.Request, handler: Handler) -> web.StreamResponse:
        if tokens and not _has_token(request, tokens):
            raise web.HTTPForbidden(text="open the address that 'sclair live' printed")
        # A site can point a name of its own at 127.0.0.1, and would then be our origin.
        if not tokens and not is_loopback(_host_name(request)):
            raise web.HTTPForbidden(text="use localhost, or start 'sclair live --network'")
        if _from_another_site(request):
            raise web.HTTPForbidden(text="other sites may not use this page")
        return await handler(request)

    return middleware


async def add_headers(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)


def is_own(request: web.Request) -> bool:
    """Whether it comes from this computer."""
    here = request.get_extra_info("sockname") or ("",)
    return request.remote == here[0] or is_loopback(request.remote or "")


def _has_token(request: web.Request, tokens: Tokens) -> bool:
    given, _, route = request.rel_url.raw_path[1:].partition("/")
    accepted = [tokens.page, tokens.push] if route == "push" else [tokens.page]
    return given.isascii() and any(secrets.compare_digest(given, token) for token in accepted)


def _host_name(request: web.Request) -> str:
    try:
        return urlsplit(f"//{request.headers.get('Host', '')}").hostname or ""
    except ValueError:
        return ""


def _from_another_site(request: web.Request) -> bool:
    headers = request.headers
    if "Origin" in headers and headers["Origin"].partition("://")[2] != headers.get("Host"):
        return True
    # Browsers send no Origin for a script or an image. A link to the page itself is harmless.
    link = headers.get("Sec-Fetch-Dest") == "document" and request.match_info.route.name == "page"
    return headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin") and not link

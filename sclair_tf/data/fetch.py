"""Downloading the public sets: verified, and resuming where an earlier attempt stopped."""

import http.client
import math
import sys
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Mapping
from datetime import timezone
from email.utils import parsedate_to_datetime
from pathlib import Path

from sclair_edge import SclairError
from sclair_tf._progress import progress_bar
from sclair_tf.data.sources import sha256

_ATTEMPTS = 3
_TIMEOUT_SECONDS = 30
_CHUNK = 1 << 16
_LARGEST_FILE = 2 << 30  # far beyond any real one, so that an endless answer ends
_MOST_WAITS, _LONGEST_WAIT_SECONDS = 5, 3600  # for one file; GitHub's limits last up to an hour


class _Rationed(SclairError):
    """The server wants no more requests for now."""


def fetch(url: str, checksums: Mapping[str, str], folder: Path) -> int:
    """Bring each path of `checksums` from under `url` to `folder`. Returns how many were needed."""
    if not url.startswith(("http://", "https://", "file://")):
        raise SclairError(f"{url}: is no address; start it with https://")
    needed = [
        name
        for name, digest in checksums.items()
        if not (folder / name).is_file() or sha256(folder / name) != digest
    ]
    done = len(checksums) - len(needed)
    with progress_bar(needed, "fetching", len(checksums), initial=done, unit="file") as progress:
        for name in progress:
            download(f"{url.rstrip('/')}/{name}", folder / name, checksums[name])
    return len(needed)


def download(
    url: str,
    path: Path,
    digest: str | None = None,
    received: Callable[[int], object] = lambda _: None,
) -> None:
    """`path` appears only when it is whole. received: is told the size of each piece."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{path.name}.part")
    partial.touch()
    for _ in range(_ATTEMPTS):
        try:
            _download_when_allowed(url, partial, received)
        except (OSError, http.client.HTTPException) as error:
            cause = getattr(error, "reason", error)
            problem = (
                f"cannot be downloaded ({cause}); check the connection and run again to resume"
            )
            continue
        if digest is None or sha256(partial) == digest:
            partial.replace(path)
            return
        partial.write_bytes(b"")
        problem = "has the wrong SHA-256; try again later, or another copy with --url"
    raise SclairError(f"{url}: {problem}")


def _download_when_allowed(url: str, partial: Path, received: Callable[[int], object]) -> None:
    for waits in range(_MOST_WAITS + 1):
        try:
            _download_rest(url, partial, received)
            return
        except urllib.error.HTTPError as error:
            seconds = _retry_after(error.headers.get("Retry-After", ""))
            if seconds is None and error.code != http.HTTPStatus.TOO_MANY_REQUESTS:
                raise
            if seconds is None or seconds > _LONGEST_WAIT_SECONDS or waits == _MOST_WAITS:
                wait = "half an hour" if seconds is None else f"{math.ceil(seconds / 60)} min"
                raise _Rationed(
                    f"{url}: cannot be downloaded ({error.reason}); "
                    f"wait {wait} and run again to resume"
                ) from error
            print(f"{url}: waiting {seconds} s, as the server asks", file=sys.stderr, flush=True)
            time.sleep(seconds)


def _retry_after(header: str) -> int | None:
    """Seconds, at least 1. The header holds either those or a date."""
    if header.strip().isdecimal():
        return max(int(header), 1)
    try:
        date = parsedate_to_datetime(header)
    except ValueError:
        return None
    date = date.replace(tzinfo=date.tzinfo or timezone.utc)
    return max(math.ceil(date.timestamp() - time.time()), 1)


def _download_rest(url: str, partial: Path, received: Callable[[int], object]) -> None:
    have = partial.stat().st_size
    request = urllib.request.Request(url, headers={"Range": f"bytes={have}-"} if have else {})
    try:
        response = urllib.request.urlopen(request, timeout=_TIMEOUT_SECONDS)
    except urllib.error.HTTPError as error:
        if error.code == http.HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
            return  # nothing is left; the checksum decides
        raise
    resumed = response.status == http.HTTPStatus.PARTIAL_CONTENT
    with response, partial.open("ab" if resumed else "wb") as file:
        while file.tell() < _LARGEST_FILE and (chunk := response.read(_CHUNK)):
            received(file.write(chunk))
        if getattr(response, "length", 0):
            raise ConnectionError("the transfer broke off")

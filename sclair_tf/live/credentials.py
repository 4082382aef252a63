"""The tokens and the certificate, kept so that a phone is set up only once."""

import json
import re
import time
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from sclair_edge import SclairError
from sclair_edge.profiles.profile import MALFORMED
from sclair_tf.live import network
from sclair_tf.live.access import Tokens
from sclair_tf.live.memory import write_private

FILE_NAME, FORMAT_VERSION = "access.json", 1
_TOKEN = re.compile(r"[\w-]{22,}", re.ASCII)
_RENEWED_AFTER = network.CERTIFICATE_DAYS * 24 * 3600 / 2  # seconds


class Credentials:
    """In a file in `folder`, or with None for this run alone. renew: shut out earlier devices."""

    def __init__(
        self, folder: Path | None = None, renew: bool = False, warn: Callable[[str], object] = str
    ) -> None:
        self._path, self._warn = folder and folder / FILE_NAME, warn
        self.tokens, self._certificate = Tokens.random(), {"hosts": [], "made": 0, "pem": ""}
        if self._path and self._path.exists() and not renew:
            self._load(self._path)
        else:
            self._save(must=renew)

    def certificate(self, hosts: Sequence[str]) -> bytes:
        """A self-signed one with its key: the last one, unless it is old or for other addresses."""
        own: dict[str, Any] = self._certificate
        if own["hosts"] != [*hosts] or not 0 <= time.time() - own["made"] < _RENEWED_AFTER:
            own.update(hosts=[*hosts], made=time.time(), pem=network.new_pem(hosts).decode())
            self._save()
        return own["pem"].encode()

    def _load(self, path: Path) -> None:
        try:
            stored = json.loads(path.read_bytes())
            tokens, own = stored["tokens"], stored["certificate"]
            if stored["format"] != FORMAT_VERSION or not all(
                map(_TOKEN.fullmatch, tokens.values())
            ):
                raise ValueError("another kind of file")
            self.tokens = Tokens(**tokens)
            self._certificate = {
                "hosts": own["hosts"],
                "made": float(own["made"]),
                "pem": own["pem"],
            }
            if own["hosts"]:
                network.tls_of(own["pem"].encode())
        except (*MALFORMED, OSError, SclairError) as error:
            raise SclairError(
                f"{path}: is unreadable, damaged or from a newer sclair; pass --new-token"
            ) from error

    def _save(self, must: bool = False) -> None:
        stored = {"tokens": asdict(self.tokens), "certificate": self._certificate}
        try:
            if self._path:
                write_private(self._path, json.dumps({"format": FORMAT_VERSION, **stored}))
        except SclairError as error:
            if must:  # or the old tokens would be back at the next start
                raise
            self._warn(f"warning: {error}. The phone must be set up again next time")

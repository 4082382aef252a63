"""Gathering the page, the compiled core and their data into a folder for any static host."""

import hashlib
import json
from pathlib import Path

from sclair_edge import SclairError
from sclair_edge.host import Setup
from sclair_edge.system import atomic
from sclair_edge.system.shipped import shipped
from sclair_tf.web.build import WASM, compiled, sources_of

_PAGE = Path(__file__).parents[1] / "live" / "static"
_SERVED = '<script type="module" src="served.js"></script>'
# A static host sends no policy of ours, so the page carries it.
_STATIC = """<meta http-equiv="Content-Security-Policy" content="default-src 'self'; \
script-src 'self' 'wasm-unsafe-eval'; base-uri 'none'; form-action 'none'">
  <link rel="manifest" href="manifest.json">
  <link rel="apple-touch-icon" href="icon.png">
  <script type="module" src="site.js"></script>"""
_WORKER = "service-worker.js"
_ENGLISH = "english.lexicon", "english.LICENSE"


def site_files(own: Setup | None = None) -> dict[str, bytes]:
    """By name. The service worker lists the others with their digest, and so changes with them.

    own: other models and words than the shipped ones, which need a compiler.
    """
    paths = [*_PAGE.iterdir(), *WASM.parent.iterdir(), *map(shipped, _ENGLISH)]
    files = {path.name: path.read_bytes() for path in sorted(paths) if path.name[0] != "."}
    if own and own.lexicon:
        files |= {WASM.name: compiled(sources_of(own)), _ENGLISH[0]: own.lexicon.content}
    page = files["index.html"].decode().replace(_SERVED, _STATIC)
    files["index.html"] = page.replace('data-use="served"', 'data-use="site"').encode()
    worker = files.pop(_WORKER)
    del files["served.js"], files["state.d.ts"]
    version = hashlib.sha256(b"".join(files.values())).hexdigest()[:16]
    listing = json.dumps({"version": version, "files": [*files]}).encode()
    return files | {_WORKER: worker.replace(b'{ version: "", files: [""] }', listing)}


def write_site(folder: Path, setup: Setup | None = None) -> int:
    """Returns its bytes. It replaces an earlier export, but nobody's own page."""
    if folder.exists() and not folder.is_dir():
        raise SclairError(f"{folder}: is a file; give --web a folder")
    files = site_files(setup)
    own = (
        []
        if (folder / "sclair.js").exists()
        else [*filter(Path.exists, map(folder.joinpath, files))]
    )
    if own:
        raise SclairError(f"{folder}: has its own {own[0].name}; give --web a new folder")
    # The first marks the folder as ours. The service worker stays last, as it announces the rest.
    for name in dict.fromkeys(["sclair.js", *files]):
        atomic.write_bytes(folder / name, files[name])
    return sum(map(len, files.values()))

"""`make web`: compiles the core and the shipped models to WebAssembly."""

import hashlib
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from sclair_edge import SclairError
from sclair_edge.core.settings import LAPTOP
from sclair_edge.host import Setup
from sclair_edge.stream.network import StreamModel
from sclair_edge.system import atomic
from sclair_tf.firmware._standalone import keyboard_setup, standalone_source
from sclair_tf.firmware.bundle import library_folder

WASM = Path(__file__).with_name("static") / "core.wasm"
_PACKAGES = "clang lld wasi-libc libclang-rt-dev-wasm32"
_FLAGS = [
    *("--target=wasm32-wasi", "-mexec-model=reactor", "-std=c99", "-O2", "-ffp-contract=off"),
    *("-Wall", "-Wextra", "-Werror", "-Wl,--strip-all", "-Wl,--stack-first"),
    "-Wl,-z,stack-size=262144",
]


def web_setup(model: StreamModel | None = None, words: str | None = None) -> Setup:
    return keyboard_setup(LAPTOP, model or StreamModel(), words)


def sources_of(setup: Setup) -> dict[str, str]:
    """All that is compiled, by file name. English comes at run time."""
    library = library_folder()
    paths = [*library.glob("sclair*.[ch]"), *library.glob("firmware/sclair*kernels.h")]
    files = {path.name: path.read_text() for path in (*paths, Path(__file__).with_name("host.c"))}
    return files | {"networks.c": standalone_source(setup)}


def digest_of(sources: dict[str, str]) -> bytes:
    """The module ends with it, so a test can tell that it is stale with no compiler."""
    return hashlib.sha256(repr((_FLAGS, sorted(sources.items()))).encode()).digest()


def compiled(sources: dict[str, str]) -> bytes:
    if not shutil.which("clang"):
        raise SclairError(f"clang: is not installed; on Debian, install {_PACKAGES}")
    with tempfile.TemporaryDirectory() as folder:
        for name, text in sources.items():
            Path(folder, name).write_text(text)
        units = sorted(name for name in sources if name.endswith(".c"))
        if subprocess.run(["clang", *_FLAGS, *units, "-o", WASM.name], cwd=folder).returncode:
            raise SclairError(f"clang: failed as above; on Debian it needs {_PACKAGES}")
        section = b"\x07sources" + digest_of(sources)  # a custom one, which engines skip
        return Path(folder, WASM.name).read_bytes() + bytes([0, len(section)]) + section


if __name__ == "__main__":
    try:
        atomic.write_bytes(WASM, compiled(sources_of(web_setup())))
    except SclairError as error:
        sys.exit(str(error))
    print(f"wrote {WASM}, {WASM.stat().st_size // 1000} KB")

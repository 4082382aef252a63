"""Builds the core as a plain shared library, with the declarations that cffi calls it by.

That needs no Python headers. Where there is no C compiler either, the build brings ziglang.
"""

import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Extension
from setuptools.command.build_ext import build_ext

_FOLDERS = Path("edge/c"), Path("edge/python")
_SOURCES = sorted(str(path) for folder in _FOLDERS for path in folder.glob("*.c"))
_HEADERS = {path.name: path for folder in _FOLDERS for path in sorted(folder.glob("*.h"))}
_SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
_FLAGS = ["-std=c99", "-O2", "-ffp-contract=off", "-fno-math-errno", "-shared", "-fPIC"]
_ZIG = [sys.executable, "-m", "ziglang", "cc", "-mcpu=baseline"]
_COMPILER = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")

LIBRARY = Extension("sclair_edge.core._library", _SOURCES, depends=[*map(str, _HEADERS.values())])


def _compile(compiler: list[str], sources: list[str], target: object) -> list[str]:
    folders = [f"-I{folder}" for folder in _FOLDERS]
    return [*compiler, *_FLAGS, *folders, *sources, "-lm", "-o", str(target)]


def has_compiler() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        command = _compile(_COMPILER, ["edge/c/sclair_math.c"], Path(folder, f"trial{_SUFFIX}"))
        try:
            return not subprocess.run(command, capture_output=True).returncode
        except OSError:
            return False


def _declarations(name: str, seen: set[str]) -> str:
    """A header after those that it includes, with only what cffi can read."""
    if name in seen:
        return ""
    seen.add(name)
    text = re.sub(r"/\*.*?\*/|\\\n", "", _HEADERS[name].read_text(), flags=re.DOTALL)
    text = re.sub(r"#ifdef __cplusplus\n.*\n|static inline .*(}|(\n .*)*\n})\n", "", text)
    text = re.sub(r'#include "(.*)"', lambda found: _declarations(found[1], seen), text)
    whole = r"#define (\w+) +(\d+u?|0x\w+|\((?!INT)[A-Z][A-Z_ +*/\d]*\)) *\n"
    return re.sub(r"(?m)^#.*", "", re.sub(whole, r"enum { \1 = \2 };\n", text))


class BuildCore(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        return str(Path(*fullname.split("."))) + _SUFFIX

    def build_extensions(self) -> None:
        import cffi

        target = Path(self.get_ext_fullpath(LIBRARY.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run(
            _compile(_COMPILER if has_compiler() else _ZIG, _SOURCES, target), check=True
        )
        ffi, seen = cffi.FFI(), set[str]()
        ffi.cdef("".join(_declarations(name, seen) for name in _HEADERS))
        ffi.set_source("sclair_edge.core._declarations", None)
        ffi.emit_python_code(str(target.with_name("_declarations.py")))

    def copy_extensions_to_source(self) -> None:
        super().copy_extensions_to_source()
        built = Path(self.build_lib, "sclair_edge", "core", "_declarations.py")
        self.copy_file(str(built), "edge/sclair_edge/core")

"""The text files behind a path: a file, a .gz, a folder, a zip, a workbook or standard input."""

from __future__ import annotations

import codecs
import io
import os
import sys
import tempfile
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from gzip import BadGzipFile, GzipFile
from lzma import LZMAError
from pathlib import Path, PurePosixPath
from typing import IO, Any
from zipfile import BadZipFile, ZipFile

from sclair_edge.readers import limits, workbook
from sclair_edge.readers.limits import OverLimit, Unreadable

_TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".log", ".dat", ".json")
_BUNDLE_SUFFIXES = (".zip", ".xls", ".xlsx")
_NOT_RECORDINGS = (".", "~$", "__macosx", "__pycache__", "readme", "license")
_DAMAGE = (EOFError, ValueError, OverflowError, zlib.error, BadGzipFile, BadZipFile, LZMAError)
_BLOCK_CHARS = 1 << 18


@dataclass(frozen=True)
class TextFile:
    """A file that can be read more than once. `path` is set when it lies on disk."""

    name: str
    open: Callable[[], IO[bytes]]
    packed_size: int
    path: Path | None = None
    stored_size: int = 0  # where that is more than `packed_size`, as in a zip

    @classmethod
    def holding(cls, name: str, text: str) -> TextFile:
        content = text.encode(errors="replace")
        return cls(name, partial(io.BytesIO, content), len(content))

    @cached_property
    def size(self) -> int:
        """Bytes of text. A gzip tells only by unpacking, which is far quicker than parsing."""
        with self._opened() as stored:
            if not _is_gzip(stored):
                return max(self.stored_size, self.packed_size)
            with GzipFile(fileobj=stored) as unpacked:
                while unpacked.read(1 << 20):
                    limits.check_size(unpacked.tell(), min(stored.tell(), self.packed_size))
                return unpacked.tell()

    def blocks(self) -> Generator[str, None, None]:
        """The text in blocks of whole lines, with every kind of line end turned into \\n."""
        limits.check_size(self.size, self.packed_size)
        with self._opened() as stored:
            binary = _unpacked(stored)
            # Only units are ever outside ASCII, and they are recognised in any code page.
            with io.TextIOWrapper(binary, _encoding(binary), errors="replace") as text:
                while block := text.read(_BLOCK_CHARS):
                    yield (block + text.readline(limits.MAX_LINE_CHARS)).replace("\0", "")

    def characters(self) -> float:
        """About how many there are."""
        with self._opened() as stored:
            return self.size / {"utf-16": 2, "utf-32": 4}.get(_encoding(_unpacked(stored))[:6], 1)

    def head(self) -> str:
        with closing(self.blocks()) as blocks:
            return next(blocks, "")

    @contextmanager
    def _opened(self) -> Iterator[IO[bytes]]:
        try:
            with self.open() as stored:
                yield stored
        except Unreadable:
            raise
        except _DAMAGE as error:
            raise Unreadable("is damaged or cut off; export or copy it again") from error
        except RuntimeError as error:  # how zipfile reports a password or an unknown method
            raise Unreadable("is encrypted or packed in an unusual way; unzip it first") from error

    def last_lines(self) -> str:
        """The end of a large uncompressed file, to learn its length without reading it all."""
        if self.path is None or self.packed_size < 16 * _BLOCK_CHARS:
            return ""
        with self.open() as stored:
            if _is_gzip(stored) or _encoding(stored) != "utf-8-sig":
                return ""
            stored.seek(-(1 << 14), os.SEEK_END)
            return "\n".join(stored.read().decode(errors="replace").splitlines()[1:-1]) + "\n"


def is_recording(path: str | os.PathLike[str]) -> bool:
    """Whether a directory entry could be a recording. Nothing is opened."""
    entry = Path(path)
    if _is_clutter(entry.name):
        return False
    return _is_text(entry.name) or entry.suffix.lower() in _BUNDLE_SUFFIXES or entry.is_dir()


@contextmanager
def text_files(path: str | os.PathLike[str]) -> Iterator[list[TextFile]]:
    with ExitStack() as stack:
        location = Path(path)
        if os.fspath(path) == "-":
            location = _spooled(getattr(sys.stdin, "buffer", sys.stdin), stack)
        elif not location.is_file() and not location.is_dir():
            location = _spooled(stack.enter_context(location.open("rb")), stack)
        files = _in_folder(location, stack) if location.is_dir() else _in_file(location, stack)
        if not files:
            raise Unreadable("holds no CSV or JSON file; export the recording as CSV")
        yield files


def _is_clutter(name: str) -> bool:
    return name.lower().startswith(_NOT_RECORDINGS)


def _is_text(name: str) -> bool:
    return name.lower().removesuffix(".gz").endswith(_TEXT_SUFFIXES)


def _start(stream: IO[bytes], size: int) -> bytes:
    start = stream.read(size)
    stream.seek(0)
    return start


def _is_gzip(stream: IO[bytes]) -> bool:
    return _start(stream, 2) == b"\x1f\x8b"


def _unpacked(stream: IO[bytes]) -> Any:
    return GzipFile(fileobj=stream) if _is_gzip(stream) else stream


def _encoding(stream: IO[bytes]) -> str:
    start = _start(stream, 256)
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 3:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8-sig"


def _spooled(stream: IO[Any], stack: ExitStack) -> Path:
    """A pipe can be read only once, and a zip is read from its end."""
    copy = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "input"
    with copy.open("wb") as out:
        while chunk := stream.read(1 << 20):
            out.write(chunk.encode() if isinstance(chunk, str) else chunk)
            if out.tell() > limits.MAX_PIPED_BYTES:
                raise OverLimit(f"runs past the limit of {limits.MAX_PIPED_BYTES >> 30} GiB")
    return copy


def _on_disk(path: Path, name: str) -> TextFile:
    size = path.stat().st_size
    limits.check_size(size, size)
    return TextFile(name, lambda: path.open("rb"), size, path)


def _in_file(path: Path, stack: ExitStack) -> list[TextFile]:
    with path.open("rb") as stream:
        start = stream.read(4)
    if start == workbook.XLS_START:
        return _in_workbook(path)
    if start not in (b"PK\3\4", b"PK\5\6"):
        return [_on_disk(path, path.name)]
    try:
        archive = stack.enter_context(ZipFile(path))
    except (*_DAMAGE, NotImplementedError) as error:
        raise Unreadable("is a damaged or cut-off zip; export or copy it again") from error
    if {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
        return _in_workbook(path)
    files, unpacked = [], 0
    for member in archive.infolist():
        name = PurePosixPath(member.filename.replace("\\", "/"))
        if _is_text(name.name) and not any(map(_is_clutter, name.parts)):
            sizes = member.compress_size, None, member.file_size
            files.append(TextFile(str(name), partial(archive.open, member), *sizes))
            unpacked += member.file_size
    _check_count(len(files))
    limits.check_size(unpacked, path.stat().st_size)
    return files


def _in_workbook(path: Path) -> list[TextFile]:
    return [TextFile.holding(f"{name}.csv", text) for name, text in workbook.sheets(path).items()]


def _in_folder(folder: Path, stack: ExitStack) -> list[TextFile]:
    files, zips = [], []
    for visited, (parent, folders, names) in enumerate(os.walk(folder)):
        folders[:] = sorted(name for name in folders if not _is_clutter(name))
        for path in (Path(parent, name) for name in sorted(names) if not _is_clutter(name)):
            if _is_text(path.name) and path.is_file():
                files.append(_on_disk(path, path.relative_to(folder).as_posix()))
            elif path.suffix.lower() in _BUNDLE_SUFFIXES and path.is_file():
                zips.append(path)
            _check_count(len(files))
        _check_count(visited)
    if not files and len(zips) > 1:
        raise Unreadable(f"holds {len(zips)} zip files or workbooks; pass one of them")
    return _in_file(zips[0], stack) if zips and not files else files


def _check_count(count: int) -> None:
    if count > limits.MAX_FILES:
        raise Unreadable(f"holds more than {limits.MAX_FILES} files; pass one recording")

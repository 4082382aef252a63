"""Bringing a set that needs converting into the cache: verified, and whole or not at all."""

import gzip
import hashlib
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from sclair_edge import SclairError
from sclair_tf._progress import progress_bar
from sclair_tf.data._archive import DAMAGED, members_of, open_archive, unpack_missing
from sclair_tf.data.catalogue import Source
from sclair_tf.data.converters.tables import RawFiles
from sclair_tf.data.fetch import download

FILE_URL = "https://raw.githubusercontent.com/{repository}/{commit}/{path}"
ARCHIVE_URL = "https://github.com/{repository}/archive/{commit}.zip"


class _NotAsPinned(Exception):
    pass


class _LazyFiles(Mapping[str, bytes]):
    """In the order of their paths."""

    def __init__(self, paths: Iterable[str], read: Callable[[str], bytes]) -> None:
        self._paths, self._read = sorted(paths), read

    def __getitem__(self, path: str) -> bytes:
        return self._read(path)

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)


def is_fetched(folder: Path) -> bool:
    """`fetch_converted` moves a set into place in one step, so any of it is all of it."""
    return folder.is_dir() and any(folder.iterdir())


def fetch_converted(source: Source, folder: Path, credit: str) -> None:
    """What is downloaded stays beside `folder` until that is whole, for the next run to go on."""
    name = folder.name
    downloads = folder.with_name(f"{name}.part") / source.commit
    downloads.mkdir(parents=True, exist_ok=True)
    try:
        with tempfile.TemporaryDirectory(dir=downloads.parent) as scratch:
            draft = Path(scratch, name)
            with _downloaded(source, downloads, name) as raw:
                _convert(source, raw, draft)
            (draft / "CREDIT").write_text(f"{credit}\n", encoding="utf-8")
            draft.replace(folder)
    except (_NotAsPinned, *DAMAGED) as error:
        shutil.rmtree(downloads.parent)  # one digest for all cannot tell which file is at fault
        raise SclairError(
            f"{name}: what came from {source.repository} has the wrong SHA-256; "
            "run again to download it anew, or set SCLAIR_DATA to a folder that holds the set"
        ) from error
    shutil.rmtree(downloads.parent)


def digest_of(files: Iterable[tuple[str, bytes]]) -> str:
    sums = {path: hashlib.sha256(content).hexdigest() for path, content in files}
    listing = "".join(f"{sums[path]}  {path}\n" for path in sorted(sums))
    return hashlib.sha256(listing.encode()).hexdigest()


@contextmanager
def _downloaded(source: Source, downloads: Path, name: str) -> Iterator[RawFiles]:
    archive_url = ARCHIVE_URL.format(repository=source.repository, commit=source.commit)
    if isinstance(source.files, tuple):
        in_archive = [path for path in source.files if path not in source.other_commits]
        unpack_missing(archive_url, in_archive, downloads, name)
        if missing := [path for path in source.files if not (downloads / path).exists()]:
            for path in progress_bar(missing, f"fetching {name}", unit="file"):
                commit = source.other_commits.get(path, source.commit)
                url = FILE_URL.format(repository=source.repository, commit=commit, path=path)
                download(url, downloads / path)
        yield _LazyFiles(source.files, lambda path: (downloads / path).read_bytes())
        return
    # Nothing is unpacked, so the archive's names never become paths on this machine.
    with open_archive(archive_url, downloads / "archive.zip", name) as archive:
        members = members_of(archive)
        wanted = [path for path in members if PurePosixPath("/", path).match(f"/{source.files}")]
        yield _LazyFiles(wanted, lambda path: archive.read(members[path]))


def _convert(source: Source, raw: RawFiles, draft: Path) -> None:
    pinned = source.convert(raw) if source.digest_is_of_converted else raw.items()
    checking = progress_bar(pinned, f"checking {draft.name}", unit="file", delay=1, leave=False)
    if digest_of(checking) != source.digest:
        raise _NotAsPinned
    with progress_bar(desc=f"converting {draft.name}", total=len(raw), unit="file") as progress:

        def read(path: str) -> bytes:
            progress.update()
            return raw[path]

        draft.mkdir()
        for path, content in source.convert(_LazyFiles(raw, read)):
            (draft / path).parent.mkdir(parents=True, exist_ok=True)
            packed = gzip.compress(content, 6, mtime=0) if path.endswith(".gz") else content
            (draft / path).write_bytes(packed)

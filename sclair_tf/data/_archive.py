"""A commit's files from one zip archive, since GitHub rations requests for single files."""

import sys
import zipfile
import zlib
from collections.abc import Collection
from pathlib import Path

from sclair_edge import SclairError
from sclair_edge.system import atomic
from sclair_tf._progress import progress_bar
from sclair_tf.data.fetch import _Rationed, download

DAMAGED = (zipfile.BadZipFile, zlib.error)
_FEW = 3  # so many files come singly, which spares the bytes of the rest


def open_archive(url: str, stored: Path, name: str) -> zipfile.ZipFile:
    """Downloads it to `stored`, unless an earlier run has."""
    if not stored.exists():
        with progress_bar(desc=f"fetching {name}", unit="B", unit_scale=True) as progress:
            download(url, stored, received=progress.update)
    return zipfile.ZipFile(stored)


def members_of(archive: zipfile.ZipFile) -> dict[str, str]:
    """By their paths within the repository."""
    return {member.partition("/")[2]: member for member in archive.namelist()}


def unpack_missing(url: str, paths: Collection[str], folder: Path, name: str) -> None:
    """Bring the `paths` that `folder` lacks. The caller checks them, and fetches any that are left.

    GitHub cannot resume an archive, so on a poor connection single files may be the only way.
    """
    missing = [path for path in paths if not (folder / path).exists()]
    if len(missing) <= _FEW:
        return
    stored = folder / "archive.zip"
    try:
        with open_archive(url, stored, name) as archive:
            members = members_of(archive)
            for path in missing:
                if path in members:
                    atomic.write_bytes(folder / path, archive.read(members[path]))
    except _Rationed:
        raise
    except (SclairError, *DAMAGED):
        print(f"{url}: did not come whole; fetching single files instead", file=sys.stderr)
    for leftover in folder.glob(f"{stored.name}*"):
        leftover.unlink()

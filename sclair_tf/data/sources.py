"""band and noraxon's files, checksums and standard split, and every set's place on disk."""

import hashlib
import os
from functools import cache
from pathlib import Path

from sclair_edge import SclairError

COMMIT = "c32c8dd05b3fc91f6fb7b35fbff70539fb78abd1"
URL = f"https://raw.githubusercontent.com/ayushayt/SCLAiR/{COMMIT}"
_ARCHIVE_URL = f"https://github.com/ayushayt/SCLAiR/archive/{COMMIT}.zip"
FOLDERS = {"band": "Subject_wise_data3", "noraxon": "Recorded_preprocessed_data"}

UNSEEN_WRITERS = tuple(f"band/{n}" for n in (0, 5, 15, 20, 25, 30, 35, 40, 50))
# Every fourth of the standard split's training writers. Settings are chosen on these.
VALIDATION_WRITERS = tuple(f"band/{n}" for n in (2, 8, 13, 19, 26, 32, 37, 43, 48, 54))


@cache
def checksums() -> dict[str, str]:
    """SHA-256 by path within the pinned commit."""
    lines = Path(__file__).with_name("SHA256SUMS").read_text().splitlines()
    return {path: digest for digest, path in map(str.split, lines)}


def sha256(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def public_writer(digest: str) -> str | None:
    """Whose X_n.npy this is, wherever it was copied to and whatever it is called now."""
    for name, folder in FOLDERS.items():
        for path, known in checksums().items():
            if known == digest and path.startswith(f"{folder}/X_"):
                return f"{name}/{Path(path).stem.removeprefix('X_')}"
    return None


def cache_folder() -> Path:
    if chosen := os.environ.get("SCLAIR_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "sclair"


def find_folder(name: str) -> Path | None:
    """A folder of recordings, looked for under SCLAIR_DATA and then in the cache."""
    roots = [Path(root) for root in (os.environ.get("SCLAIR_DATA"), cache_folder()) if root]
    places = (place for root in roots for place in (root / "sclair" / name, root / name))
    return next((place for place in places if place.is_dir()), None)


def folder_name(name: str) -> str:
    return FOLDERS.get(name, name)


def locate(name: str) -> Path:
    """The folder of a set that `sclair data fetch` can bring."""
    folder = find_folder(folder_name(name))
    if folder is None:
        raise SclairError(
            f"{name}: is not on this machine; run 'sclair data fetch {name}', "
            f"or set SCLAIR_DATA to the folder that holds {folder_name(name)}"
        )
    return folder

"""Folders of `X_n.npy` and `Y_n.npy`, as the SCLAiR authors published them."""

import hashlib
import re
import zipfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from string import ascii_uppercase

import numpy as np

from sclair_edge import SclairError
from sclair_edge.features.arm import PAPER_LENGTH, pad
from sclair_edge.system import atomic
from sclair_tf._progress import progress_bar
from sclair_tf.data import counts, sources, units
from sclair_tf.data.letters import Letters, join

_FEWEST_SAMPLES = 8


def writer_files(folder: Path) -> list[Path]:
    numbered = [path for path in folder.glob("X_*.npy") if re.fullmatch(r"X_\d+", path.stem)]
    return sorted(numbered, key=lambda path: int(path.stem[2:]))


def load_published(folder: Path, name: str) -> Letters:
    files = progress_bar(
        writer_files(folder), f"reading {name}", unit="writer", delay=1, leave=False
    )
    return join([_load_writer(path) for path in files], name)


def _read_array(path: Path) -> np.ndarray:
    try:
        array = np.asarray(np.load(path, allow_pickle=False), dtype=np.float64)
    except FileNotFoundError:
        raise SclairError(f"{path}: is missing; each X_n.npy needs its Y_n.npy") from None
    except (ValueError, EOFError, TypeError, zipfile.BadZipFile) as error:
        raise SclairError(f"{path}: is cut off or no array of numbers; copy it again") from error
    if not np.isfinite(array).all():
        raise SclairError(f"{path}: holds NaN or infinity; remove those letters")
    return array


def _load_writer(path: Path) -> Letters:
    label_path = path.with_name(f"Y{path.name[1:]}")
    x, y = _read_array(path), _read_array(label_path).ravel()
    if x.shape[1:] != (PAPER_LENGTH, 6) or not len(x):
        raise SclairError(f"{path}: has shape {x.shape}; store (letters, {PAPER_LENGTH}, 6)")
    if len(y) != len(x) or not np.isin(y, np.arange(26)).all():
        raise SclairError(f"{label_path}: does not fit {path.name}; store {len(x)} labels, 0 to 25")
    for index, letter in enumerate(x):
        if counts.true_length(letter) < _FEWEST_SAMPLES:
            raise SclairError(f"{path}: letter {index} holds no movement; remove it")
    digest = sources.sha256(path)
    writer = sources.public_writer(digest) or f"{path.resolve().parent.name}/{path.stem[2:]}"
    return Letters(
        str(path),
        tuple(ascii_uppercase),
        y=y.astype(int),
        writers=np.full(len(x), writer),
        paper=x.astype(np.float32),
        mountings={},
        **_with_units(x, digest),
    )


@cache
def _method_digest() -> str:
    """Part of the cache key, so that a change to the recovery never meets stale results."""
    files = (Path(counts.__file__), Path(units.__file__), units.WEIGHTS_FILE)
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:12]


def _with_units(x: np.ndarray, digest: str) -> dict[str, np.ndarray]:
    cached = sources.cache_folder() / "units" / f"{digest[:24]}-{_method_digest()}.npz"
    with suppress(OSError, ValueError, EOFError, zipfile.BadZipFile), np.load(cached) as stored:
        return dict(stored)
    signals, recovered = units.restore_units(x)
    samples, lengths = pad(signals)
    # A cache that cannot be written only costs time.
    with suppress(SclairError), atomic.replacing(cached) as draft:
        np.savez(draft, samples=samples, lengths=lengths, recovered=recovered)
    return {"samples": samples, "lengths": lengths, "recovered": recovered}

"""Letters and digits written on a tablet: a folder with one .npz for each writer."""

import zipfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sclair_edge import SclairError


class PenLetter(NamedTuple):
    """label: a digit, or a letter in the case that was written.

    strokes: each is (n, 3): seconds, right and up, in a box of 1 by 1.
    """

    writer: str
    label: str
    strokes: list[np.ndarray]


def load_pen_letters(folder: Path) -> list[PenLetter]:
    files = sorted(folder.glob("*.npz"))
    if not files:
        raise SclairError(f"{folder}: holds no .npz; give a folder with one for each writer")
    return [letter for file in files for letter in _letters(file)]


def _letters(file: Path) -> list[PenLetter]:
    try:
        with np.load(file, allow_pickle=False) as stored:
            takes = np.split(stored["points"].astype(float), np.cumsum(stored["lengths"])[:-1])
            return [
                PenLetter(file.stem, label, np.split(take[:, :3], np.flatnonzero(take[1:, 3]) + 1))
                for label, take in zip(stored["labels"].tolist(), takes, strict=True)
            ]
    except (OSError, ValueError, EOFError, LookupError, TypeError, zipfile.BadZipFile) as error:
        raise SclairError(
            f"{file}: is no .npz of pen letters; store labels, lengths and points (n, 4)"
        ) from error

"""A user's own letters: `<writer>/<label>/*.csv`, one letter a file, in any readable format."""

import re
from pathlib import Path
from typing import Any

from tqdm import tqdm

from sclair_edge import SclairError
from sclair_edge.readers import is_recording, read
from sclair_edge.spotting.single import letter_signal
from sclair_tf.data.letters import Letters


def _natural(path: Path) -> list[str | int]:
    """Sorts take2 before take10."""
    parts = re.split(r"(\d+)", str(path))
    return [int(part) if at % 2 else part for at, part in enumerate(parts)]


def load_folder(folder: Path, name: str, axes: str, reader_options: dict[str, Any]) -> Letters:
    takes = [
        path
        for path in sorted(folder.glob("*/*/*"), key=_natural)
        if is_recording(path)
        and not any(part.startswith((".", "__MACOSX")) for part in path.relative_to(folder).parts)
    ]
    if not takes:
        raise SclairError(
            f"{folder}: holds no letters; lay it out as <writer>/<label>/*.csv, "
            "or as X_n.npy with Y_n.npy"
        )
    progress = tqdm(takes, f"reading {name}", unit="file", delay=1, leave=False, disable=None)
    signals = [letter_signal(read(path, **reader_options).remounted(axes)) for path in progress]
    labels, writers = zip(*((path.parent.name, path.parts[-3]) for path in takes), strict=True)
    return Letters.of(name, signals, labels, writers)

"""A user's own letters: `<writer>/<label>/*.csv`, one letter a file, in any readable format."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sclair_edge import SclairError
from sclair_edge.models.model import Model
from sclair_edge.motion.axes import OUR_AXES, is_mirrored, parse_axes, turned
from sclair_edge.readers import is_recording, read
from sclair_edge.spotting.single import letter_signal
from sclair_edge.spotting.takes import mounting_of
from sclair_tf._progress import progress_bar
from sclair_tf.data.letters import Letters


class _Take(NamedTuple):
    signal: np.ndarray
    label: str
    writer: str


def _natural(path: Path) -> list[str | int]:
    """Sorts take2 before take10."""
    parts = re.split(r"(\d+)", str(path))
    return [int(part) if at % 2 else part for at, part in enumerate(parts)]


def _paths(folder: Path, pattern: str) -> list[Path]:
    return [
        path
        for path in sorted(folder.glob(pattern), key=_natural)
        if is_recording(path)
        and not any(part.startswith((".", "__MACOSX")) for part in path.relative_to(folder).parts)
    ]


def load_folder(
    folder: Path,
    name: str,
    axes: str | Mapping[str, str],
    reader_options: dict[str, Any],
    skipped: Callable[[SclairError], object] | None = None,
) -> Letters:
    """As `data.load`. A folder of `<label>/*.csv` is one writer's."""
    paths = _paths(folder, "*/*/*") or _paths(folder, "*/*")
    if not paths:
        raise SclairError(
            f"{folder}: holds no letters; lay it out as <writer>/<label>/*.csv, "
            "or as X_n.npy with Y_n.npy"
        )
    writers = [path.absolute().parts[-3] for path in paths]
    given = dict.fromkeys(writers, axes) if isinstance(axes, str) else axes
    takes, errors = [], []
    progress = progress_bar(paths, f"reading {name}", unit="file", delay=1, leave=False)
    for path, writer in zip(progress, writers, strict=True):
        own = given.get(writer, OUR_AXES)
        options: dict[str, Any] = reader_options | ({"mirrored": True} if is_mirrored(own) else {})
        try:
            signal = letter_signal(read(path, **options).remounted(own))
        except SclairError as error:
            errors.append(error)
            # So many are no accident, and the error says which flag they need.
            if skipped is None or 2 * len(errors) >= len(paths):
                raise errors[0] from None
        else:
            takes.append(_Take(signal, path.parent.name, writer))
    while skipped and errors:
        skipped(errors.pop(0))
    found = _mountings([take for take in takes if take.writer not in given])
    turns = {writer: parse_axes(own) for writer, own in found.items()}
    signals, labels, writers = map(list, zip(*takes, strict=True))
    signals = [
        turned(signal, turns[writer]) if writer in turns else signal
        for signal, writer in zip(signals, writers, strict=True)
    ]
    mountings = {writer: found.get(writer) or given[writer] for writer in writers}
    return replace(Letters.of(name, signals, labels, writers), mountings=mountings)


def _mountings(takes: list[_Take]) -> dict[str, str]:
    """Writers whose takes leave it open are taken to wear the sensor as most others do."""
    if not takes:
        return {}
    finder, found = Model(), {}
    for writer in dict.fromkeys(take.writer for take in takes):
        signals, labels, _ = zip(*(take for take in takes if take.writer == writer), strict=True)
        found[writer] = mounting_of(finder, labels, signals)
    sure = [own for own in found.values() if own.how == "found"]
    ((usual, _),) = Counter(own.axes for own in sure or found.values()).most_common(1)
    return {writer: own.axes if own.how == "found" else usual for writer, own in found.items()}

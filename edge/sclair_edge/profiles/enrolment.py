"""From a folder of labelled takes to a profile."""

import os
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from sclair_edge.errors import SclairError
from sclair_edge.features.sweep import usual_sweep
from sclair_edge.motion.axes import parse_axes, turned
from sclair_edge.profiles.mislabelled import lookalike, stray_takes
from sclair_edge.profiles.profile import (
    Profile,
    Takes,
    as_profile,
    fingerprint,
    model_for,
    scale_of,
)
from sclair_edge.readers import is_recording, read
from sclair_edge.spotting.single import letter_signal
from sclair_edge.spotting.takes import mounting_of
from sclair_edge.spotting.views import finder_for, letters_inside, views_of


def enroll(
    folder: str | os.PathLike[str],
    *,
    model: str | os.PathLike[str] | None = None,
    axes: str | None = None,
    profile: Profile | str | os.PathLike[str] | None = None,
    progress: Callable[[int, int], object] | None = None,
    **reader_options: Any,
) -> Profile:
    """Make a profile from `<label>/*.csv`, one take a file, in any format that `read` knows.

    A label that the model lacks becomes a gesture of the user's own.
    model: the letter model that it is for, if not the shipped one. reader_options: as for `read`.
    axes: of these takes; if None, found from them, or else taken from `profile`.
    profile: add to a copy of this one, which keeps its model. A take is never counted twice.
    progress: is told the files read and their total.
    """
    earlier = None if profile is None else as_profile(profile)
    network = model_for(earlier, model)
    if axes is not None:
        parse_axes(axes)
    known = network.info.labels
    paths = _paths(Path(folder), known)
    labels = [_label(path.parent, known) for path in paths]
    signals, warnings = [], []
    for done, path in enumerate(paths, 1):
        recording = read(path, **reader_options).as_named_by(axes)
        signals.append(letter_signal(recording))
        warnings += [f"{path}: {warning}" for warning in recording.warnings]
        if progress:
            progress(done, len(paths))

    if axes is None:
        mounting = mounting_of(finder_for(network), labels, signals)
        axes, sure = mounting.axes, mounting.how == "found"
        if earlier and not sure:
            axes = earlier.axes
        elif not sure:
            warnings.append(
                f"{folder}: unsure of the mounting, took --axes={axes}; "
                "pass --axes, or enrol a few letters too"
            )
    signals = [turned(signal, parse_axes(axes)) for signal in signals]
    views = views_of(network, signals)
    new = Takes.of(views.embedding, views.probabilities)
    takes = _merged(earlier.takes if earlier else {}, labels, new)
    learnt = earlier.learnt if earlier else {}
    sweeps, likeness = (dict(earlier.sweeps), dict(earlier.likeness)) if earlier else ({}, {})
    for label in sorted(set(labels) - set(known)):
        rows = [at for at, name in enumerate(labels) if name == label]
        own, (held, _) = [signals[at] for at in rows], likeness.get(label, ([], 0))
        logit = round(float(np.median(views.letter_logit[rows])), 2)
        sweeps[label] = usual_sweep(own)
        likeness[label] = sorted({*held, *letters_inside(network, own)}), logit
    made = Profile(
        fingerprint(network),
        scale_of(network),
        axes,
        takes,
        learnt=learnt,
        sweeps={label: own for label, own in sweeps.items() if label in takes},
        likeness={label: own for label, own in likeness.items() if label in takes},
    )
    return replace(made, warnings=(*warnings, *_doubts(known, made, paths, labels, new)))


def _paths(folder: Path, known: Sequence[str]) -> list[Path]:
    if not folder.is_dir():
        raise SclairError(f"{folder}: is not a folder; give one laid out as <label>/*.csv")
    paths = [
        path
        for path in sorted(folder.glob("*/*"))
        if is_recording(path) and not path.parent.name.startswith((".", "__"))
    ]
    if not paths:
        raise SclairError(f"{folder}: holds no takes; lay it out as <label>/*.csv, a take a file")
    for path in paths:
        if path.is_dir() and path.name in known and _label(path.parent, known) not in known:
            raise SclairError(
                f"{folder}: is laid out as <writer>/<label>; give one writer's, as in {path.parent}"
            )
    return paths


def _label(folder: Path, known: Sequence[str]) -> str:
    name = unicodedata.normalize("NFC", folder.name)
    if not name.isprintable() or not name.strip():
        raise SclairError(f"{str(folder)!r}: its name cannot be printed as a label; rename it")
    same = (label for label in known if label.casefold() == name.casefold())
    return name if name in known else next(same, name)


def _merged(earlier: dict[str, Takes], labels: list[str], new: Takes) -> dict[str, Takes]:
    """A take enrolled again replaces itself, so moving its file corrects its label."""
    fresh = {row.tobytes() for row in new.embeddings}
    rows: dict[str, dict[bytes, tuple[np.ndarray, np.ndarray]]] = {}
    for label, takes in earlier.items():
        for row in zip(*takes, strict=True):
            if row[0].tobytes() not in fresh:
                rows.setdefault(label, {})[row[0].tobytes()] = row
    for label, embedding, probabilities in zip(labels, *new, strict=True):
        rows.setdefault(label, {})[embedding.tobytes()] = embedding, probabilities
    return {
        label: Takes(*map(np.array, zip(*rows[label].values(), strict=True)))
        for label in sorted(rows)
    }


def _doubts(
    known: Sequence[str], profile: Profile, paths: list[Path], labels: list[str], new: Takes
) -> Iterator[str]:
    files: dict[str, dict[bytes, Path]] = {}
    for path, label, row in zip(paths, labels, new.embeddings, strict=True):
        files.setdefault(label, {})[row.tobytes()] = path
    for label, own in files.items():
        takes = profile.takes[label]
        strays = stray_takes(known, label, takes, profile.scale)
        for at, oddity in strays.items():
            if file := own.get(takes.embeddings[at].tobytes()):
                yield f"{file}: {oddity}; if it is mislabelled, move or redo it and enrol again"
        other = None if strays else lookalike(known, label, profile)
        alike = f"{next(iter(own.values())).parent}: its takes look like {other}"
        if other in known and label not in known:
            yield (
                f"{alike}, and a gesture that cannot be told from {other} is read in its place; "
                "check that your own is still read, or pick another shape"
            )
        elif other:
            yield f"{alike}; check their label, or write {label} and {other} less alike"

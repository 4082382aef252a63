"""Labelled letters: the two public sets, or a folder of your own."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from sclair_edge import SclairError
from sclair_edge.motion.axes import OUR_AXES
from sclair_tf.data import sources
from sclair_tf.data.letters import Letters, join
from sclair_tf.data.phrases import only_phrases
from sclair_tf.data.published import load_published, writer_files

__all__ = ["Letters", "load"]

_NOT_FITTED = (*sources.UNSEEN_WRITERS, *sources.VALIDATION_WRITERS)
# ImAiR trains on 40 of the 55 writers and scores the other 15, without naming them.
_FIRST_40 = tuple(f"band/{n}" for n in range(40))
_BAND_PARTS = {
    "band:train": lambda band: band.without_writers(sources.UNSEEN_WRITERS),
    "band:unseen": lambda band: band.of_writers(sources.UNSEEN_WRITERS),
    "band:fit": lambda band: band.without_writers(_NOT_FITTED),
    "band:validation": lambda band: band.of_writers(sources.VALIDATION_WRITERS),
    "band:first40": lambda band: band.of_writers(_FIRST_40),
    "band:last15": lambda band: band.without_writers(_FIRST_40),
}


def load(
    *names: str | Path,
    axes: str | Mapping[str, str] | None = OUR_AXES,
    skipped: Callable[[SclairError], object] | None = None,
    **reader_options: Any,
) -> Letters:
    """Load and join data sets.

    A name is `band`, `noraxon`, a part of the standard split (`band:unseen` or `band:train`,
    which is `band:fit` and `band:validation`), or a folder. The rest is for folders of recordings.
    axes: the mounting, or that of some writers by name; None finds it, as for the other writers.
    skipped: is told of each take that cannot be read, which otherwise raises.
    """
    parts = [
        _load_one(str(name), {} if axes is None else axes, reader_options, skipped)
        for name in names
    ]
    return parts[0] if len(parts) == 1 else join(parts, " + ".join(map(str, names)))


def _load_one(
    name: str,
    axes: str | Mapping[str, str],
    reader_options: dict[str, Any],
    skipped: Callable[[SclairError], object] | None,
) -> Letters:
    public = name in sources.FOLDERS or name in _BAND_PARTS
    whole = name.partition(":")[0]
    folder = sources.locate(whole) if public else Path(name)
    if not folder.is_dir():
        known = ", ".join([*sources.FOLDERS, *_BAND_PARTS])
        raise SclairError(f"{name}: is no folder; check its path, or give one of {known}")
    if not writer_files(folder):
        if public:
            raise SclairError(f"{folder}: holds no X_n.npy; run 'sclair data fetch {whole}'")
        if only_phrases(folder):
            raise SclairError(
                f"{name}: holds phrases, not cut letters; give a folder of those here"
            )
        from sclair_tf.data.folder import load_folder

        return load_folder(folder, name, axes, reader_options, skipped)
    letters = load_published(folder, name)
    if name in _BAND_PARTS:
        letters = _BAND_PARTS[name](letters)
        if not len(letters):
            raise SclairError(f"{folder}: has no writer of {name}; run 'sclair data fetch {whole}'")
    return letters

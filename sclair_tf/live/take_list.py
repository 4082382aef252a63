"""One person's saved takes, to look through and to remove."""

from pathlib import Path
from typing import Any

from sclair_edge import SclairError, read
from sclair_tf.live import takes
from sclair_tf.live.strokes import stroke_of


class TakeList:
    """Making one reads every take, so do that off the event loop. axes: for the strokes."""

    def __init__(self, data: Path, writer: object, axes: str) -> None:
        self._data, self.writer = data, takes.checked_name(writer, "a name")
        folder, phrases = (takes.folder_in(data, self.writer + end) for end in ("", ".phrases"))
        labels = sorted(one for one in folder.glob("*") if not one.is_symlink())
        listed = [_letter(path, axes) for own in labels for path in sorted(takes.saved_takes(own))]
        listed += map(_phrase, sorted(takes.saved_takes(phrases)))
        self._takes = {path.relative_to(data).as_posix(): shown for path, shown in listed}

    def remove(self, file: object) -> None:
        """Only a take that is listed, and a phrase's text with it."""
        if not isinstance(file, str) or file not in self._takes:
            raise SclairError("there is no such take; show the takes again")
        path = self._data / file
        try:
            path.unlink(missing_ok=True)
            if path.parent.suffix == ".phrases":
                path.with_suffix(".txt").unlink(missing_ok=True)
        except OSError as error:
            raise SclairError(f"{path}: {error.strerror}; delete it yourself") from error
        del self._takes[file]

    def to_json(self) -> dict[str, Any]:
        listed = [{"file": file, **shown} for file, shown in self._takes.items()]
        return {"writer": self.writer, "takes": listed}


def _letter(path: Path, axes: str) -> tuple[Path, dict[str, Any]]:
    try:
        return path, {"label": path.parent.name, "stroke": stroke_of(read(path), axes).tolist()}
    except SclairError:
        return path, {"label": f"{path.parent.name}, unreadable", "stroke": []}


def _phrase(path: Path) -> tuple[Path, dict[str, Any]]:
    text = path.with_suffix(".txt")
    label = text.read_text("utf-8", "replace").strip() if text.is_file() else path.name
    return path, {"label": label, "stroke": []}

"""Writing a figure to the file that a user named."""

from pathlib import Path

from matplotlib.figure import Figure

from sclair_edge import SclairError
from sclair_edge.system import atomic


def save_figure(figure: Figure, path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise SclairError(f"{path}: is no kind of picture; end the name with .png, .svg or .pdf")
    with atomic.replacing(path) as draft:
        figure.savefig(draft, dpi=110)

"""The C core beside the Python recogniser before it."""

from experiments.core import speed
from experiments.core.release import RELEASE
from experiments.figures.tables import load, markdown


def english() -> str:
    result = load("core/english")
    rows = [
        [
            name,
            f"{size / 1e6:.1f} MB",
            *(f"{result[own][name]:.1%}" for own in ("unseen", "validation")),
        ]
        for name, size in result["bytes"].items()
    ]
    return markdown(["words wrong", "size", "unseen", "validation"], rows)


def beside_release() -> str:
    return speed.table(load("core/speed")["rows"]).replace(RELEASE, f"Python, {RELEASE}")

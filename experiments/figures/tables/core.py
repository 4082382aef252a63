"""The C core beside the Python recogniser before it."""

from experiments.core import speed
from experiments.core.release import RELEASE
from experiments.figures.tables import GROUPS, load, markdown


def english() -> str:
    result = load("core/english")
    rows = [
        [name, f"{size / 1e6:.1f} MB", *(f"{result[group][name]:.1%}" for group in GROUPS)]
        for name, size in result["bytes"].items()
    ]
    wrong = (f"words wrong, {group} writers" for group in GROUPS)
    return markdown(["file of English", "size", *wrong], rows)


def beside_release() -> str:
    return speed.table(load("core/speed")["rows"]).replace(RELEASE, f"release {RELEASE}")


def errors_beside_release() -> str:
    rows = [
        [name, *(f"{value:.2f}" for value in own.values())]
        for name, own in load("core/accuracy").items()
    ]
    return markdown(["with that release's models", f"release {RELEASE}", "now"], rows)

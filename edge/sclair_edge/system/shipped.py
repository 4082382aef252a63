"""Where the files that come with sclair are."""

from pathlib import Path


def shipped(name: str = "letters.tflite") -> Path:
    """A file of `exported/`: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "exported" / name
    return installed if installed.exists() else package.parents[1] / "exported" / name

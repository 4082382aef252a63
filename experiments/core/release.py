"""Release 268d622, unpacked from this clone's history, to be measured on the same machine."""

import io
import json
import os
import subprocess
import sys
import tarfile
from pathlib import Path
from typing import Any

from experiments.fluent.measure import LETTER_SPLITS
from experiments.shipped.compact_runs import ROOT, RUNS, trained
from sclair_tf.extras import require

RELEASE = "268d622"
FOLDER = ROOT / "runs" / f"release-{RELEASE}"


def run(*arguments: str | Path) -> str:
    """Python, with the release in place of today's code. Returns what it printed."""
    require("english", f"measuring release {RELEASE}", "pocketsphinx", "symspellpy")
    if not (FOLDER / "runs").exists():
        _unpack()
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (FOLDER, FOLDER / "edge")))}
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, cwd=FOLDER, env=environment, text=True)


def result(name: str, script: str, part: str) -> dict[str, Any]:
    """What the release's own script measures here. It is run once."""
    path = FOLDER / "experiments" / "results" / name
    if not path.exists():
        print(f"{RELEASE}: measuring {name}", flush=True)
        run("-m", script, "--only", part)
    return dict(json.loads(path.read_bytes()))


def _unpack() -> None:
    """Without its stored results, with its C extension, and with held-out letter models."""
    command = ["git", "archive", RELEASE, ".", ":!experiments/results"]
    with tarfile.open(fileobj=io.BytesIO(subprocess.check_output(command, cwd=ROOT))) as archive:
        archive.extractall(FOLDER, filter="data")
    build = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
    subprocess.run(build, cwd=FOLDER, check=True)
    for split in LETTER_SPLITS.values():
        trained(split)
    (FOLDER / "runs").mkdir()
    (FOLDER / "runs" / RUNS.name).symlink_to(RUNS)

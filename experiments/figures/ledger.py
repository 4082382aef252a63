"""Which inputs each measurement was last run with, and running it again."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

from experiments.figures.measurements import Measurement
from experiments.shipped.compact_runs import ROOT
from sclair_edge import SclairError
from sclair_edge.system import atomic


def changed_inputs(ledger: Path, name: str, measurement: Measurement) -> list[str]:
    then = _read(ledger).get(name, {})
    return [key for key, digest in measurement.digests().items() if then.get(key) != digest]


def rerun(ledger: Path, name: str, measurement: Measurement) -> bool:
    """Only a run that succeeds is entered, with its inputs as they were when it began."""
    digests = measurement.digests()
    program, *arguments = shlex.split(measurement.command)
    if subprocess.call([sys.executable if program == "python" else program, *arguments], cwd=ROOT):
        return False
    atomic.write_json(ledger, {**_read(ledger), name: digests})
    return True


def _read(ledger: Path) -> dict[str, dict[str, str]]:
    try:
        return dict(json.loads(ledger.read_bytes())) if ledger.exists() else {}
    except (ValueError, TypeError) as error:
        raise SclairError(f"{ledger}: is damaged; restore it from git") from error

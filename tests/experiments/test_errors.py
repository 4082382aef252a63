import os
import subprocess
import sys
from pathlib import Path

import pytest

from experiments.runner.command import plain_errors

ROOT = Path(__file__).parents[2]


def python(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=ROOT,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        check=False,
    )


def test_a_script_without_its_data_ends_with_one_line(tmp_path):
    ended = python("-m", "experiments.shipped.words", SCLAIR_DATA=str(tmp_path))
    assert ended.returncode == 1
    (line,) = ended.stderr.splitlines()
    assert line.startswith("sclair: band: ")
    assert "sclair data fetch band" in line


def test_a_program_that_imports_the_experiments_keeps_its_tracebacks():
    ended = python("-c", "import experiments; raise OSError('full')")
    assert ended.stderr.startswith("Traceback")


@pytest.mark.parametrize(
    ("error", "status", "line"),
    [
        (OSError("the disk is full"), 1, "sclair: the disk is full\n"),
        (KeyboardInterrupt(), 130, "sclair: interrupted; the same command goes on from here\n"),
    ],
)
def test_plain_errors_ends_with_one_line(error, status, line, capsys):
    with pytest.raises(SystemExit) as ended, plain_errors():
        raise error
    assert (ended.value.code, capsys.readouterr().err) == (status, line)


def test_plain_errors_lets_a_fault_through():
    with pytest.raises(ZeroDivisionError), plain_errors():
        raise ZeroDivisionError

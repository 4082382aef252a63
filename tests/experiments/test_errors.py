import os
import subprocess
import sys
from pathlib import Path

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

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import sclair_edge


def test_an_old_path_gives_the_moved_module_itself():
    axes = import_module("sclair_edge.motion.axes")
    assert import_module("sclair_edge.axes") is axes is sclair_edge.axes
    assert axes.__spec__.name == "sclair_edge.motion.axes"


def test_a_path_that_never_was_is_refused():
    with pytest.raises(ModuleNotFoundError):
        import_module("sclair_edge.elbow")
    assert not hasattr(import_module("sclair_edge.features"), "elbow")


def test_an_old_path_runs_as_a_script():
    command = [sys.executable, "-m", "experiments.ablation", "--help"]
    assert b"--variant" in subprocess.check_output(command, cwd=Path(__file__).parents[3])

import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import SimpleNamespace

import pytest

from experiments.runner.cell import Cell, read_result
from experiments.runner.jobs import run
from sclair_edge import SclairError


@pytest.fixture
def ray(tmp_path, monkeypatch):
    """Ray, set up to talk to this machine only."""
    # Without this file Ray asks cloud metadata services where it runs, even with statistics off.
    (tmp_path / "ray_bootstrap_config.yaml").write_text("provider: {type: local}\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("RAY_USAGE_STATS_ENABLED", "0")
    # Keeps it on the loopback address; otherwise it looks for its route to a public one.
    monkeypatch.setenv("RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER", "0")
    module = pytest.importorskip("ray")
    assert not module._private.ray_constants.ENABLE_RAY_CLUSTER, "Ray was imported too early"
    yield module
    module.shutdown()


def kill_a_training_worker(models):
    """Wait for a checkpoint, then end one of this process's own workers in the middle of a job."""
    import psutil  # Ray brings it

    deadline = time.monotonic() + 300
    while time.monotonic() < deadline:
        if any(models.glob("*/classifier.checkpoint.npz")):
            for child in psutil.Process().children(recursive=True):
                with suppress(psutil.NoSuchProcess):
                    if "ray::attempt" in " ".join(child.cmdline()):
                        child.kill()
                        return True
        time.sleep(0.02)
    return False


@pytest.mark.heavy
def test_two_workers_match_a_local_run_though_one_is_killed(ray, tmp_path, waves, write_folder):
    old, new = (str(write_folder(tmp_path / n, waves(takes=8, name=n))) for n in ("old", "new"))

    def transfer(place, *flags):
        command = [sys.executable, "-m", "experiments.sclair.transfer", *flags]
        command += ["--data", old, "--target", new, "--encoder", "cnn", "--loss", "ce"]
        command += ["--method", "none", "--epochs", "6", "--seed", "0", "1"]
        command += ["--results", tmp_path / place, "--models", tmp_path / place / "models"]
        subprocess.run(command, cwd=Path(__file__).parents[2], check=True, timeout=600)
        paths = (tmp_path / place).glob("*.json")
        return {path.name: {**read_result(path)[1], "cpu_seconds": 0} for path in paths}

    cluster = ray.init(
        "local",
        num_cpus=2,
        include_dashboard=False,
        object_store_memory=100 << 20,
        _node_ip_address="127.0.0.1",
    )
    address = cluster.address_info["address"]
    assert address.startswith("127.0.0.1:")
    with ThreadPoolExecutor() as pool:
        killed = pool.submit(kill_a_training_worker, tmp_path / "ray" / "models")
        on_ray = transfer("ray", "--ray", address)
        assert killed.result()
    assert len(on_ray) == 4
    assert on_ray == transfer("here")


def test_an_address_without_a_cluster_is_refused_at_once(ray, tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        for address in (f"127.0.0.1:{closed.getsockname()[1]}", "127.0.0.1"):
            with pytest.raises(SclairError, match="no Ray cluster answers"):
                run([Cell("standard", "a", "cnn", "ce", "b")], tmp_path, tmp_path, ray=address)


def test_a_cluster_that_wants_a_token_says_how_to_give_it(monkeypatch, tmp_path):
    class AuthenticationError(ConnectionError):
        """As Ray's, which is an OSError too."""

    def init(*_, **__):
        raise AuthenticationError

    stand_in = SimpleNamespace(
        __spec__=ModuleSpec("ray", None),
        is_initialized=lambda: False,
        init=init,
        exceptions=SimpleNamespace(AuthenticationError=AuthenticationError),
    )
    monkeypatch.setitem(sys.modules, "ray", stand_in)
    cells = [Cell("standard", "a", "cnn", "ce", "b")]
    with pytest.raises(SclairError, match="set RAY_AUTH_MODE=token, and RAY_AUTH_TOKEN"):
        run(cells, tmp_path, tmp_path, ray="auto")
    del stand_in.exceptions.AuthenticationError  # as in a version without tokens
    with pytest.raises(SclairError, match="no Ray cluster answers"):
        run(cells, tmp_path, tmp_path, ray="auto")

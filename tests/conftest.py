import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

from sclair_tf.cli import main
from sclair_tf.data import Letters
from sclair_tf.simulation.writer import simulate

GESTURES = {"ring": "O", "zigzag": "Z", "corner": "L"}
LABELS = tuple("ABCD")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_data():
    folder = Path(os.environ.get("SCLAIR_DATA") or "missing")
    if not (folder / "wrist-streams").is_dir():
        pytest.skip("needs real recordings, which we may not redistribute: set SCLAIR_DATA")
    return folder


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SCLAIR_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def sclair(capsys):
    """Run the command in this process; gives (exit status, stdout, stderr)."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def _waves(writers=4, takes=10, seed=0, name="waves"):
    """Each label is a wave of its own frequency on the first three channels, under noise."""
    rng = np.random.default_rng(seed)
    y = np.tile(np.repeat(np.arange(len(LABELS)), takes), writers)
    cycles = (3 + 3 * y + rng.normal(0, 0.3, len(y)))[:, None, None]
    phases = np.arange(3) + rng.normal(0, 0.3, (len(y), 1, 1))
    x = rng.normal(0, 0.3, (len(y), 155, 6))
    x[..., :3] += np.sin(2 * np.pi * cycles * np.linspace(0, 1, 155)[:, None] + phases)
    x = x.astype(np.float32)
    names = np.repeat([f"{name}/{n}" for n in range(writers)], len(y) // writers)
    samples = x + np.float32([-6, 0, 7, 0, 0, 0])
    return Letters(name, LABELS, y, names, samples, np.full(len(y), 155), np.ones(len(y), bool), x)


@pytest.fixture(scope="session")
def waves():
    return _waves


@pytest.fixture(scope="session")
def write_folder():
    """Store letters as <writer>/<label>/*.csv."""

    def write(folder, letters):
        for row, (writer, label) in enumerate(zip(letters.writers, letters.y, strict=True)):
            path = folder / writer.replace("/", "-") / letters.labels[label] / f"{row}.csv"
            path.parent.mkdir(parents=True, exist_ok=True)
            table = np.column_stack([np.arange(155) / 62, letters.samples[row]])
            np.savetxt(path, table, "%.5f", ",", header="time,ax,ay,az,gx,gy,gz", comments="")
        return folder

    return write


@pytest.fixture(scope="session")
def own_folder(tmp_path_factory):
    """Three simulated writers with labels of their own, as <writer>/<label>/*.csv."""
    folder = tmp_path_factory.mktemp("own")
    rng = np.random.default_rng(0)
    for writer, elevation in enumerate((10, 30, 50)):
        for label, letter in GESTURES.items():
            for take in range(8):
                style = {"pace": rng.uniform(0.7, 1.2), "height": rng.uniform(0.08, 0.16)}
                written = simulate(letter, rate=50, seed=take, elevation=elevation, **style)
                cut = written.recording.between(*written.spans[0][1:])
                cut.save(folder / f"writer{writer}" / label / f"{take}.csv")
    return folder

"""The distribution as users get it: in environments of their own, away from the checkout."""

import json
import os
import platform
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from sclair_edge import Recognizer
from sclair_edge.models.model import Model
from sclair_tf.firmware.bundle import bundle_of
from sclair_tf.web.site import site_files

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "examples" / "simulated-hello.csv"


def run(*command, cwd, check=True):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert not (check and done.returncode), done.stderr
    return done


def install(folder, *installs):
    venv.create(folder)
    for arguments in installs:
        python = folder / "bin" / "python"
        run(
            sys.executable,
            "-m",
            "pip",
            "--python",
            python,
            "install",
            "--no-compile",
            *arguments,
            cwd=folder,
        )
    return folder / "bin"


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a git repository of its own, so that uncommitted changes are tested."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("edge", "sclair_tf", "exported"):
        shutil.copytree(ROOT / name, folder / name)
    for name in (
        "setup.py",
        "pyproject.toml",
        "README.md",
        ".gitignore",
        "build_core.py",
        "MANIFEST.in",
    ):
        shutil.copy(ROOT / name, folder)
    run("git", "init", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "commit",
        "-m",
        "test",
        cwd=folder,
    )
    return folder


@pytest.fixture(scope="module")
def wheel(repository):
    # By way of the source distribution, which checks that too.
    run(sys.executable, "-m", "build", cwd=repository)
    return next((repository / "dist").glob("*.whl"))


@pytest.mark.parametrize("source", ["wheel", "git without a compiler"])
def test_the_base_install_recognises_and_names_the_extra_for_the_rest(
    source, wheel, repository, tmp_path, monkeypatch
):
    if source != "wheel":
        monkeypatch.setenv("CC", str(tmp_path / "no-compiler"))
    tools = install(tmp_path, [wheel if source == "wheel" else f"git+{repository.as_uri()}"])
    assert run(tools / "sclair", "recognize", EXAMPLE, cwd=tmp_path).stdout == "HELLO\n"
    assert "HELLO" in run(tools / "sclair", "inspect", EXAMPLE, cwd=tmp_path).stdout
    assert run(tools / "sclair", "recognize", "--words", EXAMPLE, cwd=tmp_path).stdout == "HELLO\n"
    assert not {"pocketsphinx", "symspellpy"} & {one.name for one in tmp_path.glob("lib/*/*/*")}
    run(tools / "sclair", "export", "--web", "site", cwd=tmp_path)
    assert {path.name for path in (tmp_path / "site").iterdir()} == set(site_files())
    run(tools / "sclair", "export", "--firmware", "watch", cwd=tmp_path)
    bundled = {path.name for path in (tmp_path / "watch").rglob("*.*")}
    assert bundled == set(map(os.path.basename, bundle_of(Model(), "the shipped model").files))
    for command in (
        ["train", "band", "-o", "run"],
        ["export", "m.keras", "--data", "band", "-o", "m"],
    ):
        refused = run(tools / "sclair", *command, cwd=tmp_path, check=False)
        assert (refused.returncode, refused.stderr.count("\n")) == (1, 1)
        assert "needs tensorflow, which is not installed; add the [train] extra" in refused.stderr


@pytest.mark.skipif(
    sys.version_info >= (3, 12) or platform.system() != "Linux",
    reason="tflite-runtime exists only for Linux and Python up to 3.11",
)
def test_tflite_runtime_gives_the_same_letters(wheel, tmp_path):
    tools = install(tmp_path, ["tflite-runtime", "numpy<2", "tqdm", "cffi"], ["--no-deps", wheel])
    assert run(
        tools / "python", "-c", "import ai_edge_litert", cwd=tmp_path, check=False
    ).returncode
    theirs = json.loads(run(tools / "sclair", "recognize", "--json", EXAMPLE, cwd=tmp_path).stdout)
    ours = Recognizer().recognize(EXAMPLE)
    assert theirs["text"] == ours.text
    confidences = [letter["confidence"] for letter in theirs["letters"]]
    assert confidences == pytest.approx([letter.confidence for letter in ours.letters], abs=0.05)


def test_importing_the_packages_loads_nothing_heavy(tmp_path):
    code = "import sys, sclair_edge, sclair_tf.cli.recognize, sclair_tf.data; print(*sys.modules)"
    loaded = set(run(sys.executable, "-c", code, cwd=tmp_path).stdout.split())
    assert not loaded & {"tensorflow", "keras", "scipy", "matplotlib"}


def test_the_shipped_keras_model_opens_in_a_fresh_process_without_our_package(tmp_path):
    code = (
        "import sys; sys.modules['sclair_tf'] = sys.modules['sclair_edge'] = None\n"
        "import keras, numpy\n"
        "outputs = keras.saving.load_model(sys.argv[1])(numpy.zeros((2, 64, 12)))\n"
        "print(*outputs['probabilities'].shape, *outputs['embedding'].shape)"
    )
    done = run(sys.executable, "-c", code, ROOT / "exported" / "letters.keras", cwd=tmp_path)
    assert done.stdout.split() == ["2", "26", "2", "64"]

"""How files/ and offered.json were made, from simulated letters. They are never made again.

PYTHONPATH=RELEASE:RELEASE/edge:. python tests/released/record.py RELEASE
"""

import ast
import os
import pkgutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from dataclasses import replace
from inspect import isclass
from pathlib import Path
from unittest import mock

import numpy as np

from sclair_edge import atomic
from sclair_tf import cli, data
from sclair_tf.live.takes import next_path
from sclair_tf.simulation.writer import simulate
from sclair_tf.training import loop
from sclair_tf.training.recipe import Recipe
from sclair_tf.training.train import train
from tests.released import probes
from tests.released.probes import FILES, sclair

DOCUMENTED = {
    "sclair_edge": "Letter Mounting Profile Profile.load Profile.save Recognizer Recognizer.flush "
    "Recognizer.push Recognizer.recognize Recognizer.spell Recording Recording.remounted Result "
    "Word WordDecoder WordDecoder.decode enroll read",
    "sclair_edge.contour": "trace trace_letters",
    "sclair_edge.features": "arm_features",
    "sclair_tf.adaptation.methods": "adapt",
    "sclair_tf.adaptation.settings": "Adaptation",
    "sclair_tf.data": "load Letters.features Letters.relabelled",
    "sclair_tf.imaging": "encode",
    "sclair_tf.keras_file": "load_model save_model",
    "sclair_tf.losses": "NPairsLoss SupConLoss",
    "sclair_tf.simulation.writer": "simulate",
    "sclair_tf.training.recipe": "Recipe",
    "experiments.runner.cell": "Cell",
    "experiments.runner.command": "main parser_for",
    "experiments.runner.measured": "read_all",
}
RECIPE = Recipe(
    epochs=6, batch=12, projection=8, shape={"blocks": [[8, 3, 2], [8, 3, 4]], "embedding": 8}
)


def write_takes():
    """Laid out as the live page saves them."""
    sclair("simulate", "HELLO", "--rate", 50, "-o", probes.HELLO)
    for seed, writer in enumerate(("ann", "bob", "eve")):
        for label, letter in {"D": "D", "P": "P", "tick": "V"}.items():
            for pace in (1.0, 1.15) if writer == "ann" else (1.1,):
                written = simulate(letter, rate=50, seed=seed, pace=pace, elevation=20 + 10 * seed)
                take = written.recording.between(*written.spans[0][1:])
                path = next_path(FILES / "takes" / writer / label)
                probes.TAKES.append(path)
                replace(take, time=take.time - take.time[0]).save(path)


def write_interrupted(letters, recipe):
    """A run that was killed before its last epoch."""
    save = loop._save

    def save_then_die(path, state, history, best):
        save(path, state, history, best)
        if len(history) == recipe.epochs - 1:
            raise KeyboardInterrupt

    with mock.patch.object(loop, "_save", save_then_die), suppress(KeyboardInterrupt):
        train(letters, recipe, Path("interrupted"))


def write_files(scratch):
    write_takes()
    os.chdir(FILES)  # so that nothing stores this machine's paths
    sclair("enroll", "takes/ann", "--axes=x,y,z", "-o", "ann.profile")
    train(data.load("takes"), RECIPE, scratch)
    atomic.write_bytes("model.keras", (scratch / "model.keras").read_bytes())
    sclair("export", "model.keras", "--data", "takes", "-o", "model.tflite")
    write_interrupted(data.load("takes"), RECIPE)
    flags = "--data takes --encoder compact --loss ce --epochs 1 --results cells --models"
    loso = [sys.executable, "-m", "experiments.sclair.loso", *flags.split(), scratch / "models"]
    subprocess.run(loso, check=True)


def modules(root, package):
    for path in sorted((root / package).rglob("*.py")):
        yield ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"), path


def public_names(module, path):
    """What it defines or lists in `__all__`, and the members of documented classes."""
    names = list(getattr(pkgutil.resolve_name(module), "__all__", []))
    for node in ast.parse(path.read_text()).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            stored = [at for at in ast.walk(node) if isinstance(getattr(at, "ctx", 0), ast.Store)]
            names += [at.id for at in stored if isinstance(at, ast.Name)]
    found = pkgutil.resolve_name(module)
    for name in DOCUMENTED.get(module, "").split():
        if isclass(kind := getattr(found, name, None)):
            names += [f"{name}.{member}" for member in vars(kind) if member[0] != "_"]
    return sorted({name for name in names if name[0] != "_" and hasattr(found, name.split(".")[0])})


def commands(release, wanted=bool):
    """The flags of each `sclair` command, and of each script whose name is `wanted`."""
    sources = {
        name.removesuffix(".__main__"): path.read_text()
        for name, path in modules(release, "experiments")
    }
    scripts = [name for name, source in sources.items() if '== "__main__"' in source]
    scripts = list(filter(wanted, scripts))
    parsing = [name for name in scripts if "parser" in sources[name]]
    every = [*(f"sclair {name}" for name in cli._COMMANDS), *parsing]
    return {
        "flags": {command: probes.flags_of(command) for command in every},
        "scripts without flags": sorted(set(scripts) - set(parsing)),
    }


def offered(release, scratch):
    library = [*modules(release / "edge", "sclair_edge"), *modules(release, "sclair_tf")]
    documented = [f"{at}:{name}" for at, names in DOCUMENTED.items() for name in names.split()]
    return {
        "names": {
            name: " ".join(public_names(name, path))
            for name, path in library
            if path.stem != "__main__"
        },
        "arguments": {name: probes.arguments_of(name) for name in documented},
        **commands(release),
        "json": probes.json_keys(scratch),
        "readings": {name: np.round(rows, 3).tolist() for name, rows in probes.readings().items()},
    }


if __name__ == "__main__":
    release = Path(sys.argv[1]).resolve()
    assert Path(cli.__file__).is_relative_to(release), "put the release first on PYTHONPATH"
    with tempfile.TemporaryDirectory() as folder:
        write_files(Path(folder))
        atomic.write_json(FILES.with_name("offered.json"), offered(release, Path(folder)))

"""How 268d622/ was made, from simulated motion alone. It is never made again.

PYTHONPATH=RELEASE:RELEASE/edge:. python tests/released/record_268d622.py RELEASE

Only what the manual shows is recorded, and each package's `__all__`.
"""

import gzip
import os
import pkgutil
import re
import sys
import tempfile
from dataclasses import replace
from inspect import isclass, isroutine
from pathlib import Path
from string import ascii_uppercase

from sclair_edge.system import atomic
from sclair_tf import StreamRecipe, cli, load, simulate, train
from tests.released import probes, record
from tests.released.probes import LATER_FILES, sclair
from tests.tf.live.devices import Server, Watch, request, until

PACKAGES = (
    "sclair_edge sclair_edge.contour sclair_edge.readers sclair_tf sclair_tf.data sclair_tf.export"
)
ELSEWHERE = {
    "sclair_edge.features.compiled": "in_use",
    "sclair_edge.readers.stream_check": "StreamCheck",
    "sclair_edge.stream.network": "FRAME_STEP HEADS LOGIT_STEP LOGIT_ZERO StreamModel",
    "sclair_edge.text.bounded": "BoundedDecoder",
    "experiments.runner.cell": "Cell",
    "experiments.runner.command": "main parser_for",
    "experiments.runner.measured": "read_all",
}
# Only `WordDecoder.begin` makes a Transcript, and an exception has no signature.
NEVER_CALLED = "sclair_edge:Transcript", "sclair_edge:SclairError"
RECIPE = StreamRecipe(
    epochs=6,
    steps=200,
    batch=12,
    learning_rate=0.006,
    simulated=1.0,
    simulated_words=600,
    digits=0.0,
    commands=0.0,
    shape={"width": 32, "hidden": 32, "dilations": [1, 2, 4, 1]},
)
BRIEF = StreamRecipe(epochs=2, steps=1, batch=4, shape={"width": 8, "hidden": 8, "dilations": [1]})


def cut(symbol, **style):
    written = simulate(symbol, **style)
    take = written.recording.between(*written.spans[0][1:])
    return replace(take, time=take.time - take.time[0])


def write_alphabet(scratch):
    for letter in ascii_uppercase:
        cut(letter, rate=40).save(scratch / "take.csv")
        packed = gzip.compress((scratch / "take.csv").read_bytes(), mtime=0)
        atomic.write_bytes(f"alphabet/ann/{letter}/001.csv.gz", packed)


def write_stream_model(scratch):
    train(load("alphabet"), RECIPE, scratch / "run")
    atomic.write_bytes("stream.keras", (scratch / "run" / "model.keras").read_bytes())
    sclair("export", "stream.keras", "--data", "alphabet", "--axes=x,y,z", "-o", "stream.tflite")


def write_profile(scratch):
    """Of format 2, with two letters, a figure of eight as a gesture, and a sentence."""
    for label, symbol in {"D": "D", "P": "P", "eight": "8"}.items():
        for seed, pace in enumerate((0.85, 0.95, 1.0, 1.05, 1.15)):
            cut(symbol, seed=seed, pace=pace).save(scratch / "takes" / label / f"{seed}.csv")
    sclair("simulate", "DO PUT IT DOWN", "--fluent", "-o", scratch / "more.csv")
    sclair("enroll", scratch / "takes", "--axes=x,y,z", "-o", "recordings/ann.profile")
    sclair("enroll", "--writing", scratch / "more.csv", "--profile", "recordings/ann.profile")


def write_live():
    """The text, the settings, what was learnt and a phrase, as the page leaves them."""
    # Picked on the page, the profile would be stored with this machine's path.
    server = Server(Path(), "--profile", "recordings/ann.profile")

    def do(command, **message):
        assert request(f"{server.page}do/{command}", message) == (200, "ok")

    try:
        with Watch(server) as watch:
            watch.write("HELLO WORLD", rest=6)
            until(lambda: any(Path("recordings").glob("*.learnt.profile")))
            until(lambda: server.raw_text() == "HELLOWORLD")
            do("type", text=" Zoë\n")
            do("guide", writer="ann", takes=1, phrases="GO HOME")
            do("record")
            watch.write("GO HOME", rest=8)
            until(Path("recordings/ann.phrases/001.csv").exists)
        do("set", name="words", on=False)
    finally:
        server.stop()
    Path("stderr.txt").unlink()


def with_members(module, names):
    for name in names:
        yield name
        if isclass(kind := pkgutil.resolve_name(f"{module}:{name}")) and name != "Cell":
            yield from (f"{name}.{member}" for member in vars(kind) if member[0] != "_")


def offered(release, scratch):
    pages = [release / "README.md", *release.glob("docs/*.md"), *release.glob("e*/**/README.md")]
    words = set(re.findall(r"\w+(?:\.\w+)*", " ".join(page.read_text() for page in pages)))
    listed = {name: pkgutil.resolve_name(name).__all__ for name in PACKAGES.split()}
    names = {
        module: [name for name in with_members(module, own) if name.split(".")[-1] in words]
        for module, own in listed.items()
    }
    names = {module: {*own, *listed[module]} for module, own in names.items()}
    names |= {module: set(with_members(module, own.split())) for module, own in ELSEWHERE.items()}
    found = {
        f"{module}:{name}": pkgutil.resolve_name(f"{module}:{name}")
        for module, own in names.items()
        for name in sorted(own)
    }
    calls = [name for name, value in found.items() if isclass(value) or isroutine(value)]
    calls = [name for name in calls if callable(found[name]) and name not in NEVER_CALLED]
    return {
        "names": {module: " ".join(sorted(own)) for module, own in names.items()},
        "arguments": {name: probes.arguments_of(name) for name in calls},
        **record.commands(release, lambda name: {name, name.split(".", 1)[1]} & words),
        "json": probes.json_keys(scratch, "268d622"),
    }


if __name__ == "__main__":
    release = Path(sys.argv[1]).resolve()
    assert Path(cli.__file__).is_relative_to(release), "put the release first on PYTHONPATH"
    LATER_FILES.mkdir(parents=True)
    os.chdir(LATER_FILES)  # so that nothing stores this machine's paths
    with tempfile.TemporaryDirectory() as folder:
        for write in (write_alphabet, write_stream_model, write_profile):
            write(Path(folder))
        record.write_interrupted(load("alphabet"), BRIEF)
        write_live()
        atomic.write_json(LATER_FILES.with_name("offered.json"), offered(release, Path(folder)))

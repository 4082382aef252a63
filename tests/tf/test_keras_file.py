"""What we ship and write, opened by the oldest Keras that setup.py allows."""

import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import keras
import numpy as np
import pytest
from packaging.version import Version
from sklearn.tree import DecisionTreeClassifier

from sclair_edge import SclairError
from sclair_edge.models.description import ModelInfo
from sclair_tf import keras_file
from sclair_tf.encoders import aircontour, imair
from sclair_tf.encoders.compact import compact_classifier
from sclair_tf.encoders.paper import build_classifier
from sclair_tf.training.recipe import PAPER_ENCODERS, TINY

ROOT = Path(__file__).parents[2]
OLDEST = ROOT / ".venv" / "oldest-keras"
INFO = ModelInfo(tuple("ABC"), "arm")
PREDICT = """
import sys, keras, numpy
print(keras.__version__)
for path in sys.argv[1:]:
    outputs = keras.saving.load_model(path)(numpy.load(path + ".npy"))
    numpy.savez(path + ".npz", **outputs)
"""


def every_kind_of_network():
    yield compact_classifier(3, True)
    yield compact_classifier(3, False, **TINY["shape"])
    for encoder in PAPER_ENCODERS:
        yield build_classifier(encoder, 3, True, filters=4, units=4)
    for backbone in ("smallnet", "resnet18"):
        yield imair.fused([imair.sensor_classifier(backbone, 32, 3) for _ in imair.SENSORS])
    yield aircontour.contour_cnn(3)
    tree = DecisionTreeClassifier(random_state=0).fit(np.eye(4) - 0.5, [0, 1, 2, 0]).tree_
    yield aircontour.forest_model([tree], (2, 2), 3)


@pytest.mark.skipif(not OLDEST.is_dir(), reason="run: make .venv/oldest-keras")
def test_the_oldest_keras_gives_the_same_outputs(tmp_path):
    for shipped in (ROOT / "exported").glob("*.keras"):
        (tmp_path / shipped.name).symlink_to(shipped)
    for number, model in enumerate(every_kind_of_network()):
        keras_file.save_model(model, INFO, tmp_path / f"{number}-{model.name}.keras")
    expected, rng = {}, np.random.default_rng(0)
    for path in tmp_path.glob("*.keras"):
        model = keras.saving.load_model(path)
        inputs = rng.normal(size=[2, *(size or 64 for size in model.input_shape[1:])])
        np.save(f"{path}.npy", inputs.astype(np.float32))
        expected[path] = keras_file.predict(model, inputs.astype(np.float32))

    done = subprocess.run(
        [sys.executable, "-c", PREDICT, *expected],
        env={**os.environ, "PYTHONPATH": str(OLDEST)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr[-2000:]
    declared = re.search(r'"keras>=([\d.]+)"', (ROOT / "setup.py").read_text())[1]
    assert Version(done.stdout) == Version(declared)
    for path, outputs in expected.items():
        with np.load(f"{path}.npz") as theirs:
            for name, ours in outputs.items():
                np.testing.assert_allclose(theirs[name], ours, atol=1e-4, err_msg=path.name)


@pytest.mark.parametrize(
    ("writer", "said"),
    [
        ("99.1.0", "was written by Keras 99.1.0 and is too new .* pip install 'keras>=99.1.0'"),
        (keras.__version__, "Keras cannot open it .* copy it again"),
    ],
)
def test_an_unknown_argument_is_blamed_on_the_version_only_if_that_is_newer(tmp_path, writer, said):
    path = tmp_path / "model.keras"
    with zipfile.ZipFile(ROOT / "exported" / "letters-tiny.keras") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members["metadata.json"] = json.dumps({"keras_version": writer})
    members["config.json"] = members["config.json"].replace(b'"filters"', b'"new": 1, "filters"')
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    with pytest.raises(SclairError, match=said):
        keras_file.load_model(path)

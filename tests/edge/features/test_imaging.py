import os
import subprocess
import sys
import tracemalloc
from importlib.util import find_spec

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge import SclairError
from sclair_edge.features.imaging import ENCODINGS, encode, sensor_images, shrunk
from sclair_edge.features.sets import Pictures, is_feature_set, picture_set

ROOT = np.sqrt(3) / 2
PYTS = """
import sys, numpy as np
from pyts import image
x = np.load(sys.argv[1]).astype(float)
kinds = {
    "ssm": image.RecurrencePlot(),
    "gasf": image.GramianAngularField(method="summation"),
    "gadf": image.GramianAngularField(method="difference"),
    "mtf": image.MarkovTransitionField(strategy="uniform"),
}
np.savez(sys.argv[2], **{
    kind: np.stack([maker.fit_transform(x[..., c]) for c in range(6)], axis=-1)
    for kind, maker in kinds.items()
})
"""


@pytest.fixture(scope="module")
def by_pyts(tmp_path_factory):
    if not find_spec("pyts"):
        pytest.skip("needs pyts, of the [dev] extra")
    rng = np.random.default_rng(0)
    x = rng.normal(size=(3, 155, 6)).cumsum(axis=1).astype(np.float32)
    x[0, 90:] = 0  # padding
    x[1, :, 2] = 4.5  # a flat channel
    x[2] = rng.integers(0, 9, x[2].shape)  # values on the edges of bins
    files = [tmp_path_factory.mktemp("pyts") / name for name in ("x.npy", "images.npz")]
    np.save(files[0], x)
    # Importing pyts compiles for minutes, unless numba is off in a process of its own.
    plain = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    subprocess.run([sys.executable, "-c", PYTS, *files], env=plain, check=True)
    with np.load(files[1]) as images:
        return x, dict(images)


@pytest.mark.parametrize("kind", ENCODINGS)
@pytest.mark.parametrize(("dtype", "tolerance"), [("f8", 1e-7), ("f4", 1e-5)])
def test_equals_pyts(by_pyts, kind, dtype, tolerance):
    x, theirs = by_pyts
    ours = encode(x.astype(dtype), kind)
    assert ours.dtype == dtype
    np.testing.assert_allclose(ours, theirs[kind], atol=tolerance)


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("ssm", [[0, 3, 4], [3, 0, 1], [4, 1, 0]]),
        # The angles are 180, 60 and 0 degrees.
        ("gasf", [[1, -0.5, -1], [-0.5, -0.5, 0.5], [-1, 0.5, 1]]),
        ("gadf", [[0, ROOT, 0], [-ROOT, 0, ROOT], [0, -ROOT, 0]]),
        ("mtf", [[0, 1, 0], [0, 0, 1], [0, 0, 0]]),
    ],
)
def test_the_equations(kind, expected):
    np.testing.assert_allclose(encode([[[0], [3], [4]]], kind)[0, ..., 0], expected, atol=1e-12)


@given(st.sampled_from(ENCODINGS), st.integers(0, 999), st.integers(16, 155))
def test_each_sensor_is_scaled_on_its_own(kind, seed, size):
    x = np.random.default_rng(seed).normal(size=(2, 155, 6)).astype(np.float32)
    x[1, :, :3] = 0
    images = sensor_images(x, kind, size)
    assert images.shape == (2, size, size, 6) and np.isfinite(images).all()
    np.testing.assert_array_equal(images[..., 3:], sensor_images(x[..., 3:], kind, size))
    plain = encode(shrunk(x, size), kind)[0, ..., :3]
    np.testing.assert_allclose(images[0, ..., :3], plain / plain.max(), atol=1e-6)


def test_a_feature_set_may_scale_each_channel_on_its_own():
    x = np.zeros((1, 16, 3), np.float32)
    x[0, 0] = 1, 4, 0
    highest = [
        picture_set(name).draw(x).max(axis=(0, 1, 2)) for name in ("ssm-16", "ssm-16-channel")
    ]
    np.testing.assert_allclose(highest, [[0.25, 1, 0], [1, 1, 0]])


def test_shrinking_averages():
    x = np.arange(6.0).reshape(1, 6, 1)
    np.testing.assert_allclose(shrunk(x, 3).ravel(), [0.5, 2.5, 4.5])
    np.testing.assert_allclose(shrunk(x, 4).ravel(), np.array([0.5, 2.5, 5, 7]) / 1.5)


@pytest.mark.parametrize(
    ("x", "kind", "words"),
    [
        (np.zeros((1, 5, 1)), "gaf", "no encoding"),
        (np.zeros((5, 6)), "ssm", r"shape \(5, 6\)"),
        (np.full((1, 5, 1), np.nan), "mtf", "NaN"),
    ],
)
def test_refusals(x, kind, words):
    with pytest.raises(SclairError, match=words):
        encode(x, kind)


@pytest.mark.parametrize("kind", ENCODINGS)
def test_no_letters_give_no_images(kind):
    assert encode(np.zeros((0, 9, 6)), kind).shape == (0, 9, 9, 6)


def test_only_the_rows_looked_at_are_drawn():
    x = np.random.default_rng(0).normal(size=(2000, 155, 6)).astype(np.float32)
    tracemalloc.start()
    drawn = np.asarray(Pictures(x, picture_set("gadf-155").draw)[1000:][:4])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6
    np.testing.assert_array_equal(drawn, sensor_images(x[1000:1004], "gadf", 155))


def test_names_of_feature_sets():
    assert all(map(is_feature_set, ["arm", "mtf-32", "contour-paper", "contour-blend-image"]))
    assert not any(map(is_feature_set, ["gadf", "gadf-99999", "gaf-32", "contour-image", 7]))

import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import zscore

from sclair_edge import SclairError
from sclair_edge.motion.recording import GRAVITY
from sclair_edge.motion.resample import resample
from sclair_tf import data
from sclair_tf.data import counts, sources, units
from sclair_tf.simulation.writer import simulate

COUNT = np.repeat([GRAVITY / 4096, np.pi / 180 / 32.8], 3)
SIGNAL = resample(simulate("B", pace=0.8).recording)[30:]


def publish(signal):
    """What the authors did to each letter."""
    return zscore(np.vstack([signal, np.zeros((155, 6))])[:155]).astype("float32").astype(float)


def in_counts(signal):
    return (signal / COUNT).round() * COUNT


@given(st.integers(40, 154), st.integers(0, 2**32 - 1))
def test_a_padded_letter_comes_back_exactly(length, seed):
    truth = in_counts(SIGNAL[:length] + np.random.default_rng(seed).normal(0, 0.02, (length, 6)))
    signal, has_scale, has_zero = counts.recover(publish(truth))
    assert has_scale and has_zero
    np.testing.assert_allclose(signal, truth, atol=1e-4)


def test_a_full_length_letter_gets_its_scale_and_the_writers_posture():
    truth = in_counts(SIGNAL[:155])
    (long, short), recovered = units.restore_units(np.array([publish(truth), publish(truth[:140])]))
    assert recovered.tolist() == [False, True]
    np.testing.assert_allclose(long.std(axis=0), truth.std(axis=0), rtol=1e-4)
    np.testing.assert_allclose(long[:, :3].mean(axis=0), short[:, :3].mean(axis=0))


def test_a_resampled_letter_is_estimated_and_says_so():
    (signal,), recovered = units.restore_units(publish(SIGNAL[:120])[None])
    assert not recovered.any()
    assert len(signal) == 120
    assert np.linalg.norm(signal[:, :3].mean(axis=0)) == pytest.approx(GRAVITY)


def test_every_padded_band_letter_is_whole_counts_of_about_one_g(real_data):
    band = data.load("band")
    padded = (band.paper[:, -1] == band.paper[:, -2]).all(axis=1)
    assert padded.mean() > 0.9
    assert band.recovered[padded].all()
    whole = band.samples[band.recovered] / COUNT
    assert np.abs(whole - whole.round()).max() < 0.06
    sizes = [
        np.median(np.linalg.norm(band.signal(i)[:, :3], axis=1)) for i in np.flatnonzero(padded)
    ]
    assert np.percentile(sizes, [5, 50, 95]) / GRAVITY == pytest.approx([1, 1.01, 1], abs=0.07)


def test_the_parts_of_the_standard_split_share_no_writer(real_data):
    fit, validation, unseen, train = (
        set(data.load(f"band:{part}").writer_names)
        for part in ("fit", "validation", "unseen", "train")
    )
    assert unseen == {f"band/{n}" for n in (0, 5, 15, 20, 25, 30, 35, 40, 50)}
    assert fit | validation == train
    assert not fit & validation and not train & unseen


def test_a_public_writer_is_known_under_any_name(real_data, tmp_path):
    for kind in "XY":
        shutil.copy(sources.locate("noraxon") / f"{kind}_3.npy", tmp_path / f"{kind}_99.npy")
    letters = data.load(tmp_path)
    assert letters.writer_names == ("noraxon/3",)
    assert not letters.recovered.any()


@pytest.fixture
def published(tmp_path):
    np.save(tmp_path / "X_1.npy", [publish(in_counts(SIGNAL[:n])) for n in (90, 120)])
    np.save(tmp_path / "Y_1.npy", [[1.0], [25.0]])
    return tmp_path


def test_the_cache_is_used_and_survives_damage(published, monkeypatch):
    monkeypatch.setenv("SCLAIR_CACHE", str(published / "cache"))
    first = data.load(published)
    assert [first.labels[i] for i in first.y] == ["B", "Z"]
    (cached,) = (published / "cache" / "units").iterdir()
    cached.write_bytes(cached.read_bytes()[:100])
    np.testing.assert_array_equal(data.load(published).samples, first.samples)
    monkeypatch.delattr(units, "restore_units")
    np.testing.assert_array_equal(data.load(published).samples, first.samples)


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        ("Y_1.npy", None, "is missing"),
        ("Y_1.npy", [1, 26], "store 2 labels, 0 to 25"),
        ("X_1.npy", np.zeros((2, 100, 6)), "has shape"),
        ("X_1.npy", np.zeros((2, 155, 6)), "letter 0 holds no movement"),
        ("X_1.npy", np.full((2, 155, 6), np.nan), "holds NaN"),
        ("X_1.npy", np.array([{"pickled": 1}]), "is cut off or no array"),
        ("X_1.npy", b"", "is cut off or no array"),
    ],
)
def test_a_bad_array_is_named(published, file, content, cause):
    (published / file).unlink()
    if isinstance(content, bytes):
        (published / file).write_bytes(content)
    elif content is not None:
        np.save(published / file, content)
    with pytest.raises(SclairError, match=f"{file}: .*{cause}"):
        data.load(published)


def test_a_users_folder_takes_any_labels_and_a_mounting(tmp_path):
    recording = simulate("O").recording
    for take in ("ana/kreis ○/10.csv", "ana/kreis ○/2.csv", "ben/tick/1.csv", ".git/a/b.csv"):
        recording.between(0, 1.5 + take.count("10")).remounted("y,-x,z").save(tmp_path / take)
    (tmp_path / "ben/tick/.DS_Store").touch()
    letters = data.load(tmp_path, axes="-y,x,z")
    assert [letters.labels[i] for i in letters.y] == ["kreis ○", "kreis ○", "tick"]
    assert letters.writers.tolist() == ["ana", "ana", "ben"]
    assert letters.lengths[0] < letters.lengths[1]
    np.testing.assert_allclose(letters.signal(0), resample(recording.between(0, 1.5)), atol=1e-4)


def test_missing_data_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.delenv("SCLAIR_DATA", raising=False)
    with pytest.raises(SclairError, match="sclair data fetch"):
        data.load("noraxon")
    with pytest.raises(SclairError, match="<writer>/<label>"):
        data.load(tmp_path)
    with pytest.raises(SclairError, match="is no folder"):
        data.load("bnad")

"""The benchmark's parts, on made-up letters and figures."""

import json
import sys
from argparse import Namespace
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from sklearn.linear_model import RidgeClassifierCV

from experiments.benchmark import state, streams
from experiments.benchmark.__main__ import run
from experiments.benchmark.entrants import ENTRANTS
from experiments.benchmark.plot import accuracy_against_size
from experiments.benchmark.ridge import PENALTIES, fit_ridge
from experiments.benchmark.table import table
from experiments.benchmark.timing import interleaved
from experiments.fluent.splicing import MANNERS, Written
from sclair_edge import Recognizer, SclairError
from sclair_tf import data, simulate


@pytest.fixture(scope="module")
def letters(own_folder):
    return data.load(own_folder)


@pytest.fixture
def peers():
    pytest.importorskip("aeon")
    from experiments.benchmark import peers

    return peers


def result(size=2000, accuracy=0.5, milliseconds=1.0):
    scores = {"accuracy": accuracy, "recovered_accuracy": 0.75, "letters": 9, "of_letters": 9}
    return {
        "precision": "int8",
        "bytes": size,
        "training": {"seconds": 10, "processor_seconds": 15},
        "scores": {"band:unseen": scores, "noraxon": {**scores, "letters": 4}},
        "latency": {"whole": {"median_ms": milliseconds, "p95_ms": 2 * milliseconds}},
    }


def finished(runs, *names):
    for name in names:
        (runs / name).mkdir()
        (runs / name / state.RESULT).write_text(json.dumps(result()))


def test_an_interrupted_entrant_starts_over_and_finished_ones_are_kept(tmp_path):
    finished(tmp_path, "letters", "letters-tiny")
    state.finish(tmp_path)
    (tmp_path / "cnn").mkdir()
    (tmp_path / "cnn" / "encoder.checkpoint.npz").touch()
    assert state.begin(tmp_path, None) == ["cnn", "cnn-bilstm", "minirocket", "dtw"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["letters", "letters-tiny"]


def test_a_complete_run_is_repeated_whole_or_in_the_part_named(tmp_path):
    finished(tmp_path, *ENTRANTS)
    state.finish(tmp_path)
    assert state.begin(tmp_path, ["dtw"]) == ["dtw"]
    assert state.begin(tmp_path, None) == ["dtw"]
    finished(tmp_path, "dtw")
    state.finish(tmp_path)
    assert state.begin(tmp_path, None) == list(ENTRANTS)
    assert not state.results(tmp_path)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "aeon", None)
    with pytest.raises(SclairError, match=r"needs aeon, .* add the \[benchmark\] extra"):
        run(Namespace())


def test_timing_takes_turns_leaves_out_the_warm_up_and_cuts_slow_calls_short():
    now, order = [0.0], []

    def call(name, seconds):
        def spend(_):
            now[0] += seconds if order[-1:] == [name] else 100  # a cold cache
            order.append(name)

        return spend

    calls = {"quick": call("quick", 0.001), "slow": call("slow", 0.1)}
    figures = interleaved(calls, [np.zeros(1)] * 150, lambda: now[0])
    assert figures["quick"] == pytest.approx({"median_ms": 1, "p95_ms": 1, "calls": 150})
    assert figures["slow"] == pytest.approx({"median_ms": 100, "p95_ms": 100, "calls": 9})
    assert order == (["quick"] * 51 + ["slow"] * 4) * 3


@pytest.mark.parametrize(("count", "noise"), [(200, 0.3), (200, 3), (20, 1)])
def test_the_ridge_is_scikit_learn_s(count, noise):
    rng, y = np.random.default_rng(0), np.arange(count) % 4
    x = rng.normal(2, 1, (4, 30))[y] + rng.normal(0, noise, (count, 30))
    ours, theirs = fit_ridge(x, y, 4), RidgeClassifierCV(alphas=PENALTIES).fit(x, y)
    assert ours.penalty == pytest.approx(theirs.alpha_)
    np.testing.assert_allclose(x @ ours.weights + ours.bias, theirs.decision_function(x), atol=1e-7)


def test_stored_minirocket_answers_as_aeon_s_classifier(peers, letters, tmp_path, monkeypatch):
    from aeon.classification.convolution_based import MiniRocketClassifier

    rocket = peers.MiniRocket
    monkeypatch.setattr(peers, "MiniRocket", lambda **options: rocket(n_kernels=168, **options))
    state.save_arrays(tmp_path, peers.fit_minirocket(letters, 1)[0])
    theirs = MiniRocketClassifier(n_kernels=168, random_state=0)
    theirs.fit(letters.paper.swapaxes(1, 2), letters.y)
    # Blends of two letters lie near the boundaries, where any difference shows.
    blends = (letters.paper + np.random.default_rng(0).permutation(letters.paper)) / 2
    ours = peers.open_minirocket(state.load_arrays(tmp_path), 1)(blends)
    np.testing.assert_array_equal(ours, theirs.predict(blends.swapaxes(1, 2)))


def test_dtw_keeps_two_takes_of_each_and_reads_the_rest(peers, letters):
    kept = peers.some_takes(letters, 2)
    assert list(Counter(zip(kept.writers, kept.y, strict=True)).values()) == [2] * 9
    arrays, _ = peers.fit_dtw(letters, 1)
    assert sum(array.nbytes for array in arrays.values()) == 18 * (155 * 6 * 4 + 1)
    np.testing.assert_array_equal(peers.open_dtw(arrays, 1)(letters.paper), letters.y)


def test_the_table_gives_ratios_and_owns_up_to_subsamples():
    entrants = {"letters": result(milliseconds=0.05), "cnn": result(milliseconds=0.2)}
    text = table({"entrants": entrants, "machine": {"cpu": "Z80", "cores": 2}})
    assert "| 50.0% | 75.0% | 50.0% | 2 KB | 10 s | 1.50 | 0.05 | 0.1 |  | 4 |" in text
    assert "1DCNN was scored on 4 of noraxon's 9 letters." in text


def test_a_stream_reader_s_row_has_its_word_error_and_its_speed(monkeypatch):
    recording = simulate("SEE YOU AT SEVEN", fluent=True).recording
    monkeypatch.setattr(streams.Stopwatch, "cost", lambda _: {"seconds": recording.duration / 40})
    one_word_off = Written("SEE YOU AT NINE", recording, np.empty((0, 2)))
    read = streams.timed(Recognizer(), [("writer", one_word_off)] * 2)
    text = streams.table({"ours": {"bytes": 2000, **dict.fromkeys(MANNERS, read)}})
    assert "| ours | 2 KB | fluent | 25.0% | 80 |" in text


def test_labels_of_close_points_do_not_overlap():
    sizes = 3e4, 1e5, 1e6, 1.1e6, 1.2e6, 7e6
    shares = 0.95, 0.96, 0.88, 0.881, 0.882, 0.7
    figure = accuracy_against_size(dict(zip(ENTRANTS, map(result, sizes, shares), strict=True)))
    for axes in figure.axes:
        boxes = [label.get_window_extent() for label in axes.texts]
        assert len(boxes) == len(ENTRANTS)
        assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))

import json
import sys
from dataclasses import asdict, replace

import numpy as np
import pytest

from experiments.runner import protocols, tuning
from experiments.runner.cell import CONTROLS, Cell, read_result
from experiments.runner.command import RESULTS
from experiments.runner.jobs import run, unfinished
from experiments.runner.store import Store, letters_of
from sclair_edge import SclairError

TINY = {"epochs": 2, "shape": {"filters": 4, "later_filters": 4}}


@pytest.fixture(scope="module")
def sets(tmp_path_factory, waves, write_folder):
    folder = tmp_path_factory.mktemp("sets")
    return [
        str(write_folder(folder / name, waves(takes=3, seed=seed, name=name)))
        for seed, name in enumerate(["old", "new"])
    ]


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    return tmp_path_factory.mktemp("models")


def transfer(sets, protocol="unsupervised", method=None):
    return Cell(protocol, sets[0], "cnn", "ce", sets[1], method, changes=TINY)


def test_cells_share_a_model_and_finished_ones_are_skipped(sets, models, tmp_path, capsys):
    cells = [transfer(sets, name) for name in ("standard", "supervised", "half-supervised")]
    assert run(cells, tmp_path, models) == 0
    assert len(list(models.glob("*/model.keras"))) == 1
    first, _, half = (read_result(cell.path(tmp_path))[1] for cell in cells)
    right = sum(row.get(label, 0) for label, row in first["confusion"].items())
    assert first["accuracy"] == right / 48
    assert (len(first["writers"]), len(half["writers"])) == (4, 2)
    written = cells[1].path(tmp_path).stat().st_mtime_ns
    cells[0].path(tmp_path).unlink()
    capsys.readouterr()
    run(cells, tmp_path, models)
    assert "1 cells to measure" in capsys.readouterr().err
    assert read_result(cells[0].path(tmp_path))[1]["confusion"] == first["confusion"]
    assert cells[1].path(tmp_path).stat().st_mtime_ns == written


def test_no_scored_writer_tunes_the_head(sets, models, monkeypatch):
    from sclair_tf.adaptation import finetune

    tuned_on = []

    def spy(weights, vectors, y, writers, seed):
        tuned_on.append(set(writers))
        return weights, []

    monkeypatch.setattr(finetune, "tuned_head", spy)
    everyone = set(letters_of(sets[1]).writer_names)
    protocols.measure(protocols.Job(transfer(sets, "supervised"), Store(models)))
    assert tuned_on == [everyone - {writer} for writer in sorted(everyone)]
    half = protocols.measure(protocols.Job(transfer(sets, "half-supervised"), Store(models)))
    assert tuned_on[-1] == everyone - set(half["writers"])


def test_a_fold_leaves_its_writer_out(sets, models):
    job = protocols.Job(Cell("loso", sets[0], "cnn", "ce", fold="old-2"), Store(models))
    assert job.source().writer_names == ("old-0", "old-1", "old-3")
    assert job.target().writer_names == ("old-2",)


def test_five_folds_score_each_writer_once_and_never_train_on_them(waves, models, monkeypatch):
    letters = waves(writers=7, takes=1)
    monkeypatch.setattr(protocols, "letters_of", lambda name: letters)
    scored = []
    for fold in "01234":
        job = protocols.Job(Cell("five-fold", "seven", "cnn", "ce", fold=fold), Store(models))
        both = job.source().writer_names + job.target().writer_names
        assert sorted(both) == sorted(letters.writer_names)
        scored += job.target().writer_names
    assert sorted(scored) == sorted(letters.writer_names)


@pytest.mark.parametrize("method", [*CONTROLS, "deepjdot-tuned"])
def test_a_control_differs_from_its_method_in_strength_alone(sets, method):
    cell = transfer(sets, method=method)
    assert cell.control.adaptation() == replace(cell.adaptation(), strength=0)
    assert cell.control.model_key == cell.model_key and cell.control.control is None


def test_reverse_validation_prefers_right_labels_and_never_reads_the_targets(waves, tmp_path):
    store, source = Store(tmp_path), waves()
    target = replace(waves(seed=1), y=None)
    shape = {"filters": 8, "later_filters": 8}
    recipe = replace(Cell("standard", "", "cnn", "ce").recipe(), learning_rate=0.01, shape=shape)
    swapped = replace(source, y=np.array([1, 0, 2, 3])[source.y])
    right, half_right = (
        tuning.reverse_accuracy(store, store.trained(taught, recipe), source, target, recipe)
        for taught in (source, swapped)
    )
    assert right > 0.85 and half_right == pytest.approx(0.5, abs=0.1)


def test_the_tuned_cell_keeps_the_weights_that_validate_best(sets, models, monkeypatch):
    scores = iter([0.2, 0.9, 0.5, 0.1])
    monkeypatch.setattr(tuning, "reverse_accuracy", lambda *_: next(scores))
    asked = []
    monkeypatch.setattr(Store, "adapted", lambda _, start, *rest: asked.append(rest[-1]) or start)
    result = protocols.measure(
        protocols.Job(transfer(sets, method="deepjdot-tuned"), Store(models))
    )
    assert (asked[-1].distance_weight, asked[-1].label_weight) == tuning.WEIGHTS[1]
    assert result["adaptation"] == asdict(asked[-1])


@pytest.mark.parametrize("folder", ["sclair", "imair"])
def test_committed_cells_keep_their_names_and_mean_their_recipes(folder):
    paths = list(RESULTS.with_name(folder).glob("*.json"))
    assert paths
    for path in paths:
        cell, result = read_result(path)
        assert cell.name == path.stem
        if cell.encoder != "compact":
            assert cell.recipe(result["recipe"]["precision"]).settings() == result["recipe"]


def test_a_bad_cell_loses_no_other(sets, models, tmp_path, capsys):
    leaky = replace(transfer(sets, "standard"), target=sets[0])
    assert run([leaky, transfer(sets)], tmp_path, models) == 1
    assert "old-0 also trains" in capsys.readouterr().err
    assert [path.stem for path in tmp_path.iterdir()] == [transfer(sets).name]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda result: "{", "is no cell's result"),
        (lambda result: json.dumps({**result, "format": 99}), "newer sclair"),
        (lambda result: json.dumps({**result, "letters": {"a": "b"}}), "other letters"),
    ],
)
def test_a_result_that_does_not_belong_is_refused(sets, models, tmp_path, spoil, message):
    path = transfer(sets).path(tmp_path)
    run([transfer(sets)], tmp_path, models)
    path.write_text(spoil(json.loads(path.read_text())))
    with pytest.raises(SclairError, match=message):
        unfinished([transfer(sets)], tmp_path)


@pytest.mark.parametrize(
    ("script", "arguments", "count"),
    [
        ("loso", ["--data", "OLD"], 5 * 2 * 4),
        ("standard", ["--seed", "0", "1"], 5 * 2 * 2),
        ("transfer", [], 5 * 10 * 2),
        ("standard", ["--per-class", "0", "2", "4"], 5 * 2 * 3),
        ("second_target", ["OLD"], 5 * 2 * 2),
        ("adabn", [], 6),
        ("sweeps", ["--data", "OLD"], (20 + 6 + 10 + 12 + 4) * 4),
    ],
)
def test_scripts_plan_every_cell(sets, tmp_path, monkeypatch, capsys, script, arguments, count):
    import runpy

    flags = [sets[0] if word == "OLD" else word for word in arguments]
    monkeypatch.setattr(sys, "argv", [script, *flags, "--list", "--results", str(tmp_path)])
    monkeypatch.delitem(sys.modules, f"experiments.sclair.{script}", raising=False)
    runpy.run_module(f"experiments.sclair.{script}", run_name="__main__")
    assert len(np.unique(capsys.readouterr().out.split())) == count

import json
import runpy
import sys
from argparse import Namespace

import pytest

from experiments.aircontour import report as contour_report
from experiments.aircontour import run as contour_run
from experiments.imair import published, report, run
from experiments.runner import jobs
from experiments.runner.cell import Cell
from experiments.runner.measured import Measured, read_all
from sclair_tf import data


@pytest.mark.heavy
def test_the_papers_split_shares_no_writer(real_data):
    first, last = (set(data.load(name).writer_names) for name in ("band:first40", "band:last15"))
    assert "band/39" in first and "band/40" in last and not first & last


def test_the_papers_figures_are_read_by_encoding():
    assert published.table_1("densenet161", "gadf") == [83.79, 86.21, 88.43]
    assert published.table_1("resnet18", "mtf") == [70.51, 73.08, 77.11]
    assert published.table_1("smallnet", "gadf") == []


def test_the_epoch_kept_is_the_first_best_of_each_network():
    cell = Cell("standard", "band:train", "resnet18", "ce", "band:unseen", changes={"epochs": 4})
    result = {"curves": {"accelerometer": [0.5, 0.7, 0.7, 0.6], "gyroscope": [0.5, 0.6, 0.8]}}
    assert report.epochs(Measured(cell, [result])) == "2 of 4, 3 of 3"
    assert report.epochs(Measured(cell, [{}])) == "at most 4"
    assert report.epochs(Measured(cell, [result, result])) == "at most 4"


def loso(folder, **choices):
    return Namespace(protocol="loso", data=str(folder), loss=["ce"], **choices)


def test_leaving_one_writer_out_with_a_forest(own_folder, tmp_path):
    cells = list(contour_run.plan(loso(own_folder, encoder=["ac-vec"], contour=["forearm"])))
    assert len(cells) == 3 and jobs.run(cells[:1], tmp_path, tmp_path / "models") == 0
    table = contour_report.report(read_all(tmp_path))
    assert "| not run | 100.0 ± 0.0 (1 of 3 folds) | not run | 91.6 |" in table


@pytest.mark.heavy
def test_an_image_cell_reports_each_sensor(own_folder, tmp_path):
    shape = {"encoding": ["ssm"], "image_size": 16, "weights": "none", "scaling": "channel"}
    args = loso(own_folder, encoder=["smallnet"], batch=8, learning_rate=None, **shape)
    cell = next(run.plan(args))
    assert jobs.run([cell], tmp_path, tmp_path / "models") == 0
    sensors = json.loads(cell.path(tmp_path).read_text())["per_sensor"]
    assert sensors["gyroscope"] > 0.9
    text = "\n".join(report.sections(read_all(tmp_path)))
    assert f"| {100 * sensors['accelerometer']:.1f} | {100 * sensors['gyroscope']:.1f} |" in text
    assert text.count("not run") == 19 * 4 + 2 * 4
    for curve in json.loads(cell.path(tmp_path).read_text())["curves"].values():
        assert len(curve) == curve.index(max(curve)) + 1 + 10  # the paper's patience


def test_the_manuals_table_names_the_backbones_that_it_skips(tmp_path, monkeypatch, capsys):
    flags = "--protocol 40-15 --scaling channel --weights imagenet --seed 0 1 --list --results"
    monkeypatch.setattr(sys, "argv", ["run", *flags.split(), str(tmp_path)])
    runpy.run_path(run.__file__, run_name="__main__")
    listed, said = capsys.readouterr()
    assert (len(listed.split()), listed.count("densenet161")) == (17 * 4 * 2, 4 * 2)
    assert said.count("skipping alexnet, googlenet") == 1


def test_weights_are_tried_before_the_first_cell_trains(tmp_path, monkeypatch, capsys):
    (tmp_path / "bad.h5").write_text("no weights")
    shapes = [{}, *({"weights": str(tmp_path / "bad.h5"), "encoding": e} for e in ("ssm", "mtf"))]
    cells = [Cell("standard", "a", "smallnet", "ce", "b", changes={"shape": one}) for one in shapes]
    said_before = []

    def measure(job):
        said_before.append(capsys.readouterr().err)
        return {"accuracy": 1.0}

    monkeypatch.setattr(jobs, "measure", measure)
    assert jobs.run(cells, tmp_path, tmp_path) == 2
    (said,) = said_before
    assert "skipping 2 cells of smallnet" in said and "bad.h5: holds no weights" in said

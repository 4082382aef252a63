from dataclasses import asdict, replace

import pytest

from experiments.runner.cell import Cell
from experiments.sclair.report import render
from sclair_edge.system import atomic

CONFUSION = {"A": {"A": 5, "B": 2, "<i>": 1}, "B": {"B": 7, "A": 1}}


def store(folder, cell, writers):
    result = {"format": 1, "cell": asdict(cell), "writers": writers, "confusion": CONFUSION}
    known = {"letters": {"a": "0"}, "recipe": asdict(cell.recipe()), "training_writers": 3}
    atomic.write_json(cell.path(folder), {**result, **known})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Made-up results, of data that is not on the machine."""
    folder = tmp_path_factory.mktemp("results")
    for target in ("noraxon", "my|watch"):
        cell = Cell("unsupervised", "band:train", "cnn-bilstm", "supcon", target)
        store(folder, cell, {"a": 0.7, "b": 0.8, "c": 0.9})
    for writer, accuracy in (("a", 0.5), ("b", 0.6)):
        store(folder, Cell("loso", "band", "cnn", "ce", fold=writer), {writer: accuracy})
    store(folder, Cell("five-fold", "band", "cnn", "npairs", fold="0"), {"a": 0.5, "b": 0.7})
    adapted = Cell("unsupervised", "old", "cnn", "ce", "new", "deepjdot")
    store(folder, adapted, {"a": 0.62, "b": 0.86, "c": 0.39})
    store(folder, replace(adapted, seed=1), {"a": 0.0, "b": 0.0, "c": 0.0})
    store(folder, replace(adapted, method="deepjdot-control"), {"c": 0.4, "b": 0.8, "a": 0.58})
    store(folder, replace(adapted, method="dann"), {"a": 0.5})
    store(folder, Cell("standard", "old", "cnn", "supcon", "new"), {"a": 0.5})
    balanced = Cell("standard", "old", "cnn", "supcon", "new", changes={"per_class": 2})
    store(folder, balanced, {"a": 0.75})
    for units in (64, 32):
        cell = Cell("standard", "a", "lstm", "ce", "b", changes={"shape": {"units": units}})
        store(folder, cell, {"a": units / 100})
    render(folder, folder / "no-models", folder)
    return folder


def section(folder, title):
    (found,) = [p for p in (folder / "report.md").read_text().split("## ") if p.startswith(title)]
    return found


def test_ours_stands_beside_the_papers_with_the_spread(folder):
    row = "| cnn-bilstm | not run (75.8) | not run (65.9) | not run (75.0) | not run (77.6) |"
    assert f"{row} 80.0 ± 10.0 (80.5) |" in section(folder, "Table 3")


def test_missing_folds_are_counted(folder):
    assert "| cnn | 55.0 ± 7.1 [2 of 4 folds] (84.4) |" in section(folder, "Table 1: leave")
    assert "| 60.0 ± 14.1 [1 of 5 folds] (86.2) |" in section(folder, "Table 1: five folds")


def test_differences_pair_writers_and_seeds(folder):
    paired = section(folder, "Paired differences")
    # +4, +6 and -1 have a mean of 3 and a variance of 13.
    assert "| deepjdot | deepjdot-control | +3.0 ± 2.1 | 2 of 3 |" in paired
    assert "| dann | control | not run |" in paired
    assert "| cnn, 2 a class | supcon | random batches | +25.0 | 1 of 1 |" in paired


def test_another_target_fills_table_5_and_leaves_6_not_run(folder):
    assert "my\\|watch" in section(folder, "Table 5")
    assert "80.0 ± 10.0 (95.8)" in section(folder, "Table 5")
    assert section(folder, "Table 6").count("not run") == 10


def test_pairs_count_both_directions(folder):
    assert "| cnn-bilstm | A,B 75.0% · \\<i\\>,A 25.0% |" in section(folder, "Table 9")
    assert "| cnn-bilstm | not run |" in section(folder, "Table 7")


def test_pairs_from_some_of_the_folds_say_so(tmp_path):
    store(tmp_path, Cell("five-fold", "band", "cnn", "supcon", fold="0"), {"a": 0.5})
    render(tmp_path, tmp_path / "no-models", tmp_path)
    assert "25.0% [1 of 5 folds] |" in section(tmp_path, "Confused pairs")


def test_only_measured_figures_are_drawn(folder):
    drawn = {path.name for path in folder.glob("*.png")}
    assert drawn == {"transfer.png", "confusion.png", "sweep-units.png"}
    units = section(folder, "Figures 5 and 6: sweep of units")
    assert units.index("| 32 | 32.0") < units.index("| 64 | 64.0")
    assert "not run" in section(folder, "Figure 4")


def test_the_pictures_show_the_papers_own_batches(tmp_path):
    plain = Cell("standard", "old", "cnn-bilstm", "supcon", "new")
    for cell in (plain, replace(plain, changes={"per_class": 2})):
        store(tmp_path, cell, {"a": 0.5})
    assert "per_class" not in plain.recipe().settings()
    assert "\ncnn-bilstm with supcon: " in render(tmp_path, tmp_path / "no-models", tmp_path)

import shlex

import pytest

from experiments.figures import ledger, pages, tables
from experiments.figures.measurements import MEASUREMENTS, Code, Measurement
from sclair_edge import SclairError

MARKED = "above\n<!-- table: spotting.confidence -->\n| stale |\n<!-- /table -->\nbelow\n"


@pytest.mark.parametrize("page", pages.PAGES, ids=lambda page: f"{page.parent.name}/{page.name}")
def test_the_docs_tables_are_as_their_json_has_them(page):
    assert page.read_text(encoding="utf-8") == pages.rendered(page), "run: make results ARGS=--only"


def test_a_marked_table_follows_its_json_and_the_rest_stays(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "RESULTS", tmp_path)
    (tmp_path / "spotting").mkdir()
    (tmp_path / "spotting" / "cut-band-unseen.json").write_text(
        '{"axes_given": {"by_confidence": [{"from": 0.5, "letters": 1200, "accuracy": 0.25}]}}'
    )
    (tmp_path / "page.md").write_text(MARKED)
    table = "| confidence | letters | right |\n|---|---|---|\n| 0.5 to 1 | 1,200 | 25.0% |"
    assert pages.rendered(tmp_path / "page.md") == MARKED.replace("| stale |", table)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (MARKED.replace("confidence", "nothing"), "no function writes the table spotting.nothing"),
        (MARKED.replace("<!-- /table -->", "") + MARKED, "spotting.confidence has no end"),
    ],
)
def test_a_wrong_mark_is_refused(tmp_path, text, said):
    (tmp_path / "page.md").write_text(text)
    with pytest.raises(SclairError, match=said):
        pages.rendered(tmp_path / "page.md")


def test_a_measurement_is_outdated_by_its_inputs_until_it_runs_well(tmp_path):
    book, model, ran = tmp_path / "ledger.json", tmp_path / "model", tmp_path / "ran"
    touch = shlex.join(["python", "-c", f"open({str(ran)!r}, 'w')"])
    inputs = {"model": model, "recipe": {"epochs": 1}}

    def changed(**changes):
        return ledger.changed_inputs(book, "one", Measurement(touch, inputs | changes))

    model.write_text("old")
    assert changed() == ["model", "recipe"]
    assert ledger.rerun(book, "one", Measurement(touch, inputs)) and ran.exists()
    assert changed() == []
    assert changed(recipe={"epochs": 2}) == ["recipe"]
    model.write_text("new")
    assert not ledger.rerun(book, "one", Measurement("python -c 'exit(1)'", inputs))
    assert changed() == ["model"]


@pytest.mark.parametrize(
    ("name", "code", "commented"),
    [
        ("a.c", "#define A 1\n", "/* One.\n */\n#define A  1\n"),
        ("a.py", "A = 1", '"""One."""\nA = 1  # so'),
    ],
)
def test_a_change_of_code_outdates_and_one_of_comments_does_not(tmp_path, name, code, commented):
    def digests(text):
        (tmp_path / name).write_text(text)
        return Measurement("", {"code": Code(("a.*",), tmp_path)}).digests()

    assert digests(commented) == digests(code) != digests(code.replace("1", "2"))


@pytest.mark.parametrize("name", MEASUREMENTS)
def test_each_measurement_names_inputs_that_exist(name):
    assert MEASUREMENTS[name].digests()

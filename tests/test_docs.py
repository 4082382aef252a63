"""The manual as a reader meets it: its code runs away from the checkout, and its links lead on."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / at / "README.md" for at in (".", "exported", "edge/c")]
PAGES += sorted(ROOT.glob("docs/*.md"))
# `<!-- run: heavy -->` above a block leaves it to `pytest -m heavy`, and `never` to the reader.
BLOCK = re.compile(r"(?:<!-- run: (heavy|never).*-->\n)?```(sh|python)\n((?:.*\n)*?)```")
RUNNERS = {"sh": ["bash", "-ec"], "python": [sys.executable, "-c"]}


def name(page):
    return str(page.relative_to(ROOT))


def blocks(page, *marks):
    return [found[1:] for found in BLOCK.findall(page.read_text("utf-8")) if found[0] in marks]


def runs():
    for page in PAGES:
        if cheap := blocks(page, ""):
            yield pytest.param(cheap, id=name(page))
        if blocks(page, "heavy"):
            whole = blocks(page, "", "heavy")
            yield pytest.param(whole, id=f"{name(page)}, whole", marks=pytest.mark.heavy)


@pytest.mark.parametrize("code", list(runs()))
def test_a_pages_code_runs_in_an_empty_folder_and_prints_what_it_says(code, tmp_path):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "PYTHONUTF8": "1"}
    for language, text in code:
        done = subprocess.run(
            [*RUNNERS[language], text],
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, text + done.stderr
        for promised in re.findall("# → (.*)", text):
            assert promised in done.stdout.splitlines(), text


def unrun_commands():
    lines = (
        line
        for page in PAGES
        for _, text in blocks(page, "never", "heavy")
        for line in text.splitlines()
    )
    return [line for line in lines if line.startswith("sclair ")]


@pytest.mark.parametrize("line", unrun_commands())
def test_the_commands_that_are_too_long_to_run_have_real_flags(line, sclair, monkeypatch):
    _, command, *arguments = shlex.split(line, comments=True)
    monkeypatch.setattr(f"sclair_tf.cli.{command}.run", lambda args: 0)
    assert sclair(command, *arguments) == (0, "", "")


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.S)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [*PAGES, ROOT / "experiments/results/README.md"], ids=name)
def test_links_lead_to_files_and_headings(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_manual_stays_short():
    manual = [page for page in PAGES if page.name != "api.md"]
    assert sum(len(page.read_text("utf-8").split()) for page in manual) < 15_000

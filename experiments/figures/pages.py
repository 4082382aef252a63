"""The marked tables of the docs. `<!-- table: A.B -->` is written by function B of tables/A.py."""

import re
from pathlib import Path
from pkgutil import resolve_name

from experiments.shipped.compact_runs import ROOT
from sclair_edge import SclairError

PAGES = [ROOT / at / "README.md" for at in (".", "exported", "experiments/results")]
PAGES += sorted(ROOT.glob("docs/*.md"))
_END = "<!-- /table -->"
_MARKED = re.compile(rf"^(<!-- table: (\S+) -->\n)(?:(?!<!-- ).*\n)*({_END})?", re.MULTILINE)


def rendered(page: Path) -> str:
    """The page with every marked table as its JSON has it."""

    def table(marked: re.Match[str]) -> str:
        start, name, end = marked.groups()
        if not end:
            raise SclairError(f"{page}: the table {name} has no end; put {_END} after it")
        try:
            write = resolve_name(f"experiments.figures.tables.{name}")
        except (AttributeError, ValueError) as error:
            raise SclairError(
                f"{page}: no function writes the table {name}; see experiments/figures/tables"
            ) from error
        return f"{start}{write()}\n{end}"

    return _MARKED.sub(table, page.read_text(encoding="utf-8"))

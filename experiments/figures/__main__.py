"""Rerun the measurements that changed models or code outdate, and rewrite the docs' tables."""

import argparse

from experiments.figures import ledger, pages
from experiments.figures.measurements import MEASUREMENTS
from experiments.shipped.compact_runs import RESULTS, ROOT
from sclair_edge import SclairError
from sclair_edge.system import atomic
from sclair_tf.quiet import start_tensorflow

LEDGER = RESULTS / "measured_with.json"


def outdated() -> list[str]:
    names = []
    for name, measurement in MEASUREMENTS.items():
        if changed := ledger.changed_inputs(LEDGER, name, measurement):
            print(f"{name}: outdated by {', '.join(changed)}", flush=True)
            names.append(name)
    return names


def refresh(names: list[str]) -> None:
    """One that fails, for want of its data or tools, does not hold up the others."""
    failed = [name for name in names if not ledger.rerun(LEDGER, name, MEASUREMENTS[name])]
    start_tensorflow("writing docs/api.md")
    for page in pages.PAGES:
        if (text := pages.rendered(page)) != page.read_text(encoding="utf-8"):
            atomic.write_bytes(page, text.encode())
            print(f"{page.relative_to(ROOT)}: has new tables; check the text around them")
    if failed:
        raise SclairError(f"{', '.join(failed)}: failed; mend the cause above and run again")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m experiments.figures", description=__doc__)
    add = parser.add_mutually_exclusive_group().add_argument
    only = "rerun these, outdated or not; with none named, only rewrite the tables"
    add("--only", nargs="*", choices=MEASUREMENTS, help=only)
    add("--list", action="store_true", help="only name what is outdated")
    args = parser.parse_args()
    chosen = outdated() if args.only is None else args.only
    if not args.list:
        refresh(chosen)

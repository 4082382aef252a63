"""The command line of a measurement whose parts each save a JSON of their own."""

import argparse
from collections.abc import Callable, Mapping
from typing import Any

from experiments.shipped.compact_runs import RESULTS
from sclair_edge.system import atomic


def measure_parts(
    about: str, folder: str, parts: Mapping[str, Callable[[], dict[str, Any]]], seed: int
) -> None:
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    for name in parser.parse_args().only:
        result = parts[name]()
        atomic.write_json(RESULTS / folder / f"{name}.json", {"seed": seed, **result})
        print(name, result, flush=True)

"""Train the shipped models of cut letters and digits, into exported/. Seed 0."""

import json

from experiments.shipped import digits
from experiments.shipped.compact_runs import ANY_HAND, RESULTS, ROOT, trained
from sclair_edge.models.model import Model
from sclair_edge.system import atomic


def main() -> None:
    costs = {}
    runs = {"letters": trained("all", **ANY_HAND), "letters-tiny": trained("all", tiny=True)}
    for name, run in (runs | {"digits": digits.for_shipping()}).items():
        for suffix in ("keras", "tflite"):
            content = (run / f"model.{suffix}").read_bytes()
            atomic.write_bytes(ROOT / "exported" / f"{name}.{suffix}", content)
        info = Model(run / "model.tflite").info
        cost = json.loads((run / "cost.json").read_text())
        costs[name] = {"writers": len(info.writers), "recipe": info.recipe, **cost}
    atomic.write_json(RESULTS / "ship.json", costs)


if __name__ == "__main__":
    main()

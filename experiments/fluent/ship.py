"""Train the shipped stream model into exported/, and keep the held-out one that it starts from."""

import json

from experiments.fluent import runs
from experiments.shipped.compact_runs import RESULTS, ROOT
from sclair_edge.stream.network import StreamModel
from sclair_edge.system import atomic


def main() -> None:
    stages = {"held_out": runs.held_out(), "shipped": runs.for_shipping()}
    for suffix in ("keras", "tflite"):
        content = (stages["shipped"] / f"model.{suffix}").read_bytes()
        atomic.write_bytes(ROOT / "exported" / f"stream.{suffix}", content)
    facts = {}
    for name, run in stages.items():
        model = StreamModel(run / "model.tflite")
        facts[name] = {"writers": len(model.info.writers), "recipe": model.info.recipe}
        for part in ("cost", "export"):
            facts[name] |= json.loads((run / f"{part}.json").read_text())
    atomic.write_json(RESULTS / "fluent" / "ship.json", facts)


if __name__ == "__main__":
    main()

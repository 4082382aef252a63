"""Train the shipped stream models into exported/, and keep the held-out ones they start from."""

import argparse
import json

from experiments.fluent import runs
from experiments.shipped.compact_runs import KEPT, RESULTS, ROOT
from sclair_edge.stream.network import StreamModel
from sclair_edge.system import atomic


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", action="store_true", help="the small one in place of the main")
    if parser.parse_args().small:
        size = "-small"
        stages = {"held_out": runs.small_held_out(), "shipped": runs.small_for_shipping()}
    else:
        size, stages = "", {"held_out": runs.held_out(), "shipped": runs.for_shipping()}
    for suffix in ("keras", "tflite"):
        content = (stages["shipped"] / f"model.{suffix}").read_bytes()
        atomic.write_bytes(ROOT / "exported" / f"stream{size}.{suffix}", content)
    kept = KEPT / stages["held_out"].name
    for name in ("model.keras", "model.tflite", "cost.json", "export.json"):
        atomic.write_bytes(kept / name, (stages["held_out"] / name).read_bytes())
    facts = {}
    for name, run in stages.items():
        model = StreamModel(run / "model.tflite")
        facts[name] = {"writers": len(model.info.writers), "recipe": model.info.recipe}
        for part in ("cost", "export"):
            facts[name] |= json.loads((run / f"{part}.json").read_text())
    atomic.write_json(RESULTS / "fluent" / f"ship{size}.json", facts)


if __name__ == "__main__":
    main()

"""Every model in exported/ as firmware: parity with Python, and its cost on a Cortex-M4F.

The core runs under QEMU. A stream model runs on this computer's TFLite Micro, and a letter model on
LiteRT, since the two engines round its convolutions differently.
"""

import argparse
import shutil
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from experiments.firmware import fluent, streams
from experiments.firmware.damages import DAMAGES, damaged
from experiments.firmware.parity import agreement
from experiments.firmware.replay import Replay, Stream, Watch
from experiments.firmware.sizes import TOOLS, simulated_profile, sizes, tool_versions
from experiments.shipped.compact_runs import RESULTS
from sclair_edge import SclairError
from sclair_edge.models.model import Model, shipped
from sclair_edge.profiles.profile import fingerprint
from sclair_edge.system import atomic
from sclair_tf.extras import require
from sclair_tf.firmware.bundle import ARENA_HEADROOM

MOST_FRONT_END_FLASH, MOST_FRONT_END_RAM = 27_000, 18_000
MOST_RAM = {"letters": 48_000, "letters-tiny": 32_000}


def work(given: list[Stream], replays: list[Replay]) -> dict[str, float | None]:
    """A sample's cost is the mean of the pushes that judge no stretch; the rest is for letters."""
    pushes = np.concatenate([replay.instructions for replay in replays])
    # Judging one stretch takes over 10,000 instructions, and two steps of the resampler 1,000.
    per_sample = pushes[pushes < 3000].mean()
    judging = pushes.sum() - per_sample * len(pushes)
    letters = sum(len(replay.letters) for replay in replays)
    runs = sum(replay.cuts for replay in replays)
    seconds = sum(stream.time[-1] for stream in given) / 1e6
    return {
        "seconds": round(seconds),
        "samples": len(pushes),
        "letters": letters,
        "model_runs": runs,
        "instructions_per_sample": round(per_sample),
        "instructions_per_letter": round(judging / letters) if letters else None,
        "instructions_per_second": round(pushes.sum() / seconds),
        "most_instructions_in_a_push": int(pushes.max()),
    }


@cache
def groups() -> dict[str, list[Stream]]:
    return {
        "simulated": streams.simulated(),
        "damaged": [damaged(name) for name in DAMAGES],
        "wrist-streams": streams.real_writing(),
        "daily-motion": streams.real_daily_motion(),
    }


def measure(path: Path, folder: Path) -> dict[str, Any]:
    watch = Watch(folder / "plain", path)
    figures, stack = {}, 0
    for name, given in groups().items():
        print(f"{path.name}: {name}", flush=True)
        replays = [watch.replay(stream, cortex=True, litert=True) for stream in given]
        stack = max(stack, *(replay.stack_bytes for replay in replays))
        figures[name] = {
            "cortex": agreement(watch, given, replays),
            "work": work(given, replays),
        }
    personal = Watch(folder / "personal", path, simulated_profile(path, folder / "takes"))
    profiled = personal.replay(streams.written("HELLO"), cortex=True)
    plain, stack = sizes(watch), max(stack, profiled.stack_bytes)
    ram = profiled.state_bytes + stack + plain["static_ram"]
    return {
        "sha256": fingerprint(Model(path)),
        "tools": tool_versions(),
        "model_bytes": len(watch.model.content),
        "multiply_accumulates": watch.bundle.graph.multiply_accumulates,
        "front_end": plain,
        "front_end_with_26_enrolled_letters": sizes(personal),
        "ram": {
            "state": profiled.state_bytes,
            "stack": stack,
            "front_end": ram,
            "arena": watch.bundle.arena,
            "total": ram + watch.bundle.arena + ARENA_HEADROOM,
        },
        "streams": figures,
    }


def shortfalls(name: str, result: dict[str, Any]) -> list[str]:
    ram, cortex = result["ram"], [group["cortex"] for group in result["streams"].values()]
    met = {
        "flash": result["front_end_with_26_enrolled_letters"]["flash"] <= MOST_FRONT_END_FLASH,
        "front end RAM": ram["front_end"] <= MOST_FRONT_END_RAM,
        "total RAM": ram["total"] <= MOST_RAM[name],
        "events": all(one["same"] == one["events"] for one in cortex),
    }
    return [f"{name}: {target}" for target, reached in met.items() if not reached]


def main() -> None:
    names = [*fluent.LIMITS, *MOST_RAM]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    chosen = parser.parse_args().only
    require("firmware", "measuring firmware", "tflite_micro")
    if not all(map(shutil.which, TOOLS)):
        raise SclairError(
            "the ARM tools are missing; run: "
            "apt-get install gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm"
        )
    missed = []
    for name in chosen:
        run, judge = (
            (measure, shortfalls) if name in MOST_RAM else (fluent.measure, fluent.shortfalls)
        )
        with tempfile.TemporaryDirectory() as folder:
            result = run(shipped(f"{name}.tflite"), Path(folder))
        atomic.write_json(RESULTS / "firmware" / f"{name}.json", result)
        missed += judge(name, result)
    if missed:
        raise SclairError(f"over a limit: {'; '.join(missed)}; see {RESULTS / 'firmware'}")


if __name__ == "__main__":
    main()

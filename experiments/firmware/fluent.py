"""A stream model as firmware, with a lexicon of 2,000 words: parity with Python, and its cost."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from experiments.firmware import streams
from experiments.firmware.damages import DAMAGES, damaged
from experiments.firmware.parity import agreement
from experiments.firmware.replay import Stream, Watch
from experiments.firmware.sizes import simulated_profile, sizes, tool_versions
from experiments.fluent.word_list import write_lexicon
from sclair_edge.features.causal import FRAME_SECONDS
from sclair_edge.models.model import shipped

# Bytes of RAM with the generated network, and multiply-accumulates in a push.
LIMITS = {"stream": (32_000, 600_000), "stream-small": (16_000, 120_000)}
MOST_FLASH = 40_000
_EMULATED = 1  # of each group's streams; the emulator is slow
_FALLING_ASLEEP = 2.5  # seconds


@cache
def groups() -> dict[str, list[Stream]]:
    damages = sorted(DAMAGES, key=lambda name: name != "ragged clock")
    return {
        "simulated": streams.fluent()[::-1],  # the last seeks its mounting
        "spliced": streams.spliced_sentences(every=20),
        "wrist-streams": streams.real_writing(),
        "everyday": streams.real_everyday(every=21),
        "damaged": [damaged(name, fluent=True) for name in damages],
    }


def _steps_while_still(watch: Watch) -> int:
    stream = streams.still(20)
    replay = watch.replay(stream, cortex=True)
    return int(replay.steps_by_push[:-1][stream.time > _FALLING_ASLEEP * 1e6].sum())


def _with_a_profile(path: Path, folder: Path, lexicon: Path) -> dict[str, int]:
    watch = Watch(
        folder / "personal", path, simulated_profile(shipped(), folder / "takes"), lexicon
    )
    replay, own = watch.replay(streams.written("HELLO", fluent=True), cortex=True), sizes(watch)
    arenas = sum(one.arena + one.headroom for one in watch.bundle.networks)
    ram = replay.state_bytes + replay.stack_bytes + own["static_ram"] + arenas
    return {"flash": own["flash"], "ram": ram}


def _generated(path: Path, folder: Path, lexicon: Path) -> dict[str, Any]:
    """With `--engine c` all of it runs on the Cortex, the model too."""
    watch = Watch(folder / "generated", path, lexicon=lexicon, generated=True)
    given = [own[0] for name, own in groups().items() if name in ("simulated", "spliced")]
    replays, own = [watch.replay(stream, cortex=True) for stream in given], sizes(watch)
    ram = replays[0].state_bytes + own["static_ram"] + max(one.stack_bytes for one in replays)
    push = max(max(one.instructions[:-1]) for one in replays)
    return {"flash": own["flash"], "ram": ram, "push": push, **agreement(watch, given, replays)}


def measure(path: Path, folder: Path) -> dict[str, Any]:
    watch = Watch(folder / "plain", path, lexicon=write_lexicon(folder / "words.txt"))
    figures, everywhere, emulated = {}, [], []
    for name, given in groups().items():
        print(f"{path.name}: {name}", flush=True)
        host = [watch.replay(stream) for stream in given]
        cortex = [watch.replay(stream, cortex=True) for stream in given[:_EMULATED]]
        figures[name] = {
            "seconds": round(sum(stream.time[-1] for stream in given) / 1e6),
            "host": agreement(watch, given, host),
            "cortex": agreement(watch, given, cortex),
        }
        everywhere += host + cortex
        emulated += cortex
    (folder / "word.txt").write_text("A\n")
    code = sizes(Watch(folder / "code", path, lexicon=folder / "word.txt"))
    ram = {
        "state": emulated[0].state_bytes + code["static_ram"],
        "stack": max(one.stack_bytes for one in emulated),
        "arena": sum(one.arena + one.headroom for one in watch.bundle.networks),
    }
    each = watch.bundle.graph.multiply_accumulates
    awake = FRAME_SECONDS * sum(len(set(one.steps)) for one in emulated)
    instructions = np.concatenate([one.instructions[:-1] for one in emulated])
    return {
        "tools": tool_versions(),
        "flash": {
            "code": code["flash"],
            "lexicon": sizes(watch)["flash"] - code["flash"],
            "model": len(watch.model.content),
        },
        "ram": {**ram, "total": sum(ram.values())},
        "with_a_profile": _with_a_profile(path, folder, folder / "word.txt"),
        "generated": _generated(path, folder, folder / "words.txt"),
        "multiply_accumulates": {
            "step": each,
            "push": each * max(int(one.steps_by_push[:-1].max()) for one in everywhere),
            "flush": each * max(int(one.steps_by_push[-1]) for one in everywhere),
            "still": each * _steps_while_still(watch),
        },
        "instructions": {
            "second": round(instructions.sum() / awake),
            "push": int(instructions.max()),
        },
        "streams": figures,
    }


def shortfalls(name: str, result: dict[str, Any]) -> list[str]:
    ram, work = LIMITS[name]
    parts = [
        group[machine] for group in result["streams"].values() for machine in ("host", "cortex")
    ]
    met = {
        "flash": result["flash"]["code"] <= MOST_FLASH,
        "RAM": result["generated"]["ram"] <= ram,
        "longest push": result["multiply_accumulates"]["push"] <= work,
        "work while still": result["multiply_accumulates"]["still"] == 0,
        "events": all(one["same"] == one["events"] for one in [*parts, result["generated"]]),
    }
    return [f"{name}: {target}" for target, reached in met.items() if not reached]

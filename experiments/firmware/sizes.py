"""The flash and static RAM that a bundle takes on a Cortex-M4F."""

import string
import subprocess
from pathlib import Path

from experiments.firmware.replay import Watch
from sclair_edge import Profile, enroll
from sclair_tf.simulation.writer import simulate

TOOLS = ("arm-none-eabi-gcc", "qemu-system-arm")


def _output(*command: str | Path) -> str:
    return subprocess.check_output(command, text=True)


def tool_versions() -> list[str]:
    return [_output(tool, "--version").splitlines()[0] for tool in TOOLS]


def sizes(watch: Watch) -> dict[str, int]:
    """Flash counts libm, the judge's weights, labels and words, but neither model nor profile."""
    program = watch.build("alone.elf")
    text, data, bss = map(int, _output("arm-none-eabi-size", program).splitlines()[1].split()[:3])
    profile = watch.profile_bytes
    return {"flash": text + data - profile, "profile_flash": profile, "static_ram": data + bss}


def simulated_profile(model: Path, folder: Path) -> Profile:
    for letter in string.ascii_uppercase:
        take = simulate(letter)
        take.recording.between(*take.spans[0][1:]).save(folder / letter / "take.csv")
    return enroll(folder, model=model, axes="x,y,z")

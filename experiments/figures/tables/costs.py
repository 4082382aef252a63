"""Size and speed on a PC."""

from experiments.benchmark import long_use, streams
from experiments.benchmark.table import table
from experiments.figures.tables import load, markdown


def footprint() -> str:
    result = load("footprint")
    writing, everyday = result["writing"], result["everyday"]
    processes = {
        "one file, with `--single`": result["one_letter"],
        "2,000 files, with `--single`": result["2000_letters"],
        "an hour of writing": writing["letters"],
        "an hour of writing, with `--words`": writing["words"],
        "an hour of writing, with the spotter": writing["spotter"],
        "an hour of daily life": everyday["letters"],
        "an hour of daily life, with `--words`": everyday["words"],
    }
    rows = [
        [title, f"{cost['seconds']:.2f} s", f"{cost['megabytes']:.0f} MB"]
        for title, cost in processes.items()
    ]
    calls = "with `axes`", "without `axes`"
    rows += [
        [f"one letter from Python, {title}", f"{microseconds / 1000:.1f} ms", ""]
        for title, microseconds in zip(calls, result["single_microseconds"], strict=True)
    ]
    return markdown(["`sclair recognize --json` on", "time", "memory"], rows)


def benchmark() -> str:
    return table(load("benchmark"))


def benchmark_streams() -> str:
    return streams.table(load("benchmark-streams")["readers"])


def live_page() -> str:
    return long_use.table(load("benchmark-live")["times"])

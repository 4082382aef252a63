"""Size and speed on a PC."""

from experiments.benchmark.table import table
from experiments.figures.tables import load, load_all, markdown


def footprint() -> str:
    result = load("footprint")
    processes = {
        "`sclair recognize --single`, one letter": result["one_letter"],
        "the same, 2,000 files": result["2000_letters"],
        "an hour of writing": result["writing"]["letters"],
        "the same with `--words`": result["writing"]["words"],
        "an hour of everyday motion": result["everyday"]["letters"],
        "that with `--words`": result["everyday"]["words"],
    }
    files = {
        "letters": (result["file_bytes"], result["tflite_micro"]["arena_kb"]),
        "stream": (result["stream_bytes"], result["stream_arena_kb"]),
    }
    rows = [
        [f"`{name}.tflite`", f"{size:,} bytes", f"an arena of {arena} KB on TFLite Micro"]
        for name, (size, arena) in files.items()
    ]
    for title, cost in processes.items():
        rows.append([title, f"{cost['seconds']:.2f} s", f"{cost['megabytes']:.0f} MB"])
    pushes = (f"{result[name]['push_microseconds']:.0f} µs" for name in ("writing", "everyday"))
    rows.append(
        ["`push` of one sample, on average: writing; everyday motion", "; ".join(pushes), ""]
    )
    return markdown(["", "result", "memory"], rows)


def benchmark() -> str:
    return table(load("benchmark"))


def paper_exports() -> str:
    rows = [
        [
            f"`{one['recipe']['encoder']}`",
            one["precision"],
            f"{one['bytes'] / 1000:,.0f} KB",
            f"{100 * (one['keras_accuracy'] - one['tflite_accuracy']):.1f}",
            f"{one['agreement']:.1%}",
            f"{one['micro']['arena_kb']:,} KB",
        ]
        for one in sorted(load_all("sclair/export/*"), key=lambda one: one["bytes"])
    ]
    head = ["encoder", "result", "size", "points lost", "same label", "arena on TFLite Micro"]
    return markdown(head, rows)

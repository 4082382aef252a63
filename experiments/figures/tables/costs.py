"""Size and speed on a PC."""

from experiments.benchmark.table import table
from experiments.figures.tables import load, load_all, markdown


def footprint() -> str:
    result = load("footprint")
    processes = {
        "`sclair recognize --single`, one letter, whole process": result["one_letter"],
        "the same, 2,000 files": result["2000_letters"],
        "one hour of writing at 100 Hz, whole process": result["one_hour_of_writing_at_100_hz"],
    }
    arena = f"an arena of {result['tflite_micro']['arena_kb']} KB on TFLite Micro"
    rows = [["`letters.tflite`", f"{result['file_bytes']:,} bytes", arena]]
    for title, cost in processes.items():
        rows.append([title, f"{cost['seconds']:.2f} s", f"{cost['megabytes']:.0f} MB"])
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

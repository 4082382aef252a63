"""The stream model beside the spotter, on the same stitched sentences. Run it on an idle machine.

Both have the held-out letter model and the same decoder. The time is that from samples to words.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from experiments.fluent import measure, runs, scores
from experiments.fluent.splicing import MANNERS, Written
from experiments.runner import machine
from experiments.sclair.tables import markdown
from experiments.shipped.compact_runs import RESULTS
from experiments.shipped.stopwatch import Stopwatch
from sclair_edge import Recognizer
from sclair_edge.system import atomic
from sclair_tf._progress import progress_bar


def timed(recognizer: Recognizer, streams: Sequence[tuple[str, Written]]) -> dict[str, float]:
    decoder, watch = measure.english(), Stopwatch()
    read = scores.sentences(
        recognizer, decoder, progress_bar(streams, unit="sentence", leave=False)
    )
    written = sum(one.recording.duration for _, one in streams)
    return {"word_error": read["word_error"], "times_real_time": written / watch.cost()["seconds"]}


def table(readers: Mapping[str, Any]) -> str:
    def figures(own: dict[str, float]) -> list[str]:
        return [f"{own['word_error']:.1%}", f"{own['times_real_time']:,.0f}"]

    rows = [
        [name, f"{own['bytes'] / 1000:,.0f} KB", manner, *figures(own[manner])]
        for name, own in readers.items()
        for manner in MANNERS
    ]
    return markdown(["read by", "models", "writing", "words wrong", "speed over real time"], rows)


def main() -> None:
    letters, stream = measure.letter_model("unseen"), runs.held_out() / "model.tflite"
    entrants = {
        "stream model": (Recognizer(letters, stream=stream), [letters, stream]),
        "spotter": (Recognizer(letters), [letters]),
    }
    readers = {
        name: {
            "bytes": sum(path.stat().st_size for path in files),
            **{manner: timed(recognizer, measure.streams("unseen", manner)) for manner in MANNERS},
        }
        for name, (recognizer, files) in entrants.items()
    }
    report = {"seed": measure.SEED, "machine": machine.describe(), "readers": readers}
    atomic.write_json(RESULTS / "benchmark-streams.json", report)
    print(table(readers))


if __name__ == "__main__":
    main()

"""The live page's costs in its first minute and after a day of writing, with learning on.

The same simulated sentence is written at both times. Times are the processor's, not the clock's.
"""

import argparse
import json
import resource
import sys
import tempfile
import time
from collections.abc import Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import numpy as np

from experiments.runner import machine
from experiments.sclair.tables import markdown
from experiments.shipped.compact_runs import RESULTS
from sclair_edge.system import atomic
from sclair_edge.text.lexicon import open_lexicon
from sclair_tf._progress import progress_bar
from sclair_tf.live.session import Session, Settings
from sclair_tf.live.timeline import Source
from sclair_tf.simulation.writer import simulate

SEED = 0
_SENTENCE = "PLEASE CALL BACK SOON WE NEED SIX MORE BOXES"
_VOCABULARY, _WORDS_A_SENTENCE = 3000, 8
_RATE, _REST = 100, 4  # Hz, and seconds after a sentence
_TIMED_PUSH, _OTHER_PUSH = 0.1, 1.0  # seconds of samples, as from a browser and from Sensor Logger
_RSS_UNIT = 1 if sys.platform == "darwin" else 1024
_COLUMNS = {
    "letter_ms": "ms to show a letter",
    "slowest_ms": "ms for the slowest push",
    "processor_seconds": "processor seconds",
    "peak_mb": "peak MB",
    "words": "words kept",
    "learnt": "takes learnt",
}


class _Writer:
    """Feeds a session as a device does, and reads it as an open page does."""

    def __init__(self, data: Path, worker: Executor) -> None:
        self.seconds, self._worker = 0.0, worker
        settings = Settings(
            data, words=True, learn=True, remember=True, attentive=True, complete=True
        )
        self._session = Session(settings, lambda: self.seconds, worker)
        self._sent: dict[str, Any] = {}

    def write(self, sentence: str, seed: int, push: float) -> dict[str, float]:
        written = simulate(sentence, rate=_RATE, seed=seed, fluent=True).recording
        samples = np.pad(
            np.hstack([written.acc, written.gyro]), [(0, _REST * _RATE), (0, 0)], "edge"
        )
        samples[len(written) :, 3:] = 0
        rows = np.column_stack([self.seconds + np.arange(len(samples)) / _RATE, samples])
        started = time.process_time()
        pushes = [
            self._push(part) for part in np.array_split(rows, len(rows) // round(push * _RATE))
        ]
        return {
            "letter_ms": 1000 * float(np.median([cost for cost, shown in pushes if shown])),
            "slowest_ms": 1000 * max(cost for cost, _ in pushes),
            "processor_seconds": time.process_time() - started,
            "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * _RSS_UNIT / 1e6,
            "words": len(self._session.text.words),
            "learnt": self._sent["hand"]["learnt"],
        }

    def _push(self, rows: np.ndarray) -> tuple[float, bool]:
        """The seconds that the event loop's thread spends on it, and whether it shows a letter."""
        self.seconds = rows[-1, 0] + 1 / _RATE
        started = time.thread_time()
        self._session.feed(Source("simulated", "simulated", "simulated"), rows)
        state = self._session.to_json(brief=True)
        news = {part: now for part, now in state.items() if self._sent.get(part) != now}
        json.dumps(news)
        cost, self._sent = time.thread_time() - started, state
        # A real writer is slow enough for the worker to finish between two words.
        self._worker.submit(int).result()
        return cost, "letters" in news


def measure(hours: float) -> dict[str, dict[str, float]]:
    counts, rng = open_lexicon(ascii_uppercase).shares(), np.random.default_rng(SEED)
    words = sorted(filter(str.isalpha, counts), key=counts.__getitem__)[-_VOCABULARY:]
    with tempfile.TemporaryDirectory() as data, ThreadPoolExecutor(1) as worker:
        writer = _Writer(Path(data), worker)
        writer.write("HELLO", SEED, _OTHER_PUSH)  # loads what is loaded on first use
        first = writer.write(_SENTENCE, SEED, _TIMED_PUSH)
        with progress_bar(total=round(3600 * hours), unit="s", leave=False) as bar:
            while writer.seconds < 3600 * hours:
                sentence = " ".join(rng.choice(words, _WORDS_A_SENTENCE))
                writer.write(sentence, int(rng.integers(1 << 31)), _OTHER_PUSH)
                bar.update(round(writer.seconds) - bar.n)
        last = writer.write(_SENTENCE, SEED, _TIMED_PUSH)
    return {"first minute": first, f"after {hours:g} hours": last}


def table(times: Mapping[str, Mapping[str, float]]) -> str:
    rows = [[name, *(f"{own[key]:.4g}" for key in _COLUMNS)] for name, own in times.items()]
    return markdown(["the same sentence", *_COLUMNS.values()], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=float, default=8, help="of unbroken writing (default: 8)")
    parser.add_argument("--output", type=Path, default=RESULTS / "benchmark-live.json")
    args = parser.parse_args()
    times = measure(args.hours)
    atomic.write_json(args.output, {"seed": SEED, "machine": machine.describe(), "times": times})
    print(table(times))


if __name__ == "__main__":
    main()

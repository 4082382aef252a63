"""Wall and processor time, whose ratio shows how many cores were busy."""

import time


class Stopwatch:
    def __init__(self) -> None:
        self._clock, self._processor = time.perf_counter(), time.process_time()

    def cost(self) -> dict[str, float]:
        return {
            "seconds": time.perf_counter() - self._clock,
            "processor_seconds": time.process_time() - self._processor,
        }

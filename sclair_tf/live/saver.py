"""Saving that outlasts a full disk: what fails is reported, kept in memory and tried again."""

import math
import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Executor
from contextlib import suppress
from typing import Any, NamedTuple

from sclair_edge import SclairError
from sclair_tf.live.worker import InlineExecutor

RETRY_SECONDS = 2.0


class _Job(NamedTuple):
    write: Callable[[Any], object]
    content: Any
    background: bool


class Saver:
    """A key names what is saved. Newer content replaces any that still waits under its key.

    worker: has one thread, which keeps its jobs in order. warn: tells the terminal.
    """

    def __init__(
        self,
        worker: Executor | None = None,
        warn: Callable[[str], object] = str,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.worker, self._warn, self._clock = worker or InlineExecutor(), warn, clock
        self._lock = threading.Lock()
        self._waiting: dict[Hashable, _Job] = {}
        self._errors: dict[Hashable, str] = {}
        self._reported: set[str] = set()
        self._tried = -math.inf

    @property
    def errors(self) -> dict[Hashable, str]:
        """Why each thing that failed is not saved."""
        with self._lock:
            return dict(self._errors)

    def save(
        self, key: Hashable, write: Callable[[Any], object], content: Any, background: bool = False
    ) -> None:
        """Call `write(content)`: now, or with `background` on the worker."""
        job = _Job(write, content, background)
        with self._lock:
            self._waiting[key] = job
        self._start(key, job)

    def unsaved(self, key: Hashable, otherwise: Callable[[], Any]) -> Any:
        """The content that waits under `key`; if none does, what `otherwise` gives."""
        job = self._waiting.get(key)
        return job.content if job else otherwise()

    def tick(self) -> None:
        errors = set(self.errors.values())
        for error in sorted(errors - self._reported):
            self.warn(f"not saved: {error}. It is kept in memory and tried again")
        if self._reported and not errors:
            self.warn("everything is saved again")
        self._reported = errors
        if not errors:
            self._tried = self._clock()
        elif self._clock() - self._tried >= RETRY_SECONDS:
            self.retry()

    def retry(self) -> None:
        self._tried = self._clock()
        for key in self.errors:
            if job := self._waiting.get(key):
                self._start(key, job)

    def warn(self, message: str) -> None:
        with suppress(OSError):  # the terminal's output may go to the same full disk
            self._warn(message)

    def _start(self, key: Hashable, job: _Job) -> None:
        if job.background:
            self.worker.submit(self._attempt, key, job)
        else:
            self._attempt(key, job)

    def _attempt(self, key: Hashable, job: _Job) -> None:
        if self._waiting.get(key) is not job:
            return
        try:
            job.write(job.content)
        except (SclairError, OSError) as error:
            with self._lock:
                self._errors[key] = str(error)
            return
        with self._lock:
            self._errors.pop(key, None)
            if self._waiting[key] is job:
                del self._waiting[key]

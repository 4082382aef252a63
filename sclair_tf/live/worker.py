"""The stand-in for a worker thread, where there is no event loop to keep free."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, TypeVar

_Result = TypeVar("_Result")


class InlineExecutor(Executor):
    """Does each job at once, on the caller's thread."""

    def submit(self, job: Callable[..., _Result], /, *args: Any, **kwargs: Any) -> Future[_Result]:
        done: Future[_Result] = Future()
        done.set_result(job(*args, **kwargs))
        return done

"""Jobs on a Ray cluster. Workers return results; only the driver writes them."""

import logging
import socket
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from urllib.parse import urlsplit

from experiments.runner.cell import Result
from experiments.runner.protocols import Job, Outcome
from sclair_edge import SclairError
from sclair_tf.extras import require

_RETRIES = 3


def _knock(address: str) -> None:
    """Ray itself retries a wrong address for many minutes."""
    parts = urlsplit(address if "://" in address else f"//{address}")
    if parts.port is None:
        raise ValueError("no port")
    socket.create_connection((parts.hostname, parts.port), timeout=10).close()


def on_cluster(
    attempt: Callable[[Job], Result | SclairError], jobs: Sequence[Job], address: str
) -> Iterator[Outcome]:
    """A job whose worker dies is run again, from its last checkpoint if it can reach that."""
    require("ray", "--ray", "ray")
    import ray

    connected_here = not ray.is_initialized()
    if connected_here:
        try:
            if address != "auto":
                _knock(address)
            ray.init(address, log_to_driver=False, logging_level=logging.ERROR)
        # Older versions of Ray have no tokens.
        except getattr(ray.exceptions, "AuthenticationError", ()) as error:
            raise SclairError(
                f"{address}: the Ray cluster's token is missing or wrong; set RAY_AUTH_MODE=token, "
                "and RAY_AUTH_TOKEN to what 'ray get-auth-token' prints on its head node "
                "(RAY_AUTH_MODE=disabled if it has none)"
            ) from error
        except (OSError, ValueError, RuntimeError) as error:
            raise SclairError(
                f"{address}: no Ray cluster answers there; give the HOST:PORT of 'ray start'"
            ) from error
    remote = ray.remote(num_cpus=1, max_retries=_RETRIES)(attempt)
    # Jobs that share a model take turns, so that the first trains it and the others find it.
    waiting = defaultdict(list)
    for job in jobs:
        waiting[job.cell.model_key].append(job)
    try:
        running = {remote.remote(first): (first, rest) for first, *rest in waiting.values()}
        while running:
            (finished,), _ = ray.wait(list(running))
            job, rest = running.pop(finished)
            if rest:
                running[remote.remote(rest[0])] = rest[0], rest[1:]
            try:
                yield job, ray.get(finished)
            except ray.exceptions.RayError as error:
                cause = str(error).strip().splitlines()[-1][:200]
                yield job, SclairError(f"failed on the cluster ({cause}); run it again")
    finally:
        if connected_here:
            ray.shutdown()

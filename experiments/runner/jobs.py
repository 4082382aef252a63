"""Running the cells that have no result yet."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from experiments.runner._starts import able_to_start
from experiments.runner.cell import Cell, Result, read_result
from experiments.runner.cluster import on_cluster
from experiments.runner.protocols import Job, Outcome, fingerprints, measure
from experiments.runner.store import Store
from sclair_edge import SclairError
from sclair_edge.system import atomic
from sclair_tf.cli import complain
from sclair_tf.quiet import start_tensorflow


def unfinished(cells: Iterable[Cell], results: Path) -> list[Cell]:
    """Refuses a folder whose results are of other letters, which one table must not mix."""
    left = []
    for cell in {cell.name: cell for cell in cells}.values():
        path = cell.path(results)
        if not path.exists():
            left.append(cell)
        elif read_result(path)[1]["letters"] != fingerprints(cell):
            raise SclairError(
                f"{path}: was measured on other letters than its data now holds; "
                "start afresh with --results and a new folder"
            )
    return left


def attempt(job: Job) -> Result | SclairError:
    try:
        start_tensorflow("running an experiment")
        return measure(job)
    except SclairError as error:
        return error


def run(
    cells: Iterable[Cell],
    results: Path,
    models: Path,
    precision: str = "float32",
    ray: str | None = None,
) -> int:
    """Measure the unfinished cells, here or on the Ray cluster at `ray`; gives how many failed."""
    store = Store(models.resolve())
    wanted = [Job(cell, store, precision) for cell in unfinished(cells, results)]
    jobs = able_to_start(wanted)
    print(f"{len(jobs)} cells to measure", file=sys.stderr)
    failures = len(wanted) - len(jobs)
    for done, (job, outcome) in enumerate(_outcomes(jobs, ray), start=1):
        if isinstance(outcome, SclairError):
            complain(f"{job.cell.name}: {outcome}")
            failures += 1
        else:
            atomic.write_json(job.cell.path(results), outcome)
            print(f"[{done}/{len(jobs)}] {job.cell.name} {outcome['accuracy']:.1%}", flush=True)
    return failures


def _outcomes(jobs: Sequence[Job], ray: str | None) -> Iterator[Outcome]:
    if ray and jobs:
        return on_cluster(attempt, jobs, ray)
    return ((job, attempt(job)) for job in jobs)

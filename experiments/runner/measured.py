"""Results read back, with the folds and seeds of one measurement brought together."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from experiments.runner.cell import FOLDS, Cell, Result, read_result
from sclair_edge import SclairError


@dataclass(frozen=True)
class Measured:
    """cell: what the results share, so without a fold and with seed 0."""

    cell: Cell
    results: list[Result]

    @property
    def by_writer(self) -> np.ndarray:
        """Each scored writer's accuracy in percent, averaged over seeds."""
        scores = defaultdict(list)
        for result in self.results:
            for writer, accuracy in result["writers"].items():
                scores[writer].append(accuracy)
        return 100 * np.array([np.mean(values) for values in scores.values()])

    @property
    def mean(self) -> float:
        return float(self.by_writer.mean())

    @property
    def spread(self) -> float:
        """The standard deviation over writers."""
        return float(self.by_writer.std(ddof=1)) if len(self.by_writer) > 1 else 0.0

    @property
    def caveat(self) -> str:
        """What a reader must know besides the figure; empty for one whole run."""
        seeds = len({result["cell"]["seed"] for result in self.results})
        whole = {"loso": self.results[0]["training_writers"] + 1, "five-fold": FOLDS}
        folds = seeds * whole.get(self.cell.protocol, 1)
        partial = len(self.results) < folds
        notes = [f"{seeds} seeds"] if seeds > 1 else []
        return ", ".join([*notes, f"{len(self.results)} of {folds} folds"] if partial else notes)

    def gains_over(self, other: "Measured") -> np.ndarray:
        """Each writer's difference in points, averaged over the seeds that both were run with."""
        theirs = {
            (result["cell"]["seed"], writer): accuracy
            for result in other.results
            for writer, accuracy in result["writers"].items()
        }
        gains = defaultdict(list)
        for result in self.results:
            for writer, accuracy in result["writers"].items():
                if (key := (result["cell"]["seed"], writer)) in theirs:
                    gains[writer].append(accuracy - theirs[key])
        return 100 * np.array([np.mean(values) for values in gains.values()])

    @property
    def confusion(self) -> Counter[tuple[str, str]]:
        """Counts by (true, predicted) label."""
        counts: Counter[tuple[str, str]] = Counter()
        for result in self.results:
            for truth, row in result["confusion"].items():
                counts.update({(truth, predicted): n for predicted, n in row.items()})
        return counts

    def confused_pairs(self, count: int) -> list[tuple[str, float]]:
        """The pairs with most errors, either way round, each with its percentage of all errors."""
        errors: Counter[str] = Counter()
        for pair, times in sorted(self.confusion.items()):
            if pair[0] != pair[1]:
                errors[",".join(sorted(pair))] += times
        return [(pair, 100 * n / errors.total()) for pair, n in errors.most_common(count)]


def read_all(folder: Path) -> list[Measured]:
    if not folder.is_dir():
        raise SclairError(f"{folder}: is no folder; give the --results of an experiment")
    groups: dict[str, Measured] = {}
    for path in sorted(folder.glob("[!.]*.json")):  # a dot marks a draft that a kill left behind
        cell, result = read_result(path)
        shared = replace(cell, seed=0, fold=None)
        groups.setdefault(shared.name, Measured(shared, [])).results.append(result)
    return list(groups.values())

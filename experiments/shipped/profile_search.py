"""The search for the weights of profiles."""

import json
from collections.abc import Callable
from functools import cache

from sclair_edge.profiles import classifier
from sclair_edge.system import atomic


def fit_weights(cost: Callable[[], float], **factors: float) -> None:
    """Step each named weight by its factor, either way, while that lowers the cost; store them."""

    @cache
    def cost_of(weights: classifier.Weights) -> float:
        classifier.WEIGHTS = weights
        found = cost()
        print(f"{found:.2f} with {weights}", flush=True)
        return found

    best = classifier.WEIGHTS
    for name, factor in factors.items():
        for step in (factor, 1 / factor):
            while cost_of(best) > cost_of(
                other := best._replace(**{name: round(getattr(best, name) * step, 2)})
            ):
                best = other
    classifier.WEIGHTS = best
    stored = classifier.Weights(**json.loads(classifier.WEIGHTS_FILE.read_bytes()))._asdict()
    atomic.write_json(
        classifier.WEIGHTS_FILE, stored | {one: getattr(best, one) for one in factors}
    )

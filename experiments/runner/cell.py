"""One measurement, named completely enough to be a job and a file."""

import hashlib
import json
import re
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from sclair_edge import SclairError
from sclair_tf.adaptation.settings import Adaptation
from sclair_tf.training._encoder_file import short_name, with_digest
from sclair_tf.training.picture_settings import BACKBONES
from sclair_tf.training.recipe import Recipe

FORMAT_VERSION = 1
FOLDS = 5
TUNED = "deepjdot-tuned"
# Each method's control has its batches, updates and damage, with its term switched off.
CONTROLS = {"dann": "control", "drcn": "drcn-control", "deepjdot": "deepjdot-control"}
Result = dict[str, Any]
_NEEDED = ("writers", "confusion", "letters", "recipe", "training_writers")


def short_digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:10]


@dataclass(frozen=True)
class Cell:
    """protocol: a key of `protocols.PROTOCOLS`. data, target: names that `load` takes.

    method: of adaptation, if any; or one of `CONTROLS`; or `TUNED`, which chooses its weights.
    fold: the writer left out, for "loso"; "0" to "4" for "five-fold".
    changes: to the encoder's usual recipe, such as {"temperature": 0.2}.
    """

    protocol: str
    data: str
    encoder: str
    loss: str
    target: str | None = None
    method: str | None = None
    seed: int = 0
    fold: str | None = None
    changes: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "encoder", with_digest(self.encoder))

    def recipe(self, precision: str = "float32") -> Recipe:
        settings = {"rejection": False, "precision": precision, "per_class": 0, **self.changes}
        if self.encoder in BACKBONES:  # the scaling of the stored cells, which name none
            settings["shape"] = {"scaling": "sensor", **self.changes.get("shape", {})}
        return Recipe.of(self.encoder, loss=self.loss, seed=self.seed, **settings)

    def adaptation(self, precision: str = "float32") -> Adaptation | None:
        if self.method is None:
            return None
        settings = Adaptation("dann", seed=self.seed, precision=precision)
        settings = replace(settings, epochs=min(settings.epochs, self.recipe().epochs))
        for method, control in CONTROLS.items():
            if self.method == control:
                return replace(settings, method=method, strength=0)
        return replace(settings, method="deepjdot" if self.method == TUNED else self.method)

    @property
    def control(self) -> "Cell | None":
        """What a method is compared with. AdaBN trains nothing, so there it is the plain model."""
        settings = self.adaptation()
        if settings is None or self.method in CONTROLS.values():
            return None
        return replace(self, method=CONTROLS.get(settings.method))

    @property
    def model_key(self) -> str:
        """Equal for cells that start from the same trained model."""
        return short_digest([self.data, self.fold, self.recipe().settings()])

    @property
    def name(self) -> str:
        """Readable for people; the digest at its end keeps it unique."""
        sets = [Path(name).name for name in (self.data, self.target, self.fold) if name]
        words = [self.protocol, short_name(self.encoder), self.loss, self.method or "", *sets]
        slug = "_".join(re.sub(r"[^A-Za-z0-9]+", "-", word)[:24] for word in words if word)
        return f"{slug}_{short_digest(asdict(self))}"

    def path(self, results: Path) -> Path:
        return results / f"{self.name}.json"


def read_result(path: Path) -> tuple[Cell, Result]:
    try:
        result = json.loads(path.read_bytes())
        if result["format"] <= FORMAT_VERSION:
            if not all(result[key] for key in _NEEDED):
                raise ValueError
            return Cell(**result["cell"]), result
    except (ValueError, KeyError, TypeError) as error:
        raise SclairError(f"{path}: is no cell's result; delete it to measure again") from error
    raise SclairError(f"{path}: was written by a newer sclair; upgrade to read it")

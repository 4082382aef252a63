"""The settings of a training run. Imports no TensorFlow, so that `--help` stays fast."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

from sclair_edge import SclairError
from sclair_tf.training import picture_settings
from sclair_tf.training._encoder_file import OrFile, encoder_file, with_digest
from sclair_tf.training.picture_settings import PICTURE_ENCODERS

PAPER_ENCODERS = ("cnn", "lstm", "bilstm", "cnn-lstm", "cnn-bilstm")
ENCODERS = ("compact", *PAPER_ENCODERS)
ALL_ENCODERS = (*ENCODERS, *PICTURE_ENCODERS)
LOSSES = ("supcon", "ce", "npairs")
PRECISIONS = ("float32", "mixed_bfloat16")

_PAPER = {"epochs": 50, "batch": 32, "learning_rate": 1e-3, "temperature": 0.05, "two_stage": True}
# Those suit the authors' n-pairs loss; equation 1 does better with these on validation writers.
_PAPER_SUPCON_TEMPERATURE = 0.2
_PAPER_SUPCON_PER_CLASS = 4
_DESK = 0.12
# Stored settings leave these out when they are 0, so 0 is each field's own default.
_OPTIONAL = {"per_class": _PAPER_SUPCON_PER_CLASS, "desk": _DESK, "pen": 0.0, "stop_by_letters": 0}
_COMPACT_ONLY = ("simulated", "backwards", "augmentation", "muon", "weight_decay", "habits")
# The changes that make the compact encoder fit in 32 KB. A small network needs longer to learn.
TINY: dict[str, Any] = {
    "epochs": 60,
    "learning_rate": 8e-3,
    "weight_decay": 0.03,
    "simulated": 0.25,
    "habits": 0.0,
    "shape": {
        "blocks": [[20, 5, 2], [28, 3, 1], [32, 3, 2], [36, 3, 1], [36, 3, 2], [48, 3, 2]],
        "embedding": 24,
        "pooled": True,
        "dropout": 0.0,
    },
}


def _trains_as_sclair(encoder: str) -> bool:
    return encoder in PAPER_ENCODERS or encoder_file(encoder) is not None


@dataclass(frozen=True)
class Recipe:
    """The settings of `train` for a model of cut letters. Make one with `Recipe.of`.

    encoder: "compact", one of the papers', or your own file, as for `sclair train --encoder`.
    loss: "supcon", "npairs" or "ce". temperature, projection: of the first two; the latter is the
    width of the layer that they read. batch: letters. learning_rate: at its peak.
    two_stage: the contrastive loss first and then a head on the frozen encoder, not both at once.
    shape: keywords for the encoder, such as {"units": 128}.
    rejection: also learn to tell letters from other movement (compact only).
    precision: of the products while training the paper's encoders; the saved model is float32.
    per_class: the paper's encoders get batches of so many letters of each class in them; 0: random.
    stop_by_letters: the papers' networks stop early on a fifth of the letters, as in the papers,
    and not on a fifth of the writers.

    The compact encoder alone has these; the first two apply to A to Z, and the first to 0 to 9 too:
    simulated: letters from the simulator for each real one. backwards: the share drawn in reverse.
    augmentation: vary pace, sensor and hand. muon: for the convolutions, in place of AdamW.
    habits: the weight of the loss that keeps writers apart in the embedding, for enrolment.
    desk: the share that augmentation turns into writing on a level plane.
    pen: letters from a tablet for each real one, if `train` is given any.

    >>> Recipe.of("cnn-bilstm", loss="ce", epochs=10)
    """

    encoder: str = "compact"
    loss: str = "supcon"
    seed: int = 0
    epochs: int = 30
    batch: int = 128
    learning_rate: float = 4e-3
    temperature: float = 0.1
    projection: int = 128
    two_stage: bool = False
    shape: dict[str, Any] = field(default_factory=dict)
    rejection: bool = True
    precision: str = "float32"
    simulated: float = 0.3
    backwards: float = 0.0
    augmentation: bool = True
    muon: bool = True
    weight_decay: float = 0.1
    habits: float = 0.5
    per_class: int = 0
    desk: float = 0.0
    pen: float = 0.0
    stop_by_letters: bool = False

    def __post_init__(self) -> None:
        known = {"encoder": OrFile(ALL_ENCODERS), "loss": LOSSES, "precision": PRECISIONS}
        for name, choices in known.items():
            if getattr(self, name) not in choices:
                raise SclairError(f"{getattr(self, name)}: is no {name}; use {', '.join(choices)}")
        for name in ("epochs", "batch", "learning_rate", "temperature", "projection"):
            if not getattr(self, name) > 0:
                raise SclairError(f"{name} is {getattr(self, name)}; give a number above 0")
        for name in ("simulated", "backwards", "weight_decay", "habits", "desk", "pen"):
            if not 0 <= getattr(self, name) <= 1:
                raise SclairError(f"{name} is {getattr(self, name)}; give a share from 0 to 1")
        if not 0 <= self.seed < 2**32:
            raise SclairError(f"seed is {self.seed}; give a whole number from 0 to 2^32 - 1")
        if self.per_class and not _trains_as_sclair(self.encoder):
            raise SclairError(f"{self.encoder}: has no balanced batches; leave per_class out")
        if not 0 <= self.per_class <= self.batch // 2:
            raise SclairError(f"per_class is {self.per_class}; give 0 to half a batch")
        if self.stop_by_letters and self.encoder in ("compact", "ac-vec"):
            raise SclairError(f"{self.encoder}: does not stop early; leave stop_by_letters out")
        object.__setattr__(self, "encoder", with_digest(self.encoder))
        if self.encoder in PICTURE_ENCODERS:
            shape = picture_settings.full_shape(self.encoder, self.loss, self.shape)
            object.__setattr__(self, "shape", shape)

    @classmethod
    def of(cls, encoder: str = "compact", **changes: Any) -> "Recipe":
        """That encoder's own defaults, with `changes`. The shipped model has more epochs."""
        usual: dict[str, Any] = {**_PAPER, "rejection": False} if _trains_as_sclair(encoder) else {}
        if encoder == "compact":
            usual["desk"] = _DESK
        if _trains_as_sclair(encoder) and changes.get("loss", cls.loss) == "supcon":
            usual["temperature"] = _PAPER_SUPCON_TEMPERATURE
            if changes.get("batch", usual["batch"]) >= usual["batch"]:  # else too few classes fit
                usual["per_class"] = _PAPER_SUPCON_PER_CLASS
        if encoder in PICTURE_ENCODERS:
            shape = changes.get("shape", {})
            usual = picture_settings.usual_settings(encoder, shape.get("weights", "none"))
            changes["shape"] = {**usual["shape"], **shape}
        return cls(encoder, **{**usual, **changes})

    def resuming(self, stored: dict[str, Any]) -> "Recipe":
        """A run that release 3162f59 began goes on with that release's defaults."""
        earlier: dict[str, Any] = {
            name: 0
            for name, usual in _OPTIONAL.items()
            if name not in stored and getattr(self, name) == usual
        }
        if "desk" not in stored and not self.backwards:
            earlier["backwards"] = stored.get("backwards", 0.0)
        return replace(self, **earlier)

    def settings(self) -> dict[str, Any]:
        """Those that bear on its encoder, as they are stored with a model."""
        unused: tuple[str, ...] = () if self.encoder == "compact" else _COMPACT_ONLY
        # Run folders and cells are named by these, so a setting that is off changes no name.
        unused += tuple(name for name in _OPTIONAL if not getattr(self, name))
        return {name: value for name, value in asdict(self).items() if name not in unused}

    @property
    def features(self) -> str:
        """The name of the feature set that the encoder reads."""
        if self.encoder in PICTURE_ENCODERS:
            return picture_settings.feature_set(self.encoder, self.shape)
        return "paper" if _trains_as_sclair(self.encoder) else "arm"

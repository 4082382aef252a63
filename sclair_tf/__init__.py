"""Data sets, Keras models, training, export and the `sclair` command.

`__all__` is what is public, here and in `sclair_tf.export`. Each name loads when it is first used,
so importing this package does not start TensorFlow.
"""

from importlib import import_module
from typing import Any

from sclair_edge.system import aliases

_HOMES = {
    "Adaptation": "adaptation.settings",
    "CTCLoss": "losses",
    "FewTakesRecipe": "training.few_takes_recipe",
    "GradientReversal": "layers",
    "LetterClassifier": "estimators",
    "LetterEmbedding": "estimators",
    "Letters": "data",
    "ModelInfo": "evaluation",
    "NPairsLoss": "losses",
    "Phrase": "data.phrases",
    "Recipe": "training.recipe",
    "StreamRecipe": "training.stream_recipe",
    "SupConLoss": "losses",
    "adapt": "adaptation.methods",
    "build_classifier": "encoders.paper",
    "build_decoder": "adaptation.drcn",
    "compact_classifier": "encoders.compact",
    "deepjdot_loss": "adaptation.deepjdot",
    "encode": "imaging",
    "evaluate": "evaluation",
    "evaluate_phrases": "phrase_scores",
    "frames_to_text": "streams.phrases",
    "letter_features": "data.signals",
    "load": "data",
    "load_model": "keras_file",
    "load_phrases": "data.phrases",
    "open_model": "evaluation",
    "save_model": "keras_file",
    "sensor_classifier": "encoders.imair",
    "simulate": "simulation.writer",
    "stream_examples": "streams.phrases",
    "stream_features": "streams.phrases",
    "train": "training.train",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


aliases.install(__name__)

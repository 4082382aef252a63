"""How likely an English word is after two others: the trigram model that PocketSphinx installs."""

import importlib
import math
from functools import cache
from pathlib import Path
from typing import Any

OPENING: tuple[str, ...] = ("<s>",)
_LOG_BASE = math.log(1.0001)
_UNKNOWN = -1e8


class Trigrams:
    """shares: each word that it knows, in capitals, with its chance out of context."""

    def __init__(self, package: Any) -> None:
        folder = Path(package.get_model_path()) / "en-us"
        self._model = package.NGramModel.readfile(str(folder / "en-us.lm.bin"))
        # The model does not list its words; the dictionary beside it has them all, and more.
        with (folder / "cmudict-en-us.dict").open(encoding="utf-8") as lines:
            words = (line.partition(" ")[0] for line in lines)
            scores = ((word, self._model.prob([word])) for word in words)
            self.shares = {
                word.upper(): math.exp(score * _LOG_BASE)
                for word, score in scores
                if score > _UNKNOWN
            }

    def chance(self, word: str, before: tuple[str, ...]) -> float:
        """before: the latest word first."""
        if word not in self.shares:
            return 0.0
        return math.exp(self._model.prob([one.lower() for one in (word, *before)]) * _LOG_BASE)


@cache
def trigrams() -> Trigrams | None:
    """None where the package has no build; words then go by their frequency alone."""
    try:
        return Trigrams(importlib.import_module("pocketsphinx"))
    except ImportError:
        return None

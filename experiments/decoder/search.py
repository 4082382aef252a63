"""A coordinate search for the weights that balance the decoder's models, by word errors."""

import json
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from string import ascii_uppercase
from typing import Any

from experiments.decoder.lattices import Lattice
from experiments.shipped.stream_scores import edit_distance
from sclair_edge.core import Callbacks, Native, ffi, lib
from sclair_edge.core.settings import LAPTOP, SPACE_SECONDS, native_weights
from sclair_edge.text.lexicon import open_lexicon
from sclair_edge.text.tokens import calls_for, decoder_fields
from sclair_tf._progress import progress_bar

# Where each weight starts, and its first step.
START = {
    "letter_bonus": (3.0, 0.8),
    "lost_bonus": (-2.0, 1.0),
    "space_bonus": (0.7, 0.5),
    "label_scale": (1.3, 0.15),
    "written_scale": (1.0, 0.2),
    "gap_scale": (0.8, 0.2),
    "unlisted_word": (-2.5, 1.0),
    "unlisted_letter": (0.4, 0.3),
    "lone_letter": (-6.5, 1.0),
    "any_letter": (-3.5, 0.5),
    "clarity": (2.0, 1.0),
    "omitted": (-5.0, 1.0),
    "extra": (-6.0, 1.0),
    "least_chance": (-7.0, 1.0),
}
_ROUNDS = (1, 0.5)  # the size of their steps
_LEAST_GAIN = 3  # word errors; fewer are noise
_QUICK = replace(LAPTOP, beam=32, alternatives=0)


class WordErrors:
    """Decodes the same lattices with many weights, so it makes their tokens once."""

    def __init__(self, lattices: Sequence[Lattice]) -> None:
        self._labels = Native("sclair_token", {"labels": [*ascii_uppercase]})
        fields = decoder_fields(_QUICK, open_lexicon(ascii_uppercase), SPACE_SECONDS)
        self._config, self._words = Native("sclair_decoder_config", fields), list[str]()
        self._size = lib.sclair_decoder_bytes(self._config.pointer)
        self._memory = ffi.new("int64_t[]", self._size // 8)
        self._listener = Callbacks().of("sclair_config", "listener", self._hear)
        labels = self._labels.pointer[0].labels
        times = Counter(map(id, lattices))  # one that is given several times is decoded once
        self._lattices = [
            (one, times[key], [call for own in one.letters for call in calls_for(own, labels)])
            for key, one in {id(one): one for one in lattices}.items()
        ]

    def _hear(self, _: object, event: Any) -> None:
        self._words.append(ffi.string(event.word.choices[0].text).decode().replace("'", ""))

    def __call__(self, weights: dict[str, Any]) -> int:
        native, errors = native_weights(json.dumps(weights)), 0
        own = ffi.addressof(native.pointer[0], "decoder")
        for lattice, times, calls in self._lattices:
            self._words = []
            decoder = lib.sclair_decoder_open(
                self._config.pointer, self._listener, ffi.NULL, self._memory, self._size
            )
            for function, token, _ in calls:
                function(decoder, token, own)
            lib.sclair_decoder_finish(decoder)
            read = self._words if lattice.spaced else [*"".join(self._words)]
            errors += times * edit_distance(lattice.meant.split(), read)
        return errors


def descend(start: dict[str, Any], errors: Callable[[dict[str, Any]], int]) -> dict[str, Any]:
    best, fewest = start, errors(start)
    rounds = [(name, size * step) for size in _ROUNDS for name, (_, step) in START.items()]
    for name, step in (progress := progress_bar(rounds, "searching", unit="weight")):
        for signed in (step, -step):
            before = fewest
            while (
                count := errors(tried := best | {name: best[name] + signed})
            ) <= fewest - _LEAST_GAIN:
                best, fewest = tried, count
            if fewest < before:
                break
        progress.set_postfix(errors=fewest, refresh=False)
    return best

"""A coordinate search for the weights that balance the decoder's models, by word errors."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from string import ascii_uppercase
from typing import Any

from tqdm import tqdm

from experiments.decoder.lattices import Lattice
from experiments.shipped.stream_scores import edit_distance
from sclair_edge.core.settings import LAPTOP, SPACE_SECONDS
from sclair_edge.text.lexicon import Lexicon
from sclair_edge.text.tokens import WordCollector, decoder_fields
from sclair_edge.text.transcript import Transcript

# Where each weight starts, and its first step.
START = {
    "letter_bonus": (2.0, 0.8),
    "lost_bonus": (2.0, 1.0),
    "space_bonus": (1.2, 0.6),
    "label_scale": (1.0, 0.15),
    "written_scale": (1.0, 0.2),
    "gap_scale": (1.0, 0.2),
    "unlisted_word": (-2.0, 1.0),
    "unlisted_letter": (0.4, 0.3),
    "clarity": (2.0, 1.0),
    "omitted": (-4.0, 1.0),
    "least_chance": (-7.0, 1.0),
}
_ROUNDS = (1, 1, 0.5)  # the size of their steps
_LEAST_GAIN = 3  # word errors; fewer are noise
_QUICK = replace(LAPTOP, beam=48, alternatives=0)


def decoded(lattice: Lattice, lexicon: Lexicon, weights: str) -> list[str]:
    config = decoder_fields(_QUICK, lexicon, SPACE_SECONDS)
    transcript, words = Transcript(ascii_uppercase, config, WordCollector()), []
    for letter in lattice.letters:
        vars(letter)["_weights"] = weights
        words += transcript.add(letter)
    return [word.word.replace("'", "") for word in words + transcript.finish()]


def word_errors(lattices: Sequence[Lattice], lexicon: Lexicon, weights: dict[str, Any]) -> int:
    text = json.dumps(weights)
    return sum(edit_distance(one.meant.split(), decoded(one, lexicon, text)) for one in lattices)


def descend(start: dict[str, Any], errors: Callable[[dict[str, Any]], int]) -> dict[str, Any]:
    best, fewest = start, errors(start)
    rounds = [(name, size * step) for size in _ROUNDS for name, (_, step) in START.items()]
    for name, step in (progress := tqdm(rounds, "searching", unit="weight", disable=None)):
        for signed in (step, -step):
            before = fewest
            while (
                count := errors(tried := best | {name: best[name] + signed})
            ) <= fewest - _LEAST_GAIN:
                best, fewest = tried, count
            if fewest < before:
                break
        progress.set_postfix(errors=fewest)
    return best

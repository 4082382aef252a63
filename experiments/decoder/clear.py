"""Made-up letters that were read clearly, for what sentences hardly have: lone letters, practice,
names and slips. Without them the search would let the language overrule anything."""

import re
from collections.abc import Iterator
from itertools import product
from string import ascii_uppercase

import numpy as np

from experiments.decoder import material
from experiments.decoder.lattices import Lattice
from experiments.shipped.sentences import SENTENCES
from sclair_edge import Letter

_WORDS = 150  # each lacks a letter once, has one more once, and comes with names or codes
# Short names, most of them one slip from a common word.
_NAMES = """ABE ALF AMIR ANA ARI BEA BO BRET CARA DAN DINA ELI EVA FAY GUS HANA IAN IDA INES ISA JAN
JO KAI KAT LARS LEA LIV LOU MAE MEL MO NED NIA OLA OMAR RAJ RON SAL THOM TIA UMA VAL WES YOUSEF
""".split()  # noqa: SIM905


def _texts(rng: np.random.Generator, names: int) -> Iterator[tuple[str, str]]:
    """What was meant, and what was written."""
    words = [word for text in SENTENCES["validation"] for word in text.split() if len(word) > 6]
    for letter in ascii_uppercase:
        yield from [(letter, letter)] * 5
        yield (" ".join(letter * 6),) * 2
    for verb, name in product(["CALL", "ASK", "WITH", "IS"], _NAMES):
        yield (f"{verb} {name}",) * 2
    for word in map(str, rng.choice(words, _WORDS)):
        at = rng.integers(len(word))
        yield from ((material.unlisted_word(rng),) * 2 for _ in range(names))
        yield word, word[:at] + word[at + 1 :]
        yield word, word[:at] + rng.choice(list(ascii_uppercase)) + word[at:]


def _letters(rng: np.random.Generator, text: str, turning: bool) -> Iterator[Letter]:
    """Each takes a second and turns the wrist by a radian."""
    clock, gap = 0.0, rng.uniform(0.3, 1.4)
    for at, (label, space) in enumerate(re.findall("(.)( ?)", text)):
        confidence, turned = rng.uniform(0.92, 0.99), 1.3 * at
        odds = (1 - confidence) / 26 + confidence * (np.array([*ascii_uppercase]) == label)
        span, angles = (clock, clock + 1), (turned, turned + 1) if turning else None
        yield Letter.of(ascii_uppercase, odds, np.empty(0), *span, 0.999 if turning else 1, angles)
        clock += 1 + gap * rng.uniform(0.9, 1.1) + 1.3 * len(space)


def lattices(turning: bool) -> list[Lattice]:
    """turning: as the stream model gives them, and not as the letter model does."""
    rng = np.random.default_rng(material.SEED)
    names = 1 if turning else 3  # whoever rests between letters also rests between words
    return [
        Lattice(
            meant, [*_letters(rng, text, turning)], spaced=len({*meant}) > 2 or " " not in meant
        )
        for meant, text in _texts(rng, names)
    ]

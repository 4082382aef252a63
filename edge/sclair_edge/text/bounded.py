"""The word decoder with a board's settings."""

import os
from collections.abc import Sequence
from string import ascii_uppercase

from sclair_edge.core.settings import BOARD, SPACE_SECONDS
from sclair_edge.result import Letter
from sclair_edge.text.lexicon import open_lexicon
from sclair_edge.text.tokens import WordCollector, decoder_fields
from sclair_edge.text.transcript import Transcript


class BoundedDecoder:
    """Gives the words that `sclair export --firmware --lexicon` does, for the same letters.

    An unlisted word is "?". Digits, gestures and commands end a word, and are not returned.

    >>> BoundedDecoder("words.txt").decode(Recognizer(firmware=True).recognize("a.csv").letters)
    ['LIGHTS ON', '?']
    """

    def __init__(self, lexicon: str | os.PathLike[str]) -> None:
        self._lexicon = open_lexicon(ascii_uppercase, lexicon)

    def decode(self, letters: Sequence[Letter]) -> list[str]:
        # A profile's gestures follow A to Z, and are no part of any word.
        gestures = max([26, *(len(one.probabilities) for one in letters)]) - 26
        config = decoder_fields(BOARD, self._lexicon, SPACE_SECONDS)
        transcript = Transcript([*ascii_uppercase, *[""] * gestures], config, WordCollector("?"))
        words = []
        for one in letters:
            words += (
                transcript.add(one) if one.letter in {*ascii_uppercase} else transcript.finish()
            )
        return [word.word for word in words + transcript.finish()]

"""From letters to sentences: the likeliest words, unless the letters as read are likelier."""

import math
import os
from collections.abc import Sequence

import numpy as np

from sclair_edge.errors import SclairError
from sclair_edge.result import Letter, Word
from sclair_edge.text.beam import CAUTION
from sclair_edge.text.lexicon import Lexicon
from sclair_edge.text.pauses import Span
from sclair_edge.text.readings import Sign
from sclair_edge.text.slips import BOLDEST, MISSED
from sclair_edge.text.transcript import Transcript

__all__ = ["BOLDEST", "CAUTION", "MISSED", "SPACE_SECONDS", "WordDecoder"]

SPACE_SECONDS = 3.0
# Chosen on band:validation.
EXTRA = 0.0002  # the odds of gaining one particular letter
DOUBT = 10.0  # how many times likelier a letter of no confidence is to be extra
FLOOR = 0.001  # an int8 model rounds smaller probabilities to zero
# The weight of letters against language. Alone, the letter model is less sure than it could be.
TRUST, STREAM_TRUST = 1.4, 0.9
# One writer's take of either is often another's of the other, however sure the model is.
LOOKALIKES = {"DP": 0.1, "XY": 0.06} | dict.fromkeys(["CO", "FI", "GO", "NW", "UV", "UW"], 0.03)


def checked_pause(pause: float) -> float:
    if not pause > 0:
        raise SclairError(f"--pause={pause:g} is no length of time; give seconds, as in 2.5")
    return pause


class WordDecoder:
    """Finds the spaces and corrects the words, from a lexicon, their context and the pauses.

    labels: `Recognizer.labels`. lexicon: a file with a word a line; English by default.
    pause: the seconds between two letters that always make a space.

    >>> letters = recognizer.recognize("export.zip").letters
    >>> [word.word for word in WordDecoder(recognizer.labels).decode(letters)]
    ['HELLO', 'WORLD']
    """

    def __init__(
        self,
        labels: Sequence[str],
        lexicon: str | os.PathLike[str] | None = None,
        *,
        pause: float = SPACE_SECONDS,
    ) -> None:
        self.labels, self.pause = tuple(labels), checked_pause(pause)
        self._lexicon = Lexicon(labels, lexicon)
        self._mistaken = np.eye(len(labels))
        for pair, chance in LOOKALIKES.items():
            if all(letter in labels for letter in pair):
                one, other = map(labels.index, pair)
                self._mistaken[one, other] = self._mistaken[other, one] = chance

    def decode(self, letters: Sequence[Letter]) -> tuple[Word, ...]:
        """All at once. A gesture such as "tick" is a word of its own."""
        transcript = self.begin()
        words = [word for letter in letters for word in transcript.add(letter)]
        return (*words, *transcript.finish())

    def begin(self) -> Transcript:
        """For letters as they arrive; it ends with the words that `decode` gives.

        >>> transcript = decoder.begin()
        >>> for letter in recognizer.push(time, acc, gyro):
        ...     final, open_to_change = transcript.add(letter), transcript.pending()
        """
        return Transcript(self._lexicon, self.pause, self._sign)

    def reads(self, letter: Letter) -> bool:
        """Whether it was read among these labels, as a digit in digit mode was not."""
        return letter.letter in self.labels and len(letter.probabilities) == len(self.labels)

    def _sign(self, letter: Letter, shown: bool) -> Sign:
        if len(letter.probabilities) != len(self._mistaken):
            raise SclairError("decode: these letters have other labels; pass Recognizer.labels")
        read = np.asarray(letter.probabilities, np.float64)
        fits = (STREAM_TRUST if letter.turning else TRUST) * np.log(
            np.minimum((read @ self._mistaken + FLOOR) / (read.max() + FLOOR), 1)
        )
        order = np.lexsort((-read, -fits))
        ranked = list(zip(order.tolist(), fits[order].tolist(), strict=True))
        extra = EXTRA * (1 + DOUBT * (1 - letter.confidence))
        # Squared, since a doubt that is spread over all labels is only the model's modesty.
        sure = math.log(letter.presence * read.max() ** 2 / (read @ read + FLOOR**2) + FLOOR)
        span, mark = Span(letter.start, letter.end, letter.turning), not letter.letter.isalpha()
        return Sign(ranked, letter.presence, extra, sure, span, shown, mark)

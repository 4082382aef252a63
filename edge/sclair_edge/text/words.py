"""Decodes letters into the likeliest words, or keeps them as read where that is likelier."""

import os
from collections.abc import Sequence

from sclair_edge.core.settings import LAPTOP
from sclair_edge.core.settings import SPACE_SECONDS as SPACE_SECONDS
from sclair_edge.errors import SclairError
from sclair_edge.result import Letter, Word
from sclair_edge.text.lexicon import open_lexicon
from sclair_edge.text.tokens import WordCollector, decoder_fields
from sclair_edge.text.transcript import Transcript
from sclair_edge.text.vocabulary import OwnWords, as_vocabulary, suggestions


def checked_pause(pause: float) -> float:
    if not pause > 0:
        raise SclairError(f"--pause={pause:g} is no length of time; give seconds, as in 2.5")
    return pause


class WordDecoder:
    """Finds the spaces and corrects the words, from a lexicon, their context and the pauses.

    labels: `Recognizer.labels`. lexicon: a file with a word a line; English by default.
    pause: the seconds between two letters that always make a space.
    vocabulary: a `Vocabulary` or its file, whose words add to the lexicon's.
    complete: in an `Editor`, the enter swipe in mid-word takes the first completion.

    Its `warnings` count the entries of either file that cannot be spelt.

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
        vocabulary: OwnWords = None,
        complete: bool = False,
    ) -> None:
        self.labels, self.pause = tuple(labels), checked_pause(pause)
        self._lexicon, self.complete = open_lexicon(labels, lexicon), complete
        self.vocabulary = own = as_vocabulary(vocabulary, self._lexicon)
        self.warnings = self._lexicon.warnings + (own.warnings if own else ())

    def decode(self, letters: Sequence[Letter]) -> tuple[Word, ...]:
        """All at once. A gesture such as "tick" is a word of its own."""
        transcript = self.begin()
        words = [word for letter in letters for word in transcript.add(letter)]
        return (*words, *transcript.finish())

    def begin(self) -> Transcript:
        """Start decoding letters as they arrive. The final words are those that `decode` gives.

        >>> transcript = decoder.begin()
        >>> for letter in recognizer.push(time, acc, gyro):
        ...     final, open_to_change = transcript.add(letter), transcript.pending()
        """
        config = decoder_fields(LAPTOP, self._lexicon, self.pause, self.complete)
        return Transcript(self.labels, config, WordCollector(), self.vocabulary)

    def suggest(self, text: str) -> list[str]:
        """As `suggest`, from this lexicon and vocabulary."""
        return suggestions(text, self._lexicon, self.vocabulary)

    def reads(self, letter: Letter) -> bool:
        """Whether the letter can be part of a word. A digit in digit mode cannot."""
        among = letter.letter in self.labels and len(letter.probabilities) == len(self.labels)
        return among and not "".join(self.labels).isdigit()

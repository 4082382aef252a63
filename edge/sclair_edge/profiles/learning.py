"""Learning a hand from ordinary writing: a word tells which letter each of its movements was."""

import os
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sclair_edge.errors import SclairError
from sclair_edge.models.model import is_stream_model
from sclair_edge.profiles.alignment import pairings
from sclair_edge.profiles.profile import (
    NO_LETTER,
    Profile,
    Takes,
    as_profile,
    fingerprint,
    model_for,
    output_sizes,
    scale_of,
)
from sclair_edge.result import Letter, Word
from sclair_edge.text.lexicon import LONGEST_WORD

# Chosen on band:validation.
CONFIDENT = 0.8  # of a word that nobody confirmed
PAIRED = 0.8  # the chance that a movement is that letter of the word
UNPAIRED = 0.1  # and that it is any, below which it is learnt as no letter
MOST_TAKES, MOST_NON_LETTERS = 20, 100  # of a letter, and of those; the oldest makes way
RULED_OUT = 0.01  # a word with more than half of its letters below this is another word
_LONGEST_PHRASE = 100  # letters; the chance of a longer alignment may be too small for a float


class Learner:
    """Adds the letters of written words to a copy of `profile`, whose enrolled takes all stay.

    profile: a `Profile` or its file; None begins a new one.
    model: the same as for the `Recognizer` that reads the words.

    >>> learner = Learner("me.profile")
    >>> for word in decoder.decode(recognizer.recognize("export.zip").letters):
    ...     learner.learn(word)
    >>> recognizer.use(learner.profile("x,y,z"))
    """

    def __init__(
        self,
        profile: Profile | str | os.PathLike[str] | None = None,
        model: str | os.PathLike[str] | None = None,
    ) -> None:
        start = None if profile is None else as_profile(profile)
        network = model_for(start, None if is_stream_model(model) else model)
        self._start = start or Profile(fingerprint(network), scale_of(network), "", {})
        self._labels, self._learnt = network.info.labels, dict(self._start.learnt)
        self._width = output_sizes(network)[0]

    def learn(self, word: Word, text: str | None = None) -> int:
        """Keep the movements of a final word as takes of its letters, and return how many.

        text: what the user chose or typed for it; without it, only a confident word counts.

        Learning a word again replaces what it taught. Digits and gestures are passed over, and
        only the latest 20 takes of a letter are kept.
        """
        if text is None and word.confidence < CONFIDENT:
            return 0
        self.unlearn(word)
        return self._learn(word, word.word if text is None else text, LONGEST_WORD)

    def learn_phrase(self, letters: Sequence[Letter], text: str) -> int:
        """The same for all the letters of a recording, whose whole text is known."""
        whole = Word(text, text, 0, 0, letters=tuple(letters))
        self.unlearn(whole)
        return self._learn(whole, text, _LONGEST_PHRASE)

    def _learn(self, word: Word, text: str, longest: int) -> int:
        seen, meant = self._movements(word), self._columns(text)
        if not seen or not 0 < len(meant) <= longest:
            return 0
        if any(len(one.embedding) != self._width for one in seen):
            raise SclairError(
                "learn: these letters lack this model's embeddings; "
                "read them with the same model and profile, and without firmware=True"
            )
        fits = np.array([one.probabilities[meant] for one in seen], np.float64)
        chances = pairings(fits, np.array([one.presence for one in seen]))
        # Either O of a lone movement in LOOK is an O.
        by_label = chances @ np.eye(len(self._labels))[meant]
        if len(meant) > 1 and np.sum(chances * (fits >= RULED_OUT)) < len(meant) / 2 - 0.25:
            return 0
        pairs = np.argwhere(by_label >= PAIRED)
        for at, column in pairs:
            self._add(self._labels[column], seen[at], MOST_TAKES)
        for at in np.flatnonzero(by_label.sum(axis=1) < UNPAIRED):
            self._add(NO_LETTER, seen[at], MOST_NON_LETTERS)
        return len(pairs)

    def unlearn(self, word: Word) -> None:
        """Forget what was learnt from the word, if anything, as when the user deletes it."""
        seen = (one for one in self._movements(word) if len(one.embedding) == self._width)
        theirs = {_take(one).embeddings.tobytes() for one in seen}
        for label, own in list(self._learnt.items()):
            kept = [row.tobytes() not in theirs for row in own.embeddings]
            self._learnt[label] = Takes(own.embeddings[kept], own.probabilities[kept])
            if not any(kept):
                del self._learnt[label]

    def profile(self, axes: str) -> Profile | None:
        """The profile with all that is learnt so far; None while it would have no take.

        axes: the mounting of the latest writing, such as `Recognizer.mounting.axes`.
        """
        if not self._start.takes and set(self._learnt) <= {NO_LETTER}:
            return None
        learnt = dict(sorted(self._learnt.items()))
        return replace(self._start, axes=axes, learnt=learnt, warnings=())

    def _movements(self, word: Word) -> list[Letter]:
        seen = (one for shown in word.letters for one in (*shown.faint, shown))
        return [one for one in seen if one.letter in self._labels]

    def _columns(self, text: str) -> list[int]:
        known = (one if one in self._labels else one.upper() for one in text)
        return [self._labels.index(one) for one in known if one in self._labels]

    def _add(self, label: str, letter: Letter, most: int) -> None:
        take = _take(letter)
        joined = self._learnt[label].followed_by(take) if label in self._learnt else take
        self._learnt[label] = Takes(*(rows[-most:] for rows in joined))


def count_learnt(profile: Profile | None) -> int:
    """Of its takes of letters that came from ordinary writing."""
    return sum(len(own.embeddings) for own in profile.learnt_letters.values()) if profile else 0


def with_learnt(profile: Profile, *sources: Profile) -> Profile:
    """With what the `sources`, which share its model, have learnt. The oldest source comes first.

    A take counts once, under its latest label, and the oldest make way as they do in `Learner`.
    """
    rows = {
        embedding.tobytes(): (label, embedding, probabilities)
        for source in sources
        for label, takes in source.learnt.items()
        for embedding, probabilities in zip(*takes, strict=True)
    }
    learnt = {}
    for label in sorted({row[0] for row in rows.values()}):
        most = MOST_NON_LETTERS if label == NO_LETTER else MOST_TAKES
        own = [row[1:] for row in rows.values() if row[0] == label][-most:]
        learnt[label] = Takes(*map(np.array, zip(*own, strict=True)))
    return replace(profile, learnt=learnt)


def _take(letter: Letter) -> Takes:
    read = letter.impersonal
    read = np.append(letter.probabilities, letter.presence) if read is None else read
    return Takes.of(letter.embedding[None], read[None])

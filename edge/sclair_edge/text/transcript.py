"""Words as their letters arrive: which are final, and which may yet change."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

from sclair_edge.result import Letter, Word
from sclair_edge.text.beam import Beam
from sclair_edge.text.lexicon import Lexicon
from sclair_edge.text.pauses import NEVER
from sclair_edge.text.readings import Reading, Sign, Spelt

# The share of the readings that makes a word final, without pauses at spaces and with them.
AGREEMENT = (0.985, 0.8)
MOST_OPEN = 3  # finished words that may wait for it
SURELY_WRITTEN = 0.97  # the presence of a letter that is kept, though it stands alone
ENOUGH_SEEN = 1.5  # or else, the summed presence of letters that stand alone
FORGETTING = 15.0  # seconds of rest after which a new sentence begins
_ALTERNATIVES = 3


class Transcript:
    """Made by `WordDecoder.begin`. It hands final words over and forgets them."""

    def __init__(
        self, lexicon: Lexicon, pause: float, sign_of: Callable[[Letter, bool], Sign]
    ) -> None:
        self._lexicon, self._sign_of = lexicon, sign_of
        self._beam = Beam(lexicon, pause)
        self._signs: dict[int, Letter] = {}
        self._shown: list[int] = []  # those of the signs that no final word has yet
        self._count, self._latest = 0, NEVER
        self._alone = True  # no word has been final in this sentence

    def add(self, letter: Letter) -> list[Word]:
        """Take the next letter, and return the words that it makes final."""
        if len(letter.letter) > 1:  # a gesture
            span = letter.start, letter.end, letter.confidence
            return [*self.finish(), Word(letter.letter, letter.letter, *span, letters=(letter,))]
        final = []
        letters = [*(own for own in letter.faint if len(own.letter) == 1), letter]
        signs = [self._sign_of(one, one is letter) for one in letters]
        self._beam.foresee(signs)
        for one, sign in zip(letters, signs, strict=True):
            if not self._beam.gap(self._latest, sign.span):
                final += self.finish()
            if self._count and one.start - self._latest.end >= FORGETTING:
                self.follow(())
            self._beam.add(self._count, sign)
            self._signs[self._count], self._latest = one, sign.span
            self._count += 1
        self._shown.append(self._count - 1)
        while word := self._agreed():
            final.append(word)
            self._alone = False
        return final

    def finish(self) -> list[Word]:
        """End the word in progress and return all that were not final. More letters may follow."""
        ended = self._ended()
        words = self._words(ended[0].words, ended, final=True)
        self._beam.readings = [ended[0]._replace(score=0.0, words=(), latest=NEVER)]
        self._signs, self._shown, self._alone = {}, [], self._alone and not words
        return words

    def follow(self, words: Sequence[str]) -> None:
        """After `finish`: take these for the words so far."""
        before, self._alone = self._lexicon.opening, not words
        for word in words[-2:]:
            before = self._lexicon.after(word, before)
        self._beam.readings = [one._replace(before=before) for one in self._beam.readings]

    def pending(self, writing: bool = False) -> list[Word]:
        """The words that are not final, as they read now.

        writing: the last may be unfinished, so it is left as it was read.
        """
        best = self._beam.readings[0]
        if not (writing and best.draft and best.draft.shown):
            ended = self._ended()
            return self._words(ended[0].words, ended, final=False)
        return self._words(_with_unfinished(best), self._beam.readings, final=False)

    def _ended(self) -> list[Reading]:
        ended = self._beam.ended()
        presences = [self._signs[at].presence for at in self._shown]
        seen = sum(one.presence for one in self._signs.values())
        if max(presences, default=0) >= SURELY_WRITTEN:
            ended = [one for one in ended if one.words]
        elif self._alone and seen < ENOUGH_SEEN:
            return [self._beam.readings[0]._replace(words=(), draft=None)]
        if ended or not self._shown:
            return ended or [self._beam.readings[0]._replace(draft=None)]
        # Every reading is in the middle of a word.
        best = self._beam.readings[0]
        words = _with_unfinished(best) or (Spelt("", self._shown[0], self._shown[-1]),)
        return [best._replace(words=words, draft=None)]

    def _agreed(self) -> Word | None:
        readings = self._beam.readings
        best = readings[0]
        if not best.words or not best.draft:
            return None
        agreeing = [one for one in readings if one.words[:1] == best.words[:1]]
        needed = AGREEMENT[0] + (AGREEMENT[1] - AGREEMENT[0]) * best.pausing**4
        if _share(agreeing, readings) < needed and len(best.words) <= MOST_OPEN:
            return None
        following = Spelt("", best.draft.first, best.draft.last)
        word = self._words((*best.words, following), readings, final=True)[0]
        taken = max(best.words[0].last, self._shown[len(word.letters) - 1])
        del self._shown[: len(word.letters)]
        self._signs = {at: one for at, one in self._signs.items() if at > taken}
        rest = (one._replace(words=one.words[1:]) for one in agreeing)
        self._beam.readings = [one for one in rest if _first_sign(one) > taken]
        return word

    def _words(self, spelt: Sequence[Spelt], readings: list[Reading], final: bool) -> list[Word]:
        """A shown letter that no word uses goes with the nearest one."""
        spans = [(self._signs[one.first].start, self._signs[one.last].end) for one in spelt]
        letters: list[list[Letter]] = [[] for _ in spelt]
        for number in self._shown if spelt else ():
            letter = self._signs[number]
            apart = [
                -math.inf
                if one.first <= number <= one.last
                else max(start - letter.end, letter.start - end)
                for one, (start, end) in zip(spelt, spans, strict=True)
            ]
            letters[apart.index(min(apart))].append(letter)
        words = []
        for one, own, (start, end) in zip(spelt, letters, spans, strict=True):
            raw = "".join(letter.letter for letter in own)
            rivals = _rivals(one, readings)
            confidence = rivals.pop(one.word, 0.0)
            others = tuple(sorted(rivals.items(), key=lambda rival: -rival[1])[:_ALTERNATIVES])
            span = min([start, *(at.start for at in own)]), max([end, *(at.end for at in own)])
            words.append(Word(one.word or raw, raw, *span, confidence, others, final, tuple(own)))
        return words


def _with_unfinished(reading: Reading) -> tuple[Spelt, ...]:
    """Its words, and then a blank one for the draft, which is left as it was read."""
    draft = reading.draft
    return reading.words + ((Spelt("", draft.first, draft.last),) if draft and draft.shown else ())


def _first_sign(reading: Reading) -> float:
    first = reading.words[0] if reading.words else reading.draft
    return first.first if first else math.inf


def _share(some: list[Reading], readings: list[Reading]) -> float:
    def weight(group: list[Reading]) -> float:
        return sum(math.exp(one.score - readings[0].score) for one in group)

    return weight(some) / weight(readings)


def _rivals(spelt: Spelt, readings: list[Reading]) -> dict[str, float]:
    """What each reading has in this word's place, and their shares."""
    weights: dict[str, float] = defaultdict(float)
    for one in readings:
        there = (own for own in one.words if own.first <= spelt.last and own.last >= spelt.first)
        weights[" ".join(own.word for own in there)] += math.exp(one.score - readings[0].score)
    total = sum(weights.values())
    return {words: weight / total for words, weight in weights.items() if words}

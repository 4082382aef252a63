"""A beam search for the words that explain a run of possible letters.

A score is the logarithm of the chance that these words were meant and gave what was read. While a
word is unfinished, the share of all words that begin so stands in for its own chance.
"""

import heapq
import math
from collections import deque
from collections.abc import Iterator
from operator import itemgetter

from sclair_edge.text.lexicon import LONGEST_WORD, Lexicon
from sclair_edge.text.pauses import NEVER, PAUSING, Gap, Pace, Span
from sclair_edge.text.readings import Best, Draft, Reading, Sign, Spelt
from sclair_edge.text.slips import BOLDEST, Loss, crossing, left_out

# Chosen on band:validation.
OPENINGS = 8  # readings that may begin a new word at a letter
UNLISTED, CAUTION = -2.0, 0.9  # for a word outside the lexicon, and for each of its letters
NAME_LENGTH = 7  # letters that get that; a longer one is more likely words run together
CLARITY = 1.8  # how much such a word needs sure letters
AGAIN = -2.5  # for an unlisted word that repeats the one before
UNSHOWN = -2.0  # for each letter by which a word's faint and lost ones outnumber the shown
FRAGMENT = -6.0  # for a letter that lies within the next one
_CONTEXT_GAIN = 4.0  # what context seldom adds to a word; one that needs more is not looked up
_SPACE, _NO_GAP = Gap(1.0, 1.0), Gap(1.0, 0.0)


class Beam:
    """readings: best first. pause: the seconds of rest that always make a space."""

    def __init__(self, lexicon: Lexicon, pause: float) -> None:
        self._lexicon, self._pause, self._pace = lexicon, pause, Pace()
        self.readings = [Reading(0.0, (), None, lexicon.opening, NEVER, PAUSING[1])]
        self._shown: deque[tuple[int, Sign]] = deque(maxlen=LONGEST_WORD)
        self._recent: deque[tuple[int, Span]] = deque(maxlen=4)
        self._marked = False  # the word in progress has a mark

    def gap(self, one: Span, other: Span) -> Gap | None:
        """None for a rest that always makes a space."""
        if one.start == other.start:  # read one by one, each on its own clock, they spell a word
            return _NO_GAP
        gap = self._pace.judge(one, other)
        return gap if gap.rest < self._pause else None

    def foresee(self, signs: list[Sign]) -> None:
        """Before a shown letter is added, with the faint ones that lead up to it."""
        if earlier := ([self._shown[-1][1]] if self._shown else signs[-2:-1]):
            self._pace.foresee(earlier[0].span, signs[-1].span)

    def add(self, number: int, sign: Sign) -> None:
        last = self._shown[-1][1].span if self._shown else NEVER
        gap, span = self.gap(last, sign.span), sign.span
        joined = gap is not None and gap.move > gap.pause
        if sign.mark or (self._marked and joined):
            if sign.shown:
                self.readings, self._marked = [self._as_read(number, sign, joined)], True
        else:
            self._search(number, sign)
            self._marked &= not sign.shown
        if sign.shown:
            self._shown.append((number, sign))
            if last is not NEVER and span.start >= last.end:
                self._pace.add(last, span)

    def ended(self) -> list[Reading]:
        """The readings as they would be if the last word ended here, best first."""
        ended = (
            own
            for one in self.readings
            for own in self._closed(one, crossing(_SPACE, one.latest, 1)[1], -math.inf)
        )
        return sorted(ended, key=itemgetter(0), reverse=True)

    def _as_read(self, number: int, sign: Sign, joined: bool) -> Reading:
        """The best reading, with its last word left uncorrected."""
        one, first = self.readings[0], number
        if joined and one.draft and number - one.draft.first < LONGEST_WORD:
            first = one.draft.first
        else:
            one = next(iter(self.ended()), one)
        signs = [*(own for at, own in self._shown if at >= first), sign]
        labels = tuple(own.fits[0][0] for own in signs)
        return one._replace(
            draft=Draft(None, labels, first, number, shown=len(labels)), latest=sign.span
        )

    def _search(self, number: int, sign: Sign) -> None:
        span, fluency = sign.span, self._pace.fluency
        gaps = {own: self.gap(own, span) for own in {one.latest for one in self.readings}}
        crossings = {own: crossing(gap or _SPACE, own, fluency) for own, gap in gaps.items()}
        # Both cannot be letters, as when the first strokes of an E were shown as an L.
        inside = {at for at, own in self._recent if own.start != span.start < sum(own[:2]) / 2}
        self._recent.append((number, span))
        best, absent, ways, spaced = Best(), left_out(sign, fluency), [], []
        for one in self.readings:
            gap, (empty, loss) = gaps[one.latest], crossings[one.latest]
            across = empty + FRAGMENT * bool(one.draft and one.draft.last in inside)
            ways.append((one, gap, across, loss))
            if one.draft and gap:
                if not one.latest.turning:  # then a lost letter looks like a pause
                    loss = loss._replace(score=loss.score - gap.within)
                score = one.score + across + gap.within
                self._extend(best, one, score, one.draft, number, sign, loss)
            # A shown letter that is left out still took its time, which is then no pause.
            score, latest = (one.score + empty, span) if sign.shown else (one.score, one.latest)
            best.offer(Reading(score + absent, *one[1:4], latest, one.pausing))
        for one, gap, across, loss in ways:
            if gap is not _NO_GAP or not one.draft:
                score, pausing = (gap or _SPACE).space(one.pausing)
                closed = self._closed(one, loss, best.least - score - across - sign.there)
                spaced += [(own.score + score + across, own, pausing, loss) for own in closed]
        openings = [Draft(root, (), number, number) for root in (self._lexicon.tree.root, None)]
        for score, one, pausing, loss in heapq.nlargest(OPENINGS, spaced, itemgetter(0)):
            for draft in openings:
                self._extend(best, one._replace(pausing=pausing), score, draft, number, sign, loss)
        self.readings = best.in_order()

    def _extend(
        self,
        best: Best,
        one: Reading,
        score: float,
        draft: Draft,
        number: int,
        sign: Sign,
        loss: Loss,
    ) -> None:
        """Offer it with the sign as the draft's next letter, or as the one after a lost one."""
        score, shown = score + sign.there, draft.shown + sign.shown
        if draft.prefix is None:
            if score > best.least and len(draft.labels) < LONGEST_WORD:
                labels, score = (*draft.labels, sign.fits[0][0]), score + CLARITY * sign.sure
                score += self._unlisted(labels, one) - self._unlisted(draft.labels, one)
                longer = Draft(None, labels, draft.first, number, 0.0, shown)
                best.offer(Reading(score, one.words, longer, one.before, sign.span, one.pausing))
            return
        ways = [(draft.prefix.next, score, draft.cost, draft.shortest)]
        if score + loss.score > best.least and loss.allowed(draft):
            cost, shortest = draft.cost - min(loss.score, 0), draft.shortest + loss.letters
            ways.append((draft.prefix.next_but_one, score + loss.score, cost, shortest))
        for following, start, cost, shortest in ways:
            for label, fit in sign.fits:
                if start + fit <= best.least or cost - fit >= BOLDEST:
                    break
                for prefix in following.get(label, ()):
                    total = start + fit + prefix.mass - draft.prefix.mass
                    if total <= best.least:
                        break
                    longer = Draft(prefix, (), draft.first, number, cost - fit, shown, shortest)
                    best.offer(
                        Reading(total, one.words, longer, one.before, sign.span, one.pausing)
                    )

    def _unlisted(self, labels: tuple[int, ...], one: Reading, whole: bool = False) -> float:
        if not labels:
            return 0.0
        score = (
            UNLISTED
            + CAUTION * min(len(labels), NAME_LENGTH)
            + self._lexicon.log_chance_unlisted(labels, whole)
        )
        spelling, last = self._lexicon.spelling(labels), one.before[0]
        again = last == spelling if whole else last.startswith(spelling)
        return max(score, AGAIN) if again else score

    def _closed(self, one: Reading, loss: Loss, least: float) -> Iterator[Reading]:
        """With the draft as a whole word, in the ways that may score above `least`."""
        draft, lexicon = one.draft, self._lexicon
        if draft is None:
            yield one
            return
        if not draft.shown or one.score + _CONTEXT_GAIN < least:
            return
        if draft.prefix is None:
            change = self._unlisted(draft.labels, one, True) - self._unlisted(draft.labels, one)
            words = [(lexicon.spelling(draft.labels), one.score + change)]
        else:
            prefix, ends = draft.prefix, []
            score = one.score - prefix.mass + UNSHOWN * max(prefix.length - 2 * draft.shown, 0)
            if prefix.length >= draft.shortest:
                ends.append((score, prefix.words))
            if loss.allowed(draft) and prefix.length + 1 >= draft.shortest + loss.letters:
                ends.append((score + loss.score, prefix.words_but_one))
            words = [
                (word, start + lexicon.log_chance(word, share, one.before))
                for start, own in ends
                for word, share in own
                if start + math.log(share) + _CONTEXT_GAIN > least
            ]
        for word, total in words:
            spelt = (*one.words, Spelt(word, draft.first, draft.last))
            before = lexicon.after(word, one.before)
            yield Reading(total, spelt, None, before, one.latest, one.pausing)

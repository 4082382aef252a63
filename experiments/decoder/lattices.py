"""Fitting the decoder's three models of a lattice: confusions, what is a letter, and gaps."""

import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from string import ascii_uppercase
from typing import Any, NamedTuple

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from sklearn.neural_network import MLPClassifier

from experiments.decoder import material
from experiments.fluent.splicing import Written
from sclair_edge import Letter
from sclair_edge.core import array_of, ffi, lib
from sclair_edge.text.tokens import token_of

_CONFUSIONS = 12
_DROPPED = 0.03  # of the letters are taken out, since too few are lost to learn from
_LONGEST_GAP = 15.0  # seconds; SILENCE_SECONDS of the core


class Lattice(NamedTuple):
    """meant: the words. written: their marks, if there are any. writer: who wrote them.

    spaced: whether wrong spaces count as errors.
    """

    meant: str
    letters: Sequence[Letter]
    written: Written | None = None
    writer: int = -1
    spaced: bool = True


class _Slot(NamedTuple):
    """place: among the true letters, or halfway between two if it is none of them."""

    letter: Letter
    shown: bool
    place: float

    @property
    def true(self) -> bool:
        return self.place % 1 == 0


def _slots(letters: Sequence[Letter], spans: np.ndarray) -> list[_Slot]:
    every = [(one, one is letter) for letter in letters for one in (*letter.faint, letter)]
    if not every:
        return []
    own = np.array([(one.start, one.end) for one, _ in every])
    places = np.searchsorted(spans.mean(axis=1), own.mean(axis=1)) - 0.5
    shared = material.overlaps(own, spans)
    scores = np.where(shared > 0.3, shared + [[shown] for _, shown in every], 0)
    for true, best in enumerate(scores.argmax(axis=0)):
        if scores[best, true] and shared[best].argmax() == true:
            places[best] = true
    return [_Slot(*one, place) for one, place in zip(every, places.tolist(), strict=True)]


def _gap(one: Letter, other: Letter) -> Any:
    spans = (lib.sclair_span_of(token_of(letter)[0]) for letter in (one, other))
    return lib.sclair_gap_between(*(ffi.new("sclair_span *", span) for span in spans))


def _with_paces(slots: list[_Slot]) -> list[tuple[_Slot, Any]]:
    """Each with what the decoder knows of the writer's pace when it gets there."""
    pace, paced, shown = ffi.new("sclair_pace *"), list[tuple[_Slot, Any]](), None
    for at, slot in enumerate(slots):
        if slot.shown:
            pace = ffi.new("sclair_pace *", pace[0])
            if shown and (gap := _gap(shown, slot.letter)).seconds < _LONGEST_GAP:
                lib.sclair_pace_add(pace, gap)
            paced += [(one, pace) for one in slots[len(paced) : at + 1]]
            shown = slot.letter
    return paced


def _gap_class(one: _Slot, other: _Slot, written: Written) -> int:
    if not one.true and other.true:
        start, end = written.spans[int(other.place)]
        if start < (one.letter.start + one.letter.end) / 2 < end:
            return int(lib.GAP_FRAGMENT)
    firsts = np.cumsum([len(word) for word in written.text.split()[:-1]], dtype=int)
    spaces = (written.spans[firsts - 1, 1] + written.spans[firsts, 0]) / 2
    middles = [(slot.letter.start + slot.letter.end) / 2 for slot in (one, other)]
    space = ((middles[0] < spaces) & (spaces < middles[1])).any()
    return int(space + 2 * (np.ceil(other.place) - np.floor(one.place) > 1))


def _gap_examples(rng: np.random.Generator, lattice: Lattice) -> Iterator[tuple[np.ndarray, int]]:
    """Between the slots that the right hypothesis takes or is shown, and across faint ones."""
    assert lattice.written
    slots = _slots(lattice.letters, lattice.written.spans)
    paced = _with_paces([one for one in slots if rng.random() > _DROPPED])
    right = [(slot, pace) for slot, pace in paced if slot.shown or slot.true]
    pairs = [*pairwise(right)]
    pairs += [
        (right[at - 1], right[at + 1]) for at in range(1, len(right) - 1) if not right[at][0].shown
    ]
    for (one, _), (other, pace) in pairs:
        inputs = ffi.new("float[]", lib.SCLAIR_GAP_INPUTS)
        lib.sclair_gap_inputs(pace, _gap(one.letter, other.letter), inputs)
        yield array_of(inputs, len(inputs)), _gap_class(one, other, lattice.written)


def gap_weights(lattices: Sequence[Lattice]) -> np.ndarray:
    rng = np.random.default_rng(material.SEED)
    examples = [
        one for lattice in lattices if lattice.written for one in _gap_examples(rng, lattice)
    ]
    inputs, classes = map(np.array, zip(*examples, strict=True))
    networks = [
        MLPClassifier(
            (lib.SCLAIR_GAP_UNITS,), solver="lbfgs", alpha=3, max_iter=300, random_state=seed
        )
        for seed in range(2)
    ]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        best = min(
            (one.fit(inputs.astype(float), classes) for one in networks), key=lambda one: one.loss_
        )
    assert len(best.classes_) == lib.SCLAIR_GAP_CLASSES, "some kind of gap never occurred"
    layers = zip(best.coefs_, best.intercepts_, strict=True)
    return np.concatenate([np.vstack(layer).T.ravel() for layer in layers])


def written_weights(lattices: Sequence[Lattice]) -> np.ndarray:
    rows, truth = [], []
    for lattice in (one for one in lattices if one.written):
        assert lattice.written
        for slot, pace in _with_paces(_slots(lattice.letters, lattice.written.spans)):
            inputs = ffi.new("float[]", lib.WRITTEN_INPUTS)
            lib.sclair_written_inputs(token_of(slot.letter)[0], slot.shown, pace, inputs)
            rows.append(array_of(inputs, len(inputs)))
            truth.append(slot.true)
    return np.asarray(
        LogisticRegression(fit_intercept=False, max_iter=500).fit(rows, truth).coef_[0]
    )


def confusions(lattices: Sequence[Lattice]) -> dict[str, Any]:
    """The pairs that most often lend each other more than the probabilities say.

    One writer's habit is no confusion, so the writer with the most of each pair is left out.
    """
    missed: dict[int, np.ndarray] = defaultdict(lambda: np.zeros((26, 26)))
    seen = np.zeros(26)
    for _, letters, written, writer, _ in lattices:
        text = written.text.replace(" ", "") if written else ""
        for slot in _slots(letters, written.spans) if written else ():
            if slot.true and slot.shown:
                true, read = ascii_uppercase.index(text[int(slot.place)]), slot.letter.probabilities
                missed[writer][true] += read * (read[true] < 0.05)
                seen[true] += 1
    shares = np.array([*missed.values()]) / np.maximum(seen, 100)[:, None]
    shares += shares.transpose(0, 2, 1)
    lent = np.triu(shares.sum(axis=0) - shares.max(axis=0), 1)
    pairs = np.column_stack(np.unravel_index(np.argsort(-lent, None)[:_CONFUSIONS], lent.shape))
    confused = "".join(ascii_uppercase[at] for at in pairs.ravel())
    return {"confused": confused, "confusion": lent[pairs[:, 0], pairs[:, 1]]}


def without_turning(lattice: Lattice) -> Lattice:
    """As a program would give letters of its own: with no turning, and none that are faint."""
    plain = [replace(one, turning=None, faint=(), _since_rest_us=0) for one in lattice.letters]
    return lattice._replace(letters=plain)

"""What the compact encoder is shown: simulated, real and loosely cut letters, then non-letters."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import chain
from string import ascii_uppercase

import numpy as np

from sclair_edge.features.arm import arm_features, pad
from sclair_edge.stream.symbols import DIGITS
from sclair_tf.data import Letters
from sclair_tf.data._pen import PenLetter
from sclair_tf.simulation.crowd import crowd, pen_crowd
from sclair_tf.training import distractors
from sclair_tf.training.augment import augmented_features, backwards
from sclair_tf.training.loop import Batch, shuffled
from sclair_tf.training.recipe import Recipe

# For each neat letter of a batch, this many loosely cut ones and this many that are none.
LOOSE_SHARE = 0.15
NON_LETTER_SHARE = 0.35
NO_LETTER = NO_HABIT = -1
_LONE_STROKE = ascii_uppercase.index("I")  # from its end, it is a return movement
_POOL_EPOCHS = 4  # how many epochs' worth of distractors and simulated letters to make
_FEWEST_BATCHES = 20  # an epoch; a small set is gone through several times


@dataclass(frozen=True)
class _Group:
    """reversible: for each, whether it is still its letter when drawn from the end."""

    signals: Sequence[np.ndarray]
    labels: np.ndarray
    per_batch: int
    reversible: np.ndarray

    def drawn(self, rng: np.random.Generator) -> np.ndarray:
        return rng.integers(len(self.labels), size=self.per_batch)


class Batches:
    """Called with a generator, gives one epoch of (features, labels, habits).

    steps: batches an epoch. lettered: how many rows at the head of a batch are letters.
    neat: the rows of real letters as they were cut, which follow the simulated ones.
    habits: how many pairs of a writer and a label there are. A batch numbers its neat rows so.
    """

    def __init__(
        self,
        letters: Letters,
        recipe: Recipe,
        background: Sequence[np.ndarray],
        pen: Sequence[PenLetter] = (),
    ) -> None:
        size = min(recipe.batch, len(letters))
        pool = min(_POOL_EPOCHS, recipe.epochs) * max(len(letters), 100)
        # Labels such as L, R, U and D may be swipes: only a whole alphabet is taken for capitals.
        capitals = letters.labels == tuple(ascii_uppercase)
        # A letter that was cut off has no end to begin at.
        reversible = capitals & (letters.y != _LONE_STROKE) & letters.recovered
        signals = [letters.signal(row) for row in range(len(letters))]
        self._recipe, self._neat = recipe, _Group(signals, letters.y, size, reversible)
        drawable = capitals or {*DIGITS} <= {*letters.labels} <= {*DIGITS, *ascii_uppercase}
        self._desk = recipe.desk * drawable
        simulated = _simulated(recipe, "".join(letters.labels), pool, size, pen) if drawable else []
        others = _distractors(letters, recipe, background, pool, size) if recipe.rejection else []
        self._groups = [*simulated, self._neat, *others]

        pairs = np.unique(letters.writers, return_inverse=True)[1] * len(letters.labels) + letters.y
        found, self._habit_of = np.unique(pairs, return_inverse=True)
        self._passes = math.ceil(_FEWEST_BATCHES / (len(letters) // size))
        first = sum(group.per_batch for group in simulated)
        self.habits, self.neat = len(found), slice(first, first + size)
        self.steps = self._passes * (len(letters) // size)
        self.lettered = first + size + sum(group.per_batch for group in others[:1])

    def __call__(self, rng: np.random.Generator) -> Iterator[Batch]:
        neat = self._neat
        passes = [shuffled(rng, len(neat.labels), neat.per_batch) for _ in range(self._passes)]
        # One worker keeps the draws in order, and makes the next batch while this one trains.
        with ThreadPoolExecutor(1) as worker:
            coming = (worker.submit(self._batch, rng, rows) for rows in chain(*passes))
            current = next(coming)
            for following in coming:
                yield current.result()
                current = following
            yield current.result()

    def _batch(self, rng: np.random.Generator, neat_rows: np.ndarray) -> Batch:
        picked = [
            (group, neat_rows if group is self._neat else group.drawn(rng))
            for group in self._groups
        ]
        signals = [group.signals[row] for group, rows in picked for row in rows]
        labels = np.concatenate([group.labels[rows] for group, rows in picked]).astype(np.int32)
        reversible = np.concatenate([group.reversible[rows] for group, rows in picked])
        turned = reversible & (rng.random(len(labels)) < self._recipe.backwards)
        for row in np.flatnonzero(turned):
            signals[row] = backwards(signals[row])
        habits = np.where(turned[self.neat], NO_HABIT, self._habit_of[neat_rows])
        make = (
            partial(augmented_features, rng, desk=self._desk)
            if self._recipe.augmentation
            else arm_features
        )
        return make(*pad(signals)), labels, habits


def _simulated(
    recipe: Recipe, alphabet: str, pool: int, size: int, pen: Sequence[PenLetter]
) -> list[_Group]:
    """From the simulator's own forms, and from real people's on a tablet."""
    sources = (crowd, recipe.simulated), (partial(pen_crowd, pen=pen), recipe.pen * bool(pen))
    groups = []
    for source, share in sources:
        if per_batch := round(size * share):
            signals, labels = source(math.ceil(pool * share), recipe.seed, alphabet)
            reversible = (labels != _LONE_STROKE) & alphabet.isalpha()
            groups.append(_Group(signals, labels, per_batch, reversible))
    return groups


def _distractors(
    letters: Letters, recipe: Recipe, background: Sequence[np.ndarray], pool: int, size: int
) -> list[_Group]:
    """Loosely cut letters, and non-letters."""
    rng = np.random.default_rng(recipe.seed)
    loose, labels = distractors.loose_letters(rng, letters, round(pool * LOOSE_SHARE))
    none = distractors.non_letters(rng, letters, background, round(pool * NON_LETTER_SHARE))
    no_labels, per_batch = np.full(len(none), NO_LETTER), max(round(size * NON_LETTER_SHARE), 1)
    return [
        _Group(loose, labels, round(size * LOOSE_SHARE), np.zeros(len(loose), bool)),
        _Group(none, no_labels, per_batch, np.zeros(len(none), bool)),
    ]

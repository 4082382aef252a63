"""Everything that the simulated streams are joined from, and who may write with whom."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from string import ascii_lowercase, ascii_uppercase

import numpy as np
from tqdm import tqdm

from sclair_edge.features.arm import PAPER_LENGTH
from sclair_edge.motion.resample import RATE
from sclair_edge.stream.symbols import COMMANDS, DIGITS
from sclair_tf._progress import progress_bar
from sclair_tf.data import Letters
from sclair_tf.data._pen import PenLetter
from sclair_tf.data.paths import PATH_RATE, WordPath
from sclair_tf.simulation import arm, crowd
from sclair_tf.simulation._pen import air_path
from sclair_tf.streams import glyphs
from sclair_tf.streams.commands import command_glyphs
from sclair_tf.streams.glyphs import LABELS, SYMBOLS, Bank, Glyph

REST, PLAIN_MOVE, SWERVE = range(3)  # the first glyphs of the bank
RECORDED, TRACED, SIMULATED, SIMULATED_DIGITS, RECORDED_DIGITS = range(5)
PEN_DIGITS, PEN_CAPITALS, PEN_SMALL, PEN_EITHER_CASE = range(5, 9)
NUMERIC = SIMULATED_DIGITS, RECORDED_DIGITS, PEN_DIGITS
_PEN_VARIANTS = 8  # paths in the air for each take
_PATH_UNIT = 0.04  # metres for the standard deviation of a word's height
_PATH_SLACK = 0.35
_MOST_STROKES = 20_000


@dataclass(frozen=True, eq=False)
class Repertoire:
    """kinds: for each kind of writing, the first glyph and how many there are.

    writers: the same for each glyph's own writer. strokes, commands: for real moves and gestures.
    """

    bank: Bank
    kinds: np.ndarray
    writers: np.ndarray
    strokes: tuple[int, int]
    commands: tuple[int, int]
    labels: tuple[str, ...] = LABELS

    @classmethod
    def of(
        cls,
        takes: Letters,
        paths: Sequence[WordPath],
        simulated: int,
        seed: int,
        numbers: int = 0,
        pen: Sequence[PenLetter] = (),
        labels: tuple[str, ...] = LABELS,
    ) -> "Repertoire":
        """takes: of the labels, and any digits and commands.

        simulated, numbers: how many runs of letters and digits.
        `paths`, `simulated` and `pen` are of A to Z, so other labels take none of them.
        """
        rng = np.random.default_rng(seed)
        letters = takes.of_labels(labels).relabelled(labels)
        digits, gestures = (
            takes.of_labels([name for name in names if name not in labels]).relabelled(SYMBOLS)
            for names in (DIGITS, COMMANDS)
        )
        # The published sets cut slow letters off, and an E without its end is an F.
        letters = letters[letters.recovered | (letters.lengths < PAPER_LENGTH)]
        rows = np.argsort(letters.writers, kind="stable")
        recorded = [glyphs.from_signal(letters.signal(i), letters.y[i]) for i in _shown(rows)]
        paths = sorted(paths, key=lambda path: path.writer)
        kinds = [recorded, _traced(paths), _simulated(rng, simulated, ascii_uppercase)]
        kinds.append(_simulated(rng, numbers, DIGITS))
        kinds.append([glyphs.from_signal(digits.signal(i), y) for i, y in enumerate(digits.y)])
        pen = sorted([*pen] * _PEN_VARIANTS, key=lambda take: take.writer)
        alphabets = DIGITS, ascii_uppercase, ascii_lowercase
        penned = [[take for take in pen if take.label in alphabet] for alphabet in alphabets]
        kinds += [[_penned(rng, take) for take in own] for own in penned]
        sources = rng.permutation(len(recorded))[: _MOST_STROKES // 2]
        moves = [stroke for row in sources for stroke in glyphs.strokes(recorded[row])]
        commands = command_glyphs(rng, gestures)
        for others in (*kinds[1:], commands):
            others[:] = [_after(labels, glyph) for glyph in others]
        done = arm.minimum_jerk(round(RATE))
        own = [
            Glyph(
                np.outer(np.gradient(path) * RATE, np.ones(6)).astype(np.float32),
                [],
                np.empty((0, 2)),
            )
            for path in (0 * done, done, np.sin(np.pi * done))
        ]
        names = [
            *["-"] * len(own),
            *letters.writers[rows],
            *(f"path {path.writer}" for path in paths),
            *["simulated"] * simulated,
            *["simulated digits"] * numbers,
            *["recorded digits"] * len(digits),
            *(f"pen {at} {take.writer}" for at, own in enumerate(penned) for take in own),
        ]
        _, first, which, count = np.unique(names, True, True, True)
        counts = np.array([len(kind) for kind in kinds])
        pools = np.column_stack([len(own) + np.cumsum(counts) - counts, counts])
        either_case = pools[PEN_CAPITALS, 0], counts[PEN_CAPITALS] + counts[PEN_SMALL]
        return cls(
            Bank.of([*own, *chain(*kinds), *commands, *moves]),
            np.vstack([pools, either_case]),
            np.column_stack([first, count])[which],
            (len(names) + len(commands), len(moves)) if moves else (PLAIN_MOVE, 1),
            (len(names), len(commands)),
            labels,
        )


def _after(labels: Sequence[str], glyph: Glyph) -> Glyph:
    return glyph._replace(letters=[at + len(labels) - len(LABELS) for at in glyph.letters])


def _shown(rows: np.ndarray) -> tqdm:
    return progress_bar(rows, "preparing", unit="letter", delay=1, leave=False)


def _penned(rng: np.random.Generator, take: PenLetter) -> Glyph:
    path, span = air_path(rng, take)
    return glyphs.from_path(path, [SYMBOLS.index(take.label.upper())], span[None])


def _traced(paths: Sequence[WordPath]) -> list[Glyph]:
    """The source marks no letters, so each gets its usual share of the word's time."""
    if not paths:
        return []
    labels = ascii_uppercase
    spelt = [[labels.index(letter) for letter in path.word] for path in paths]
    counts = np.array([np.bincount(word, minlength=len(labels)) for word in spelt])
    lengths = np.array([len(path.points) for path in paths], float)
    writers = np.unique([path.writer for path in paths], return_inverse=True)[1]
    paces = (np.bincount(writers, lengths) / np.bincount(writers, counts.sum(axis=1)))[writers]
    beyond = lengths / paces - counts.sum(axis=1)
    usual = 1 + np.linalg.solve(counts.T @ counts + np.eye(len(labels)), counts.T @ beyond)
    made = []
    for path, word in zip(paths, spelt, strict=True):
        old = np.arange(len(path.points))
        new = np.arange(0, old[-1], PATH_RATE / RATE)
        points = np.column_stack([np.interp(new, old, axis) for axis in path.points.T])
        edges = np.cumsum([0, *usual[word]]) / usual[word].sum() * len(points)
        spans = np.column_stack([edges[:-1], edges[1:]])
        made.append(glyphs.from_path(points * _PATH_UNIT, word, spans, _PATH_SLACK))
    return made


def _simulated(rng: np.random.Generator, count: int, alphabet: Sequence[str]) -> list[Glyph]:
    """Runs of letters in which the moves between letters are drawn just as the strokes are."""
    made = []
    for _ in _shown(np.arange(count)):
        word = [alphabet[at] for at in rng.integers(len(alphabet), size=rng.integers(1, 4))]
        path, spans = crowd.flowing(rng, word)
        made.append(glyphs.from_path(path, [*map(SYMBOLS.index, word)], spans))
    return made

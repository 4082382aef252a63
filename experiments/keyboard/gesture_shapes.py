"""Simulated people who draw shapes that begin like a letter, or hold one, among real letters."""

from collections.abc import Iterator

import numpy as np

from experiments.fluent.splicing import MANNERS, Manner, as_recording, splice, takes_of
from experiments.keyboard.gesture_streams import Named, Person
from experiments.runner.store import letters_of
from experiments.shipped.sentences import SENTENCES
from experiments.shipped.stream_scores import PAUSES
from sclair_edge.motion import geometry
from sclair_edge.motion.resample import RATE
from sclair_tf.simulation import arm

TAUGHT, _TESTED, _SENTENCES = 3, 3, 3
_REST = 30  # samples on either side of a take


def _corners(*points: tuple[float, float]) -> list[np.ndarray]:
    return [np.array(points[at : at + 2]) for at in range(len(points) - 1)]


def _curve(turns: float, radii: tuple[float, float]) -> np.ndarray:
    angles = np.linspace(0, 2 * np.pi * turns, 90)
    return np.linspace(*radii, 90)[:, None] * np.column_stack([np.sin(angles), np.cos(angles)])


def _heart() -> list[np.ndarray]:
    t = np.linspace(0, 2 * np.pi, 81)
    up = 13 * np.cos(t) - 5 * np.cos(2 * t) - 2 * np.cos(3 * t) - np.cos(4 * t)
    points = np.column_stack([-16 * np.sin(t) ** 3, up]) / 30
    return [points[:41], points[40:]]


# Right and up, in a letter's height. The hand stops between two strokes.
SHAPES = {
    "star": _corners((0.2, 0), (0.5, 1), (0.8, 0), (0, 0.62), (1, 0.62), (0.2, 0)),
    "heart": _heart(),
    "spiral": [_curve(-2.25, (0.55, 0.1))],
    "tick": _corners((0, 0.35), (0.25, 0), (1, 1)),
    "box": _corners((0, 1), (0, 0), (0.9, 0), (0.9, 1), (0, 1)),
    "zigzag": _corners((0, 1), (0.8, 1), (0, 0.5), (0.8, 0.5), (0, 0), (0.8, 0)),
}


def drawn(rng: np.random.Generator, strokes: list[np.ndarray], habit: np.ndarray) -> np.ndarray:
    """One take, (n, 6) at 62 Hz. habit: a person's height in metres, pace and elevation."""
    height, pace, elevation = habit * np.exp(rng.normal(0, [0.12, 0.12, 0.1]))
    slant, waves = np.eye(2) + rng.normal(0, 0.07, (2, 2)), rng.normal(0, 0.025, (4, 2))
    lengths = [geometry.norm(np.diff(stroke, axis=0)).sum() for stroke in strokes]
    seconds = (0.17 + 0.26 * np.array(lengths)) / pace * np.exp(rng.normal(0, 0.1, len(strokes)))
    pen = np.vstack([*map(arm.traced, strokes, np.rint(seconds * RATE).astype(int))])
    pen = pen + np.cos(np.outer(np.linspace(0, np.pi, len(pen)), np.arange(1, 5))) @ waves
    pen = np.pad((pen - pen.mean(axis=0)) @ slant, ((_REST + 4,) * 2, (0, 0)), "edge")
    window = np.hanning(9) / np.hanning(9).sum()
    pen = np.column_stack([np.convolve(axis, window, "valid") for axis in pen.T])
    pointing = np.array([np.cos(elevation), 0, np.sin(elevation)])
    offset = height * pen @ geometry.writer_basis(pointing, arm.UP)[1:]
    direction = geometry.unit(arm.FOREARM * pointing + offset * 2 / 3)
    samples = arm.sense(arm.orientation_of(direction), arm.FOREARM * direction + offset / 3, RATE)
    return np.asarray(samples + arm.tremor(rng, len(samples), RATE, 1.5))


def people(group: str, seed: int) -> Iterator[Person]:
    """One for each band writer of the group, whose letters the shapes stand among."""
    band = letters_of(f"band:{group}")
    for number, writer in enumerate(band.writer_names):
        rng = np.random.default_rng([seed, number, len(group)])
        yield _person(rng, takes_of(band.of_writers([writer])), SENTENCES[group])


def _person(
    rng: np.random.Generator, letters: dict[str, list[np.ndarray]], texts: list[str]
) -> Person:
    habit = rng.uniform([0.09, 0.85, 0.3], [0.2, 1.5, 0.8])

    def take(name: str) -> np.ndarray:
        if name in SHAPES:
            return drawn(rng, SHAPES[name], habit)
        return letters[name][rng.integers(len(letters[name]))]

    def written(words: list[list[str]], manner: Manner) -> Named:
        names = [name for word in words for name in word]
        text = " ".join("#" * len(word) for word in words)
        return names, splice(rng, text, [*map(take, names)], manner)

    taught = [(name, as_recording(take(name))) for name in SHAPES for _ in range(TAUGHT)]
    apart = rng.permutation([*SHAPES] * _TESTED + [*letters]).tolist()
    streams = {"rests": [written([apart], Manner(PAUSES, PAUSES))]}
    for manner in ("fluent", "no pauses"):
        words = [[*word] for word in " ".join(rng.permutation(texts)[:_SENTENCES]).split()]
        shapes = rng.permutation([*SHAPES] * 2).tolist()
        mixed = [one for pair in zip(words, shapes, strict=False) for one in (pair[0], [pair[1]])]
        streams[manner] = [written(mixed, MANNERS[manner])]
    return Person(taught, streams)

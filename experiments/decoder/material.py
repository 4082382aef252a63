"""What the weights are fitted on: validation people alone, writing in many manners. Seed 1."""

from functools import cache
from itertools import chain, product
from string import ascii_uppercase

import numpy as np

from experiments.fluent import scores
from experiments.fluent.splicing import Manner, Written, splice, takes_of
from experiments.runner.store import letters_of
from experiments.shipped import recordings
from experiments.shipped.sentences import MESSAGES, SENTENCES
from sclair_edge import Recording
from sclair_tf.simulation.stitch import retimed
from sclair_tf.simulation.writer import simulate

SEED = 1  # the measurements stitch the same takes with seed 0
# Each writer writes the sentences twice, and the messages once.
TEXTS = [SENTENCES["validation"]] * 2 + [[text.upper() for text in MESSAGES["validation"]]]
_UNLISTED, _OMITTED = 0.04, 0.004  # the shares of words that are names or codes; of letters
# Few of these are in the English file.
_NAMES = """ADAEZE BJORNAR CHIDI DAGNY EKUNDAYO FARIDEH GOZDE HANEUL ILARIO JYOTSNA KEALOHA LUDOVICA
MIHKEL NOMVULA OYELARAN PRZEMEK QUANG RUAIRI SUNNIVA TEVITA ULUGBEK VESNA WIREMU XOLANI YEVA ZSOFIA
ZORVEX QUILLO BRIXTA FENNOX TAVIRO MOZZIK""".split()  # noqa: SIM905


def unlisted_word(rng: np.random.Generator) -> str:
    code = "".join(rng.choice(list(ascii_uppercase), rng.integers(1, 6)))
    return code if rng.random() < 0.4 else str(rng.choice(_NAMES))


def _manner(rng: np.random.Generator) -> Manner:
    quickest = rng.uniform(0.18, 0.36)
    move, kind = (quickest, quickest + rng.uniform(0.15, 0.45)), rng.random()
    if kind < 0.27:
        return Manner((0, 0), (0, 0), move)
    if kind < 0.72:
        pause = rng.uniform(0.5, 1.5)
        return Manner((0, 0), (0.75 * pause, 1.25 * pause), move)
    longest = rng.uniform(0.15, 2)
    pause = longest + rng.uniform(0.5, 3)
    return Manner((longest * rng.uniform(0.05, 0.8), longest), (pause, 1.4 * pause), move)


@cache
def writers() -> list[dict[str, list[np.ndarray]]]:
    letters = letters_of("band:validation")
    return [takes_of(letters.of_writers([name])) for name in letters.writer_names]


@cache
def sentences() -> list[tuple[str, Written]]:
    """What was meant, and its stitched or simulated writing, which may lack a letter."""
    rng, made = np.random.default_rng(SEED), []
    for texts, takes in product(TEXTS, writers()):
        for text in texts:
            words = [
                unlisted_word(rng) if rng.random() < _UNLISTED else one for one in text.split()
            ]
            slips = [
                "".join(one for one in word if len(word) < 5 or rng.random() > _OMITTED)
                for word in words
            ]
            pace = rng.lognormal(0, 0.15)
            chosen = (takes[one][rng.integers(len(takes[one]))] for one in "".join(slips))
            signals = [retimed(signal, pace) for signal in chosen]
            made.append((" ".join(words), splice(rng, " ".join(slips), signals, _manner(rng))))
    for at, text in enumerate(chain(*TEXTS)):
        own = simulate(text, fluent=at % 3 > 0, pace=rng.uniform(0.8, 1.6), seed=at, rate=62)
        spans = np.array([span[1:] for span in own.spans])
        made.append((text, Written(text, own.recording, spans)))
    return made


@cache
def paths() -> list[tuple[str, Recording]]:
    """Words with real timing, on a simulated arm. Their letters are not marked."""
    return scores.traced(recordings.word_paths("validation"), SEED)


@cache
def daily_life() -> list[Recording]:
    """Each recording on both wrists."""
    files = recordings.everyday_files("validation") + recordings.desk_work_files("validation")
    own = [*map(recordings.plain, files)]
    mirrored = [Recording(one.time, one.acc * [1, -1, 1], one.gyro * [-1, 1, -1]) for one in own]
    return own + mirrored


def hours_of(takes: list[Recording]) -> float:
    return sum(one.duration for one in takes) / 3600


def overlaps(spans: np.ndarray, others: np.ndarray) -> np.ndarray:
    """For each pair of (start, end) rows, their intersection over their union."""
    one, other = spans.reshape(-1, 1, 2), others.reshape(1, -1, 2)
    inner, outer = np.maximum(one, other), np.minimum(one, other)
    return np.asarray((outer[..., 1] - inner[..., 0]) / (inner[..., 1] - outer[..., 0]))

"""What the weights are fitted on: validation people alone, writing in many manners. Seed 1."""

from functools import cache
from itertools import chain, product
from string import ascii_uppercase

import numpy as np

from experiments.fluent import scores
from experiments.fluent.pen_sentences import pen_sentences
from experiments.fluent.splicing import Manner, Written, splice, takes_of
from experiments.runner.store import letters_of
from experiments.shipped import recordings
from experiments.shipped.sentences import MESSAGES, SENTENCES
from sclair_edge import Recording
from sclair_edge.stream.network import StreamModel
from sclair_tf.simulation.stitch import retimed
from sclair_tf.simulation.writer import simulate

SEED = 1  # the measurements stitch the same takes with seed 0
# Each writer writes the sentences twice, and the messages once.
TEXTS = [SENTENCES["validation"]] * 2 + [[text.upper() for text in MESSAGES["validation"]]]
_UNLISTED, _OMITTED = 0.04, 0.004  # the shares of words that are names or codes; of letters
_SMALL, _PEN_SHARE = 0.6, 4  # the share of pen texts in small letters; each writer has every fourth
_PEN_UNLISTED = 0.2  # which brings names and codes to about a tenth of all words, as in messages
# Few of these are in the English file.
_NAMES = """ADAEZE BJORNAR CHIDI DAGNY EKUNDAYO FARIDEH GOZDE HANEUL ILARIO JYOTSNA KEALOHA LUDOVICA
MIHKEL NOMVULA OYELARAN PRZEMEK QUANG RUAIRI SUNNIVA TEVITA ULUGBEK VESNA WIREMU XOLANI YEVA ZSOFIA
ZORVEX QUILLO BRIXTA FENNOX TAVIRO MOZZIK""".split()  # noqa: SIM905


def unlisted_word(rng: np.random.Generator) -> str:
    code = "".join(rng.choice(list(ascii_uppercase), rng.integers(1, 6)))
    return code if rng.random() < 0.4 else str(rng.choice(_NAMES))


def _with_unlisted(rng: np.random.Generator, text: str, share: float = _UNLISTED) -> list[str]:
    return [unlisted_word(rng) if rng.random() < share else one for one in text.split()]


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
def sentences(any_hand: bool) -> list[tuple[str, Written]]:
    """What was meant, and its stitched or simulated writing, which may lack a letter.

    any_hand: also pen letters in both cases, for a model that has learnt them.
    """
    rng, made = np.random.default_rng(SEED), []
    for texts, takes in product(TEXTS, writers()):
        for text in texts:
            words = _with_unlisted(rng, text)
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
    if any_hand:
        texts = [" ".join(_with_unlisted(rng, text, _PEN_UNLISTED)) for text in chain(*TEXTS)]
        texts = [text.lower() if rng.random() < _SMALL else text for text in texts]
        pen = pen_sentences(recordings.pen_letters("validation"), texts, SEED, _PEN_SHARE)
        made += [(one.text, one) for _, one in pen]
    return made


@cache
def paths(any_hand: bool) -> list[tuple[str, Recording]]:
    """Words with real timing, on a simulated arm. Their letters are not marked.

    any_hand: every other one at twice its pace.
    """
    own = recordings.word_paths("validation")
    if not any_hand:
        return scores.traced(own, SEED)
    return scores.traced(own[::2], SEED) + scores.traced(own[1::2], SEED, 2)


@cache
def daily_life() -> list[Recording]:
    """Each recording on both wrists."""
    files = recordings.everyday_files("validation") + recordings.desk_work_files("validation")
    own = [*map(recordings.plain, files)]
    mirrored = [Recording(one.time, one.acc * [1, -1, 1], one.gyro * [-1, 1, -1]) for one in own]
    return own + mirrored


def reads_any_hand(model: StreamModel) -> bool:
    return bool(model.info.recipe.get("pen"))


def hours_of(takes: list[Recording]) -> float:
    return sum(one.duration for one in takes) / 3600


def overlaps(spans: np.ndarray, others: np.ndarray) -> np.ndarray:
    """For each pair of (start, end) rows, their intersection over their union."""
    one, other = spans.reshape(-1, 1, 2), others.reshape(1, -1, 2)
    inner, outer = np.maximum(one, other), np.minimum(one, other)
    return np.asarray((outer[..., 1] - inner[..., 0]) / (inner[..., 1] - outer[..., 0]))

"""Words spelt from real letters, singly and in stitched streams. Seed 0.

Every word is spelt by one writer, each letter a random take of theirs. band:validation, with the
model of band:fit, chose the settings. `--speed` times the decoder instead; it needs no data.
"""

import argparse
import string
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from experiments.shipped.compact_runs import RESULTS, as_shipped
from experiments.shipped.enrolment import Outputs
from experiments.shipped.stream_scores import PAUSES, edit_distance, words_of
from sclair_edge import Letter, Recognizer, WordDecoder
from sclair_edge.result import text_of
from sclair_edge.system import atomic
from sclair_edge.text.lexicon import open_lexicon
from sclair_tf import data
from sclair_tf.simulation.stitch import stitch

SEED = 0
TESTS = {"band:validation": "fit", "band:unseen": "standard"}
ALPHABET = tuple(string.ascii_uppercase)
COMMON, ROUNDS, NON_WORDS = 1000, 3, 1000
STREAMS, WORDS_A_STREAM, SPACES = 8, 6, (3.5, 5.0)  # streams for each writer; seconds
NAMES = """
    ABEBE ADEYEMI AKIKO ALEKSY AMARA ANIKA ANYA ARJUN AYUSH AZIZ BJORN BOGDAN CHIDI DAGNY DEEPA
    DMITRI EKATERINA ELIF EMEKA ESRA FARAH FATOUMATA GITHUB GORAN HAMZA HARUKA HIRO IDRIS ILKKA
    ISHAAN JIHO JOAO JURGEN KAVYA KENJI KERAS KIRAN KOFI KOWALSKI KWAME LAKSHMAN LUCA MAREK MATEO
    MEHMET MINH NGOZI NIAMH NIKHIL NOOR NOVAK NUMPY OKAFOR OLEG OYELARAN PAVEL PRIYA QUANG RAJESH
    RANIA ROHAN SANJAY SATO SCLAIR SIOBHAN SOREN SUNITA TARIQ TFLITE THABO TOMASZ UMAR VIKRAM
    WANJIRU XIULAN YUKI YUSUF ZAINAB ZOLTAN ZOFIA
"""


class Speller:
    """takes: for each writer, for each letter of the alphabet, its takes as they were read."""

    def __init__(self, takes: list[list[list[Letter]]]) -> None:
        self._takes, self._rng = takes, np.random.default_rng(SEED)

    def pick(self, choices: Sequence[Any]) -> Any:
        return choices[int(self._rng.integers(len(choices)))]

    def spell(self, word: str, rightly: bool = False) -> list[Letter]:
        while True:
            writer = self.pick(self._takes)
            choices = [
                [take for take in writer[ALPHABET.index(own)] if take.letter == own or not rightly]
                for own in word
            ]
            if all(choices):
                return list(map(self.pick, choices))

    def missing_one(self, word: str) -> list[Letter]:
        at = self.pick(range(len(word)))
        return self.spell(word[:at] + word[at + 1 :])

    def with_one_more(self, word: str) -> list[Letter]:
        at = self.pick(range(len(word) + 1))
        return self.spell(word[:at] + self.pick(ALPHABET) + word[at:])


def speller(outputs: Outputs, enrolled: int = 0) -> Speller:
    takes = []
    for rows in outputs.rows:
        read = outputs.probabilities.copy()
        if enrolled:
            read[rows.ravel()] = outputs.weighed(outputs.enrolled(rows, enrolled), rows.ravel())
        takes.append(
            [
                [Letter.of(ALPHABET, read[row], outputs.embeddings[row], 0, 0) for row in own]
                for own in rows[:, enrolled:]
            ]
        )
    return Speller(takes)


def common_words() -> tuple[list[str], np.ndarray]:
    """The commonest words of two letters or more, and their shares of running text."""
    counts = {
        word: count
        for word, count in open_lexicon(string.ascii_uppercase).shares().items()
        if word.isalpha() and len(word) > 1
    }
    words = sorted(counts, key=lambda word: -counts[word])[:COMMON]
    shares = np.array([counts[word] for word in words])
    return words, shares / shares.sum()


def non_words() -> dict[str, list[str]]:
    rng, listed = np.random.default_rng(SEED), open_lexicon(string.ascii_uppercase).shares()
    sounds = list("BDFGHKLMNPRSTVZ"), list("AEIOU")
    kinds = {
        "codes": ["".join(rng.choice(ALPHABET, 3 + at % 6)) for at in range(NON_WORDS)],
        "pronounceable": [
            "".join(rng.choice(sounds[place % 2]) for place in range(4 + at % 4))
            for at in range(NON_WORDS)
        ],
        "names": NAMES.split() * 10,
    }
    return {kind: [word for word in words if word not in listed] for kind, words in kinds.items()}


def singly(decoder: WordDecoder, writers: Speller) -> dict[str, Any]:
    def right(words: list[str], spell: Any) -> np.ndarray:
        spelt = [(word, spell(word)) for word in words]
        read = [
            (word, text_of(one.letter for one in own), words_of(decoder, own))
            for word, own in spelt
        ]
        return np.array([[raw == word, found == [word]] for word, raw, found in read])

    words, shares = common_words()
    common = right(words * ROUNDS, writers.spell)
    sizes = {"4_or_5_letters": range(4, 6), "6_or_more": range(6, 99)}
    return {
        "words": len(common),
        "right_as_read": common[:, 0].mean(),
        "right": common[:, 1].mean(),
        "right_by_frequency": common[:, 1] @ np.tile(shares, ROUNDS) / ROUNDS,
        **{
            f"right_with_{slip}": {
                name: right([word for word in words if len(word) in size], spell)[:, 1].mean()
                for name, size in sizes.items()
            }
            for slip, spell in {
                "missed": writers.missing_one,
                "extra": writers.with_one_more,
            }.items()
        },
        "non_words_changed": {
            kind: 1 - right(strings, lambda word: writers.spell(word, rightly=True))[:, 1].mean()
            for kind, strings in non_words().items()
        },
    }


def in_streams(model: Path, decoder: WordDecoder, outputs: Outputs) -> dict[str, Any]:
    """Word error rates, with words drawn as often as in running text and no flags."""
    rng, (words, shares), letters = np.random.default_rng(SEED), common_words(), outputs.letters
    recognizer, errors = Recognizer(model), np.zeros(3)
    for rows in outputs.rows:
        # Only letters of measured units can be stitched.
        takes = [own[letters.recovered[own]] for own in rows]
        able = np.array([all(len(takes[ALPHABET.index(c)]) for c in word) for word in words])
        for _ in range(STREAMS):
            text = rng.choice(words, WORDS_A_STREAM, p=shares * able / (shares @ able)).tolist()
            signals = [letters.signal(rng.choice(takes[ALPHABET.index(c)])) for c in "".join(text)]
            pauses = rng.uniform(*PAUSES, len(signals))
            pauses[np.cumsum(list(map(len, text))) - 1] = rng.uniform(*SPACES, len(text))
            result = recognizer.recognize(stitch(signals, pauses.tolist(), rng).recording)
            found = decoder.decode(result.letters)
            errors += [
                edit_distance("".join(text), result.text) / len(signals),
                edit_distance(text, [word.raw for word in found]) / len(text),
                edit_distance(text, [word.word for word in found]) / len(text),
            ]
    streams = STREAMS * len(outputs.rows)
    names = "letter_error", "word_error_as_read", "word_error"
    return {"words": streams * WORDS_A_STREAM, **dict(zip(names, errors / streams, strict=True))}


def speed() -> dict[str, float]:
    began = time.process_time()
    decoder = WordDecoder(ALPHABET)
    loading = time.process_time() - began
    clean = [[Letter.of(ALPHABET, row, row, 0, 0)] for row in np.eye(26) * 0.95 + 0.05 / 26]
    spelt, seconds = list(map(Speller([clean]).spell, common_words()[0])), []
    for letters in spelt:
        began = time.process_time()
        decoder.decode(letters)
        seconds.append(time.process_time() - began)
    mean, slow = 1000 * np.mean(seconds), 1000 * np.percentile(seconds, 99)
    return {"loading_s": loading, "mean_ms": float(mean), "99th_percentile_ms": float(slow)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", nargs="*", default=list(TESTS), help=" or ".join(TESTS))
    parser.add_argument("--speed", action="store_true")
    args = parser.parse_args()
    if args.speed:
        print(speed())
        return
    decoder = WordDecoder(ALPHABET)
    for test in args.tests:
        model = as_shipped(TESTS[test])
        outputs = Outputs(model, data.load(test))
        result = {
            "test": test,
            "split": TESTS[test],
            "seed": SEED,
            "no_profile": singly(decoder, speller(outputs)),
            "profile_of_3_takes": singly(decoder, speller(outputs, 3)),
            "stitched": in_streams(model, decoder, outputs),
        }
        atomic.write_json(RESULTS / "words" / f"{test.replace(':', '-')}.json", result)
        print(result, flush=True)


if __name__ == "__main__":
    main()

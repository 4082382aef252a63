"""Fit the weights between the models' outputs and the text, and store them with the models.

Everything is fitted on validation people, as read by held-out models, with seed 1. The weights of
"stream" and "stream-small" go into those files and into their held-out models. The package keeps
those of "default", for a stream model with none of its own, and of "cut", for a letter model alone.
"""

import argparse
import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import numpy as np

from experiments.decoder import candidates, clear, lattices, material, search
from experiments.decoder.candidates import Tolerance
from experiments.decoder.lattices import Lattice
from experiments.fluent import runs
from experiments.fluent.measure import letter_model
from experiments.fluent.splicing import Written, as_recording
from experiments.shipped.compact_runs import RESULTS, ROOT
from experiments.shipped.sentences import SENTENCES
from sclair_edge import Letter, Recognizer
from sclair_edge.core.settings import DEFAULTS_FILE, LAPTOP, WEIGHTS_FORMAT
from sclair_edge.host import Setup
from sclair_edge.models.model import Model
from sclair_edge.stream.network import StreamModel
from sclair_edge.system import atomic
from sclair_edge.text.lexicon import open_lexicon
from sclair_tf._progress import progress_bar
from sclair_tf.quiet import start_tensorflow

HELD_OUT = {
    "stream": runs.held_out,
    "stream-small": runs.small_held_out,
    "default": runs.released_held_out,
}
_IN_PACKAGE = {"default": "stream", "cut": "cut"}  # by their names in weights.json
# To be as quiet, the small one would miss too much. And its first output often takes the start of
# a letter for a whole one, as L for E, which a program that ignores revisions cannot take back.
_TOLERANCES = {"stream-small": Tolerance(false_letters=3, late=0.5)}
FALSE_WORDS = 0.1  # an hour of the validation people's daily life, which we are willing to pay
_EVIDENCE = np.arange(2.5, 3.6, 0.25)  # at the most, a lone letter that is 97% sure is a word
_RARE = 3e-6  # of all words
_SPELT_WORDS, _SLIPS = 1200, 0.12  # the share of those that lack a letter, and that have one more
# Whoever has a name changed that was read rightly has no way to write it, so these count again.
_RIGHT_NAMES = 1500  # made for the letter model
_NAMES_AGAIN = 2  # times that the stream model's sentences with such a name count again


def _rounded(value: Any) -> Any:
    """The small model's file has room for about two decimals."""
    if isinstance(value, dict):
        return {name: _rounded(own) for name, own in value.items()}
    if isinstance(value, str | int):
        return value
    if np.ndim(value) or isinstance(value, list):
        return [*map(_rounded, value)]
    return round(float(value), 3 if abs(value) < 0.03 else 2) or 0


def _read(recognizers: list[Recognizer], any_hand: bool) -> Iterator[Lattice]:
    """The sentences and the paths, by each recogniser in turn."""
    each, sentences = len(SENTENCES["validation"]), material.sentences(any_hand)
    for at, (meant, written) in enumerate(progress_bar(sentences, "reading")):
        letters = recognizers[at % len(recognizers)].recognize(written.recording).letters
        yield Lattice(meant, letters, written, at // each % len(material.writers()))
    for at, (word, take) in enumerate(material.paths(any_hand)):
        result = recognizers[at % len(recognizers)].recognize(take)
        spans = np.array([(letter.start, letter.end) for letter in result.letters])
        # Only their gaps are of use: they are cut to four letters, and so are no English.
        if result.text == word:
            yield Lattice("", result.letters, Written(word, take, spans))


def _spelt(model: Path) -> Iterator[Lattice]:
    """Words and names whose letters were read one by one, some with a slip."""
    rng, spotter = np.random.default_rng(material.SEED), Recognizer(model, axes="x,y,z")
    words = " ".join(SENTENCES["validation"]).split()
    shares = open_lexicon(ascii_uppercase).shares()
    rare = [word for word in shares if word.isalpha() and len(word) < 8 and shares[word] < _RARE]
    for _ in range(_SPELT_WORDS):
        takes = material.writers()[rng.integers(len(material.writers()))]
        # Many a name is one letter from a rare word, such as another name.
        near = rng.choice(list(ascii_uppercase)) + rare[rng.integers(len(rare))]
        kinds = [material.unlisted_word(rng), near, rng.choice(words)]
        word = str(rng.choice(kinds, p=[0.15, 0.1, 0.75]))
        letters, slip = list(word), rng.random()
        if slip < _SLIPS and len(word) > 4:
            del letters[rng.integers(len(word))]
        elif slip > 1 - _SLIPS and word in words:
            letters.insert(rng.integers(len(word) + 1), rng.choice(list(ascii_uppercase)))
        signals = [takes[one][rng.integers(len(takes[one]))] for one in letters]
        yield Lattice(word, spotter.spell([*map(as_recording, signals)]).letters)
    for _ in range(_RIGHT_NAMES):
        takes, word = (
            material.writers()[rng.integers(len(material.writers()))],
            material.unlisted_word(rng),
        )
        signals = [takes[one][rng.integers(len(takes[one]))] for one in word]
        read = spotter.spell([*map(as_recording, signals)])
        if read.text == word:
            yield Lattice(word, read.letters)


def _with_right_names(scored: list[Lattice]) -> list[Lattice]:
    """Those that hold an unlisted word whose letters were all read rightly."""
    listed = open_lexicon(ascii_uppercase).shares()
    return [
        one
        for one in scored
        for read in ["".join(letter.letter for letter in one.letters)]
        if any(word not in listed and word in read for word in one.meant.split())
    ]


def decoder_weights(
    weights: dict[str, Any], marked: list[Lattice], scored: list[Lattice], idle: list[Lattice]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """`weights` with those of the decoder, and the errors that they make on this material."""
    in_writing, in_daily_life = search.WordErrors(scored), search.WordErrors(idle)
    models = {"gap": lattices.gap_weights(marked), "written": lattices.written_weights(marked)}
    models |= lattices.confusions(marked) | {"least_evidence": _EVIDENCE.mean()}

    def errors(own: dict[str, Any], count: search.WordErrors = in_writing) -> int:
        return count(_rounded(weights | {"decoder": own}))

    own = search.descend(models | {name: at for name, (at, _) in search.START.items()}, errors)
    hours = material.hours_of(material.daily_life())
    for own["least_evidence"] in _EVIDENCE:
        if errors(own, in_daily_life) <= FALSE_WORDS * hours:
            break
    words = sum(len(one.meant.split()) for one in scored)
    figures = {"words": words, "word_error": errors(own) / words, "hours": hours}
    return _rounded(weights | {"decoder": own}), figures | {
        "false_words": errors(own, in_daily_life)
    }


def stream_weights(file: Path, tolerance: Tolerance) -> tuple[dict[str, Any], dict[str, Any]]:
    """file: a stream model that no validation person trained."""
    letters = letter_model("validation")
    weights = json.loads(DEFAULTS_FILE.read_bytes())["stream"] | {"format": WEIGHTS_FORMAT}
    setup = Setup(LAPTOP, Model(letters), StreamModel(file))
    weights |= _rounded(candidates.fitted(setup, tolerance))
    recognizers = [Recognizer(letters, stream=file, firmware=at == 2) for at in range(3)]
    for recognizer in recognizers:
        stream = recognizer._setup.stream
        assert stream
        stream.info = replace(stream.info, decoder=weights)
    marked = list(_read(recognizers, material.reads_any_hand(StreamModel(file))))
    idle = [Lattice("", recognizers[0].recognize(one).letters) for one in material.daily_life()]
    scored = [one for one in marked if one.meant]
    scored += _NAMES_AGAIN * _with_right_names(scored) + clear.lattices(turning=True)
    return decoder_weights(weights, marked, scored, idle)


def cut_weights() -> tuple[dict[str, Any], dict[str, Any]]:
    """The spotter needs rests, so the stream model stands in for it on quicker writing."""
    letters = letter_model("validation")
    spotter, streamer = (
        Recognizer(letters),
        Recognizer(letters, stream=runs.held_out() / "model.tflite"),
    )
    marked = []
    for lattice in _read([streamer], any_hand=False):
        assert lattice.written
        rests = lattice.written.spans[1:, 0] - lattice.written.spans[:-1, 1]
        if len(rests) and np.quantile(rests, 0.2) > 0.9:
            read: tuple[Letter, ...] = spotter.recognize(lattice.written.recording).letters
            lattice = lattice._replace(letters=read)
        marked.append(lattices.without_turning(lattice))
    scored = [one for one in marked if one.meant][::2] + list(_spelt(letters))
    scored += clear.lattices(turning=False)
    return decoder_weights({"format": WEIGHTS_FORMAT}, marked, scored, [])


def store(weights: dict[str, Any], keras_file: Path) -> None:
    """Into the description of a .keras file, and of the .tflite beside it."""
    start_tensorflow("storing the weights")
    from sclair_tf.export.stream import convert
    from sclair_tf.keras_file import load_model, save_model

    model, info = load_model(keras_file)
    info = replace(info, decoder=weights)
    save_model(model, info, keras_file)
    atomic.write_bytes(keras_file.with_suffix(".tflite"), convert(model, info))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    names = [*HELD_OUT, "cut"]
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    for name in parser.parse_args().only:
        held_out = HELD_OUT[name]() if name in HELD_OUT else None
        weights, figures = (
            stream_weights(held_out / "model.tflite", _TOLERANCES.get(name, Tolerance()))
            if held_out
            else cut_weights()
        )
        if held_out:
            store(weights, held_out / "model.keras")
        if name in _IN_PACKAGE:
            defaults = json.loads(DEFAULTS_FILE.read_bytes()) | {_IN_PACKAGE[name]: weights}
            atomic.write_bytes(DEFAULTS_FILE, f"{json.dumps(defaults)}\n".encode())
        else:
            store(weights, ROOT / "exported" / f"{name}.keras")
        atomic.write_json(RESULTS / "decoder" / f"{name}.json", {"seed": material.SEED, **figures})
        print(name, figures, flush=True)


if __name__ == "__main__":
    main()

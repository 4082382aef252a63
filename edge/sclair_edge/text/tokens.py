"""Letters as the core's decoder takes them, and its words as Python gives them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sclair_edge.core import ffi, floats, lib
from sclair_edge.core.settings import Preset, default_weights, native_weights
from sclair_edge.result import Letter, Word
from sclair_edge.text.lexicon import Lexicon


def microseconds(seconds: float) -> int:
    return round(1e6 * min(max(seconds, -1e12), 1e12))


def token_of(letter: Letter, labels: Any = ffi.NULL) -> tuple[Any, Any]:
    """A `sclair_token`, and what must be kept for as long as that is used."""
    probabilities = floats(np.ascontiguousarray(letter.probabilities, np.float32))
    fields = {
        "start_us": microseconds(letter.start),
        "end_us": microseconds(letter.end),
        "rested_us": microseconds(letter.start) - letter._since_rest_us,
        "has_turning": letter.turning is not None,
        "turning": [round(1000 * radians) % 2**32 for radians in letter.turning or ()],
        "labels": labels,
        "label_count": len(probabilities),
        "label": int(letter.probabilities.argmax()),
        "probabilities": probabilities,
        "presence": letter.presence,
        "confidence": letter.confidence,
    }
    return ffi.new("sclair_token *", fields), probabilities


def calls_for(letter: Letter, labels: Any) -> list[tuple[Any, Any, Any]]:
    """The functions that give a decoder its faint letters and then it, each with a `token_of`."""
    faint = letter.faint[-lib.SCLAIR_MOST_FAINT :]
    token, kept = token_of(letter, labels)
    token.faint = (1 << len(faint)) - 1
    held = [(lib.sclair_decoder_hold, *token_of(one, labels)) for one in faint]
    return [*held, (lib.sclair_decoder_add, token, kept)]


def weights_of(letter: Letter) -> Any:
    """Those of the model that read it, as a `Native`."""
    return native_weights(letter._weights or default_weights("stream" if letter.turning else "cut"))


def decoder_fields(preset: Preset, lexicon: Lexicon, pause: float) -> dict[str, Any]:
    """Of a `sclair_decoder_config`."""
    slots = min(max(2 * lexicon.longest, preset.least_slots), 64)
    sizes = {"beam": preset.beam, "slots": slots, "alternatives": preset.alternatives}
    return {"lexicon": lexicon.file, **sizes, "pause_us": microseconds(pause)}


class WordCollector:
    """Makes `Word`s of a decoder's events. letters: add each shown one that it is given."""

    def __init__(self, unlisted: str | None = None) -> None:
        self.letters: list[Letter] = []
        self._words: list[Word] = []
        self._gone, self._unlisted = 0, unlisted

    def hear(self, event: Any) -> None:
        word, final = event.word, event.kind == lib.SCLAIR_EVENT_WORD
        if not word.count:
            return
        first = word.first_letter - self._gone
        own = tuple(self.letters[first : first + word.letter_count])
        (text, confidence), *others = (
            (ffi.string(choice.text).decode(errors="replace"), choice.confidence)
            for choice in word.choices[0 : word.choice_count]
        )
        text = text if word.listed else self._unlisted or text
        span = spanning(own, word.start_us / 1e6, word.end_us / 1e6)
        raw = "".join(letter.letter for letter in own)
        self._words.append(Word(text, raw, *span, confidence, tuple(others), final, own))
        if final:
            del self.letters[: first + len(own)]
            self._gone += first + len(own)

    def taken(self) -> list[Word]:
        words, self._words = self._words, []
        return words


def spanning(letters: Sequence[Letter], start: float, end: float) -> tuple[float, float]:
    """The core counts whole milliseconds, so a letter's own times stand where they are the same."""
    first, last = min(one.start for one in letters), max(one.end for one in letters)
    return first if first - start < 0.002 else start, last if end - last < 0.002 else end

"""Converts `Letter`s to the C decoder's tokens, and its events to `Word`s."""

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
        "shown_us": microseconds(letter.end) + letter._until_shown_us,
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
    """The decoder calls for a letter's faint candidates and then the letter, with their tokens."""
    faint = letter.faint[-lib.SCLAIR_MOST_FAINT :]
    token, kept = token_of(letter, labels)
    token.faint = (1 << len(faint)) - 1
    held = [(lib.sclair_decoder_hold, *token_of(one, labels)) for one in faint]
    return [*held, (lib.sclair_decoder_add, token, kept)]


def weights_of(letter: Letter) -> Any:
    """The weights of the model that read the letter, as a `Native`."""
    return native_weights(letter._weights or default_weights("stream" if letter.turning else "cut"))


def decoder_fields(
    preset: Preset, lexicon: Lexicon, pause: float, complete: bool = False
) -> dict[str, Any]:
    """The fields of a `sclair_decoder_config`. complete: enter accepts the first completion."""
    slots = min(max(2 * lexicon.longest, preset.least_slots), 64)
    sizes = {"beam": preset.beam, "slots": slots, "alternatives": preset.alternatives}
    sizes |= {"completions": max(preset.alternatives, int(complete)), "enter_completes": complete}
    return {"lexicon": lexicon.file, **sizes, "pause_us": microseconds(pause)}


class WordCollector:
    """Makes `Word`s of a decoder's events.

    The caller appends each letter that the decoder gets to `letters`, or if it is provisional to
    `unrevised`.
    """

    def __init__(self, unlisted: str | None = None) -> None:
        self.letters: list[Letter] = []
        self.unrevised: list[Letter] = []
        self._words: list[Word] = []
        self._gone, self._unlisted = 0, unlisted
        self._last: list[Letter] = []  # of the last final word, which a delete may bring back

    def hear(self, event: Any) -> None:
        word, final = event.word, event.kind == lib.SCLAIR_EVENT_WORD
        if not word.count:
            return
        if word.first_letter < self._gone:
            self.letters[:0], self._gone = self._last, self._gone - len(self._last)
        first = word.first_letter - self._gone
        own = tuple((self.letters + self.unrevised)[first : first + word.letter_count])
        best, *others = word.choices[0 : word.choice_count]
        completions = word.completions[0 : word.completion_count] if word.completions else ()
        made = Word(
            _text(best) if word.listed else self._unlisted or _text(best),
            "".join(letter.letter for letter in own),
            *spanning(own, word.start_us / 1e6, word.end_us / 1e6),
            best.confidence,
            tuple((_text(one), one.confidence) for one in others),
            final,
            own,
            joins=tuple(_text(one) for one in others if one.joins),
            completions=tuple(map(_text, completions)),
            enter_completes=word.enter_completes,
            completed=word.completed,
            cased=best.cased,
        )
        self._words.append(made)
        if final:
            self._last = self.letters[: first + len(own)]
            del self.letters[: len(self._last)]
            self._gone += len(self._last)

    def taken(self) -> list[Word]:
        words, self._words = self._words, []
        return words


def _text(choice: Any) -> str:
    return str(ffi.string(choice.text).decode(errors="replace"))


def spanning(letters: Sequence[Letter], start: float, end: float) -> tuple[float, float]:
    """The core rounds to milliseconds, so use the letters' exact times where they agree with it."""
    if not letters:
        return start, end
    first, last = min(one.start for one in letters), max(one.end for one in letters)
    return first if first - start < 0.002 else start, last if end - last < 0.002 else end

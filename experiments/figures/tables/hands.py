"""Other letter forms, sizes and paces."""

from collections.abc import Callable
from functools import reduce
from operator import getitem
from typing import Any

from experiments.figures.tables import columns, load

_SHARES = {
    "words wrong: pen capitals": ("pen", "capitals", "word_error"),
    "words wrong: pen small letters": ("pen", "small", "word_error"),
    "words wrong: band": ("band", "whole", "word_error"),
    "words wrong: band, without 0.6 s in every 5 s": ("band", "lossy", "word_error"),
    "letters wrong: band": ("band", "whole", "letter_error"),
    "letters wrong: fluent-words at twice its pace": ("pace", "2"),
    "letters wrong: at 2.5 times its pace": ("pace", "2.5"),
    "right, attentive: whole-arm's X and O": ("real", "whole-arm", "right"),
    "right, attentive: remote-gestures' V, X and O": ("real", "remote-gestures", "right"),
    "right, attentive: a lone twist": ("gestures", "lone twist, attentive"),
    "wrist-streams: found and right": ("real", "wrist-streams", "found_and_right"),
    "wrist-streams: other letters": ("real", "wrist-streams", "others_of_marked"),
    "whole `digits` swipes found with no rest": ("gestures", "no pauses", "digits", "whole_found"),
}
_RATES = {
    "false letters an hour of everyday": ("quiet", "all day", "everyday", "letters_an_hour"),
    "false letters an hour of four activities that it never met": (
        *("quiet", "all day", "everyday"),
        *("unseen_activities", "letters_an_hour"),
    ),
    "false words an hour": ("quiet", "all day", "everyday", "words_an_hour"),
    "false letters an hour, attentive": ("quiet", "attentive", "everyday", "letters_an_hour"),
}


def models() -> str:
    def figure(keys: tuple[str, ...], form: str) -> Any:
        """The real sets have no validation people."""
        return lambda own: format(reduce(getitem, keys, own), form) if keys[0] in own else ""

    results = {f"{group} people": load(f"hands/{group}") for group in ("unseen", "validation")}
    rows = {title: figure(keys, ".1%") for title, keys in _SHARES.items()}
    rows |= {title: figure(keys, ".1f") for title, keys in _RATES.items()}
    return columns("", results, rows)


def gate() -> str:
    results = {
        f"{group} people, {way} the gate": load(f"hands/gate-{group}")[way]
        for group in ("unseen", "validation")
        for way in ("without", "with")
    }
    rows: dict[str, Callable[[Any], str]] = {
        "share of daily life in which the model runs": lambda own: f"{own['awake']:.0%}",
        "its runs for each frame, if the mounting is not given": (
            lambda own: f"{own['awake_without_axes']:.2f}"
        ),
        "letters wrong": lambda own: f"{own['letter_error']:.2%}",
        "words wrong": lambda own: f"{own['word_error']:.2%}",
    }
    return columns("", results, rows)

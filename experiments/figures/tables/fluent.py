"""The stream model and its decoder."""

from statistics import median
from typing import Any

from experiments.figures.tables import GROUPS, Figure, columns, figure, load, markdown, share

_MANNERS = {
    "fluent": "no rest between letters, 1 s between words",
    "no pauses": "no pause at all",
    "slow": "slowly, with rests",
}
_ERRORS = share("letter_error"), share("word_error")


def sentences() -> str:
    results = [
        (f"{group} writers", title, load(f"fluent/{group}")[manner])
        for group in GROUPS
        for manner, title in _MANNERS.items()
    ]
    postures = {"lowered": "with the arm 60° lower", "walking": "while walking"}
    results += [
        ("unseen writers", f"{title}, simulated", load("fluent/postures")[name])
        for name, title in postures.items()
    ]
    results += [
        ("unseen writers, read by the spotter", title, load("fluent/spotter")[manner])
        for manner, title in _MANNERS.items()
    ]
    rows = [
        [who, how, *(read(own) for read in _ERRORS), *_writers(own)] for who, how, own in results
    ]
    head = "letters wrong", "words wrong", "words wrong, median writer", "words wrong, worst writer"
    return markdown(["who", "how they write", *head], rows)


def _writers(result: dict[str, Any]) -> list[str]:
    errors = list(result["word_error_by_writer"].values())
    return [f"{median(errors):.1%}", f"{max(errors):.1%}"]


def delays() -> str:
    rows = {
        "seconds from a letter's end until it is shown, median": figure(".2f", "letter_median"),
        "letters shown within 0.8 s": share("letters_within_0.8_s"),
        "seconds from the next word's start until a word is final, median": figure(
            ".2f", "word_median"
        ),
        "words final within 2 s": share("words_within_2_s"),
    }
    return columns("", {"unseen writers": load("fluent/delays")}, rows)


def recordings() -> str:
    spotter = load("fluent/spotter")
    own = {name: load(f"fluent/{name}") for name in ("wrist-streams", "mountings", "paths")}
    own["everyday"] = load("fluent/everyday")["shipped"]
    spotter["wrist-streams"] = load("spotting/wrist-streams")
    spotter["mountings"] = load("spotting/mountings-wrist-streams")
    marked, cases = own["wrist-streams"]["marked"], own["mountings"]["cases"]
    rows: dict[str, Figure] = {
        f"wrist-streams: found and read right, of {marked} letters written": share(
            "wrist-streams", "found_and_right"
        ),
        "wrist-streams: extra letters read, for every 100 written": lambda own: (
            f"{100 * own['wrist-streams']['others_of_marked']:.1f}"
        ),
        f"wrist-streams, each turned in 24 ways: mountings found, of {cases}": figure(
            "d", "mountings", "right"
        ),
        "fluent-words: words right, with its list of 1,000": share("paths", "right"),
        "fluent-words: letters wrong, with no list": share("paths", "letter_error"),
        "everyday: false letters an hour": figure(".1f", "everyday", "letters_an_hour"),
        "everyday: false words an hour": figure(".1f", "everyday", "words_an_hour"),
    }
    return columns("shipped models", {"stream model": own, "spotter": spotter}, rows)


def lone_letters() -> str:
    lone, walks = load("fluent/watch-letters"), load("fluent/everyday")["daily-motion"]
    rows = {
        "watch-letters, as on a wall: takes that give their letter and no other": share("wall")(
            lone
        ),
        "watch-letters, on a desk: takes that give their letter and no other": share("desk")(lone),
        f"daily-motion: false letters in {walks['minutes']:.0f} minutes": walks["letters"],
    }
    return markdown(["", "stream model"], rows.items())

"""What a profile gains."""

from typing import Any

from experiments.figures.tables import Figure, columns, figure, load, markdown, share

_SIDES = {"without a profile": "without", "with a profile": "with"}


def takes() -> str:
    sets = {
        "unseen band writers": "band-unseen",
        "validation band writers": "band-validation",
        "noraxon": "noraxon",
    }
    rows = [
        [title, count, *(share(side)(own) for side in _SIDES.values())]
        for title, name in sets.items()
        for count, own in load(f"enrolment/{name}")["takes"].items()
    ]
    pair = load("enrolment/band-unseen")["d_and_p"]
    parts = {"enrolled": "those two", "others": "the other letters"}
    rows += [
        [f"unseen writers who enrol only D and P, scored on {title}", "3"]
        + [share(key, side)(pair) for side in _SIDES.values()]
        for key, title in parts.items()
    ]
    return markdown(["single letters read right", "takes enrolled of each", *_SIDES], rows)


def in_sentences() -> str:
    result = load("fluent/profiles")
    rows = {"letters wrong": share("letter_error"), "words wrong": share("word_error")}
    return columns("", {title: result[side] for title, side in _SIDES.items()}, rows)


def gestures() -> str:
    results = {f"`sclair {way}`": load(f"gestures/{way}-unseen") for way in ("enroll", "train")}
    rows: dict[str, Figure] = {
        "gestures found, with nothing else read there": share("found"),
        "the same for the hardest gesture": lambda own: (
            f"{min(own['found_by_gesture'].values()):.1%}"
        ),
        "the same person's P, S and V taken for a gesture": share("fired", "own"),
        "a band writer's single letters taken for a gesture": share("fired", "alphabet"),
        "that writer's fluent letters taken for a gesture": share("fired", "fluent"),
    }
    return columns("taught by", results, rows)


def shapes() -> str:
    rows = {
        "shapes found, with a rest before and after": share("found"),
        "shapes found between words": share("found_in_sentences", "fluent"),
        "shapes found with no pause at all": share("found_in_sentences", "no pauses"),
        "fluent letters taken for a shape": share("fired", "fluent"),
    }
    return columns("", {"unseen band writers": load("gestures/shapes-unseen")}, rows)


def learning() -> str:
    result = load("keyboard/learning-unseen")

    def loss(own: dict[str, Any]) -> float:
        return float(own["with"]["letter_error"] - own["without"]["letter_error"])

    least_helped = max(result["writers"].values(), key=loss)
    sides = {title: (result[side], least_helped[side]) for title, side in _SIDES.items()}
    rows = {
        "letters wrong": share(0, "letter_error"),
        "letters wrong, for the writer who gains least": share(1, "letter_error"),
        "words wrong": share(0, "word_error"),
        "false letters in an hour of daily life": figure(".1f", 0, "false_letters_an_hour"),
    }
    return columns("unseen band writers", sides, rows)


def phrases() -> str:
    result = load("keyboard/phrases")
    ways = {"before": "before", "after `sclair train`": "train", "after `sclair enroll`": "enroll"}
    rows = {
        "letters wrong": share("letter_error"),
        "words wrong": share("word_error"),
        f"false words in {result['hours']:.1f} hours of daily life": figure("d", "false_words"),
    }
    return columns("", {title: result[key] for title, key in ways.items()}, rows)

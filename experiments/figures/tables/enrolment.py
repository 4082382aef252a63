"""What a profile gains."""

from collections.abc import Callable
from typing import Any

from experiments.figures.tables import columns, load, markdown


def gain(result: dict[str, Any]) -> str:
    return f"{100 * result['without']:.1f} → {result['with']:.1%}"


def takes() -> str:
    band, device, validation = (
        load(f"enrolment/{name}")["takes"] for name in ("band-unseen", "noraxon", "band-validation")
    )
    rows = [
        [count, *map(gain, (own, device[count], validation[count]))] for count, own in band.items()
    ]
    head = ["unseen band writers", "noraxon", "validation writers"]
    return markdown(["takes a letter", *head], rows)


def gestures() -> str:
    def hardest(result: dict[str, Any]) -> str:
        share, name = min((share, name) for name, share in result["found_by_gesture"].items())
        return f"{share:.0%}, {name}"

    def fired(kind: str) -> Callable[[Any], str]:
        return lambda at: f"{at['fired'][kind]:.1%}"

    results = {f"`{way}`": load(f"gestures/{way}-unseen") for way in ("enroll", "train")}
    return columns(
        "",
        results,
        {
            "other takes found, and nothing else there": lambda at: f"**{at['found']:.1%}**",
            "the hardest gesture": hardest,
            "letters that fire a gesture: the same person's P, S and V": fired("own"),
            "a band writer's A to Z": fired("alphabet"),
            "that writer's fluent sentences": fired("fluent"),
        },
    )


def shapes() -> str:
    def found(manner: str) -> Callable[[Any], str]:
        return lambda at: f"{at['found_in_sentences'][manner]:.1%}"

    return columns(
        "six simulated shapes, three takes each",
        {"among unseen band writers' letters": load("gestures/shapes-unseen")},
        {
            "found between rests": lambda at: f"**{at['found']:.1%}**",
            "between words": found("fluent"),
            "with no pause at all": found("no pauses"),
            "fluent letters that fire one": lambda at: f"{at['fired']['fluent']:.1%}",
        },
    )


def learning() -> str:
    def change(key: str, form: str) -> Callable[[Any], str]:
        return lambda at: f"{at['without'][key]:{form}} → {at['with'][key]:{form}}"

    def least_helped(result: dict[str, Any]) -> str:
        def loss(own: dict[str, Any]) -> float:
            return float(own["with"]["letter_error"] - own["without"]["letter_error"])

        return change("letter_error", ".1%")(max(result["writers"].values(), key=loss))

    return columns(
        "without → with 12 unlabelled sentences",
        {"unseen band writers": load("keyboard/learning-unseen")},
        {
            "letter error": change("letter_error", ".1%"),
            "of the writer who gains least": least_helped,
            "word error": change("word_error", ".1%"),
            "false letters an hour of everyday motion": change("false_letters_an_hour", ".1f"),
        },
    )


def phrases() -> str:
    result = load("keyboard/phrases")
    return columns(
        f"30 stitched phrases of {result['writer']}",
        {"before": result["before"], "`train`": result["train"], "`enroll`": result["enroll"]},
        {
            "letter error on other takes": lambda at: f"{at['letter_error']:.1%}",
            "word error": lambda at: f"{at['word_error']:.1%}",
            f"false words in {result['hours']:.1f} hours": lambda at: str(at["false_words"]),
        },
    )

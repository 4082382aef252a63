"""What a profile gains."""

from collections.abc import Callable
from typing import Any

from experiments.figures.tables import columns, load, load_all, markdown


def _gain(result: dict[str, Any], prefix: str = "") -> str:
    return f"{100 * result[f'{prefix}without']:.1f} → {result[f'{prefix}with']:.1%}"


def takes() -> str:
    band, device, validation = (
        load(f"enrolment/{name}")["takes"] for name in ("band-unseen", "noraxon", "band-validation")
    )
    rows = [
        [count, *map(_gain, (own, own["recovered"], device[count], validation[count]))]
        for count, own in band.items()
    ]
    head = ["unseen band writers", "their recovered letters", "noraxon", "validation writers"]
    return markdown(["takes a letter", *head], rows)


def three_takes() -> str:
    def swapped(result: dict[str, Any]) -> str:
        usual, alone = (result["pointed_out"][count]["of_swapped_takes"] for count in "31")
        return f"{usual:.0%} ({alone:.0%})"

    return columns(
        "",
        {
            "unseen band writers": load("enrolment/band-unseen"),
            "noraxon": load("enrolment/noraxon"),
        },
        {
            "only D and P enrolled: those two": lambda at: _gain(at["d_and_p"]["enrolled"]),
            "the other 24": lambda at: _gain(at["d_and_p"]["others"]),
            "five letters at random enrolled: those five": lambda at: _gain(
                at["five_at_random"]["enrolled"]
            ),
            "the other 21": lambda at: _gain(at["five_at_random"]["others"]),
            "a take swapped for another letter's is pointed out (if it is the only take)": swapped,
            "a true take is pointed out": lambda at: (
                f"{at['pointed_out']['3']['of_true_takes']:.1%}"
            ),
            "letter error in stitched streams": lambda at: (
                _gain(at["stitched"], "letter_error_") if "stitched" in at else "not run"
            ),
        },
    )


def gestures() -> str:
    def found(name: str) -> Callable[[Any], str]:
        return lambda at: f"{at['found_by_gesture'][name]:.0%}"

    def fired(kind: str) -> Callable[[Any], str]:
        return lambda at: f"{at['fired'][kind]:.1%}"

    results = {"`enroll`": load("gestures/enroll-unseen")}
    for trained in load_all("gestures/train-unseen"):
        results["`train`"] = trained
    return columns(
        "",
        results,
        {
            "other takes found, and nothing else there": lambda at: f"**{at['found']:.1%}**",
            **{name: found(name) for name in results["`enroll`"]["found_by_gesture"]},
            "letters that fire a gesture: the same person's P, S and V": fired("own"),
            "a band writer's A to Z": fired("alphabet"),
            "of those, O; I": lambda at: "; ".join(
                f"{at['fired_by_letter'].get(letter, 0):.0%}" for letter in "OI"
            ),
            "that writer's fluent sentences": fired("fluent"),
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

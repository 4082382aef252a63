"""What a profile gains."""

from typing import Any

from experiments.figures.tables import columns, load, markdown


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
    result = load("enrolment/band-unseen")
    rows = [
        [
            f"enrolled {how.replace('_', ' ')}",
            f"{at['recognised']:.0%}",
            f"{at['letters_taken']:.1%}",
        ]
        for how, at in result["gesture"].items()
    ]
    spotted = f"{result['stitched']['gestures_spotted']:.0%}"
    rows.append(["enrolled alone, among letters in stitched streams", spotted, "not run"])
    head = ["one gesture, three takes", "recognised", "share of letters that it takes"]
    return markdown(head, rows)

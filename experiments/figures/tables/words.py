"""Words spelt from real letters."""

from typing import Any

from experiments.figures.tables import columns, load


def spelt() -> str:
    def stitched(result: dict[str, Any]) -> str:
        if "word_error" not in result:
            return "not run"
        return f"{100 * result['word_error_as_read']:.1f} → {result['word_error']:.1%}"

    def part(group: str, key: str, digits: int) -> Any:
        return lambda result: f"{result[group][key]:.{digits}%}"

    band, validation = load("words/band-unseen"), load("words/band-validation")
    missed, extra, changed = "right_with_missed", "right_with_extra", "non_words_changed"
    return columns(
        "",
        {
            "unseen band writers": band["no_profile"] | band["stitched"],
            "with a profile of 3 takes": band["profile_of_3_takes"],
            "validation writers": validation["no_profile"] | validation["stitched"],
        },
        {
            "words right as read": lambda at: f"{at['right_as_read']:.1%}",
            "**words right**": lambda at: f"{at['right']:.1%}",
            "the same, weighted by frequency": lambda at: f"{at['right_by_frequency']:.1%}",
            "a letter missed, in words of 6 letters or more": part(missed, "6_or_more", 0),
            "a letter missed, in words of 4 or 5": part(missed, "4_or_5_letters", 0),
            "an extra letter, in words of 6 letters or more": part(extra, "6_or_more", 0),
            "an extra letter, in words of 4 or 5": part(extra, "4_or_5_letters", 0),
            "correctly read codes changed (3 to 8 random letters)": part(changed, "codes", 1),
            "correctly read pronounceable non-words changed": part(changed, "pronounceable", 1),
            "correctly read unlisted names changed": part(changed, "names", 1),
            "stitched streams: word error, as read → corrected": stitched,
        },
    )

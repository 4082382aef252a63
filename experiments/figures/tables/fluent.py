"""The stream model and its decoder."""

from statistics import median
from typing import Any

from experiments.figures.tables import columns, load, markdown

_MANNERS = {
    "fluent": "no rest between letters, 1 s between words",
    "no pauses": "no pause at all",
    "slow": "slowly, with rests",
}


def _errors(result: dict[str, Any]) -> str:
    return f"**{result['word_error']:.1%}** ({result['letter_error']:.1%})"


def sentences() -> str:
    unseen, validation = load("fluent/unseen"), load("fluent/validation")
    postures, profiles = load("fluent/postures"), load("fluent/profiles")
    rows = [
        [title, _errors(unseen[name]), _errors(validation[name])]
        for name, title in _MANNERS.items()
    ]
    rows += [
        [
            "as the first, with the arm 60° lower (simulated)",
            _errors(postures["lowered"]),
            "not run",
        ],
        ["as the first, walking (simulated)", _errors(postures["walking"]), "not run"],
        [
            "as the first, half of the sentences: without → with a profile of 3 takes",
            "not run",
            f"{_errors(profiles['without'])} → {_errors(profiles['with'])}",
        ],
        [
            "as the first, word error of the median writer; of the worst",
            *(_writers(own["fluent"]) for own in (unseen, validation)),
        ],
    ]
    return markdown(["words wrong (letters wrong as read)", "unseen", "validation"], rows)


def _writers(result: dict[str, Any]) -> str:
    errors = list(result["word_error_by_writer"].values())
    return f"{median(errors):.1%}; {max(errors):.1%}"


def _alarms(result: dict[str, Any]) -> str:
    return f"{result['letters_an_hour']:.1f}; {result['words_an_hour']:.1f}"


def recordings() -> str:
    paths, wrist, turned, lone, daily, delays = (
        load(f"fluent/{name}")
        for name in ("paths", "wrist-streams", "mountings", "watch-letters", "everyday", "delays")
    )
    marked, held_out, walks = wrist["marked"], daily["held_out"], daily["daily-motion"]
    left_out = held_out["unseen_activities"]
    right, others = wrist["found_and_right"], wrist["others_of_marked"]
    rows = [
        [
            f"fluent-words: {paths['words']} real paths on a simulated arm",
            "shipped",
            "right with its 1,000 words; letter error with no lexicon",
            f"{paths['right']:.1%}; {paths['letter_error']:.1%}",
        ],
        [
            f"wrist-streams: {marked} marked letters in real takes",
            "shipped",
            "found and right; other letters, of the marked count",
            f"{right:.1%}; {others:.1%}",
        ],
        [
            "the same in 24 mountings",
            "shipped",
            "mounting right",
            f"{turned['right']} of {turned['cases']}",
        ],
        [
            "watch-letters, upright",
            "held-out",
            "takes that give their letter alone",
            f"{lone['wall']:.0%}",
        ],
        ["watch-letters, on a level plane", "shipped", "the same", f"{lone['desk']:.0%}"],
        [
            f"everyday: {held_out['hours']:.1f} hours",
            "shipped",
            "false letters an hour; false words",
            _alarms(daily["shipped"]),
        ],
        ["the same", "held-out", "the same", _alarms(held_out)],
        [
            f"its {left_out['hours']:.1f} hours of activities left out",
            "held-out",
            "the same",
            _alarms(left_out),
        ],
        [
            f"daily-motion: {walks['minutes']:.0f} minutes",
            "shipped",
            "false letters",
            f"{walks['letters']}",
        ],
        [
            "a fifth of the unseen writers' sentences",
            "held-out",
            "a letter shown after its true end: median; within 0.8 s",
            f"{delays['letter_median']:.2f} s; {delays['letters_within_0.8_s']:.1%}",
        ],
        [
            "the same",
            "held-out",
            "a word final after the next begins: median; within 2 s",
            f"{delays['word_median']:.2f} s; {delays['words_within_2_s']:.0%}",
        ],
    ]
    return markdown(["data", "model", "measure", "result"], rows)


def beside_the_spotter() -> str:
    costs = load("footprint")
    stream = load("fluent/unseen") | {
        "paths": load("fluent/paths"),
        "everyday": load("fluent/everyday")["shipped"],
        "bytes": costs["file_bytes"] + costs["stream_bytes"],
        "seconds": costs["writing"]["letters"]["seconds"],
    }
    spotter = load("fluent/spotter") | {
        "bytes": costs["file_bytes"],
        "seconds": costs["writing"]["spotter"]["seconds"],
    }

    def word_error(name: str) -> Any:
        return lambda result: f"{result[name]['word_error']:.1%}"

    return columns(
        "",
        {"stream model": stream, "spotter": spotter},
        {
            **{f"words wrong: {title}": word_error(name) for name, title in _MANNERS.items()},
            "letters wrong as read: slowly": lambda at: f"{at['slow']['letter_error']:.1%}",
            "fluent-words right": lambda at: f"{at['paths']['right']:.1%}",
            "false letters an hour; false words": lambda at: _alarms(at["everyday"]),
            "models": lambda at: f"{at['bytes'] / 1000:.0f} KB",
            "an hour of writing, whole process": lambda at: f"{at['seconds']:.1f} s",
        },
    )

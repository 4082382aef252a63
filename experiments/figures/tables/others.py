"""A line for each measurement that has no table of its own."""

from experiments.figures.tables import load, load_all, markdown
from sclair_edge.features.imaging import ENCODINGS


def _lone_words() -> dict[str, str]:
    own = load("words/band-unseen")["no_profile"]
    missed, changed = own["right_with_missed"], own["non_words_changed"]
    shares = {
        "the 1,000 commonest words from unseen writers' single letters: right as read": own[
            "right_as_read"
        ],
        "right once corrected": own["right"],
        "right with a letter missed, in words of 6 letters or more": missed["6_or_more"],
        "right with a letter missed, in words of 4 or 5": missed["4_or_5_letters"],
        "names that were read right and then changed": changed["names"],
        "random codes that were read right and then changed": changed["codes"],
    }
    return {title: f"{share:.1%}" for title, share in shares.items()}


def _enrolment() -> dict[str, str]:
    pointed = load("enrolment/band-unseen")["pointed_out"]["3"]
    return {
        "takes with swapped labels that enrolment points out": f"{pointed['of_swapped_takes']:.1%}",
        "takes with true labels that it points out": f"{pointed['of_true_takes']:.1%}",
    }


def _sensor_check() -> dict[str, str]:
    own = load("sensor_check")
    sound, late = own["sound"].values(), own["takes"]["as-logged"]
    count, warned = (sum(one[key] for one in sound) for key in ("recordings", "warned"))
    counts = {
        f"warned of, among the {count:,} real recordings that chose its thresholds": warned,
        "corrected, among those": sum(len(one["corrected"]) for one in sound),
        f"read right without it, of {late['takes']} real takes with an early gyroscope": late[
            "unchecked"
        ],
        "read right with it": late["checked"],
    }
    return {title: str(count) for title, count in counts.items()}


def _trajectory() -> dict[str, str]:
    paths = "simulated letters", "tracked-motion's slow trial", "tracked-motion's fast trial"
    ways = {"segmented": "AirContour", "plain, gravity from the mean": "plain integration"}
    return {
        f"median distance from the true path: {path}, by {title}": f"{own['median'][way]:.1f} cm"
        for path, own in zip(paths, load("aircontour_trajectory").values(), strict=True)
        for way, title in ways.items()
    }


def _legibility() -> dict[str, str]:
    return {
        f"unseen writers' `{method}` contours whose nearest neighbour is the same letter": (
            f"{own['unseen writers']['nearest by another writer is right']:.0%}"
        )
        for method, own in load("aircontour_legibility").items()
    }


def _exports() -> dict[str, str]:
    files = load_all("sclair/export/*")
    sizes = sorted(f["bytes"] / 1000 for f in files)
    lost = max(100 * (f["keras_accuracy"] - f["tflite_accuracy"]) for f in files)
    return {
        "the smallest of SCLAiR's encoders as TFLite": f"{sizes[0]:,.0f} KB",
        "the largest": f"{sizes[-1]:,.0f} KB",
        "the most points of accuracy that export loses, on unseen writers": f"{lost:.1f}",
    }


def _encoding_speed() -> dict[str, str]:
    own = load("imair_speed")
    least = min(own[kind]["pyts"] / own[kind]["float64"] for kind in ENCODINGS)
    return {"times as fast as pyts that `encode` is at least, in float64": f"{least:.0f}"}


def headlines() -> str:
    scripts = {
        "shipped.words": _lone_words,
        "shipped.enrolment": _enrolment,
        "shipped.sensor_check": _sensor_check,
        "aircontour.trajectory": _trajectory,
        "aircontour.alphabets": _legibility,
        "sclair.exports": _exports,
        "imair.speed": _encoding_speed,
    }
    rows = [
        ["" if at else f"`{script}`", *figure]
        for script, figures in scripts.items()
        for at, figure in enumerate(figures().items())
    ]
    return markdown(["command", "measure", "result"], rows)

"""A line for each measurement that has no table of its own."""

from experiments.figures.tables import load, load_all, markdown
from sclair_edge.features.imaging import ENCODINGS


def _lone_words() -> dict[str, str]:
    own = load("words/band-unseen")["no_profile"]
    missed, changed = own["right_with_missed"], own["non_words_changed"]
    shares = {
        "common words right before correction": own["right_as_read"],
        "common words right after correction": own["right"],
        "the same with one letter left out, in words of 6 letters or more": missed["6_or_more"],
        "the same with one letter left out, in words of 4 or 5": missed["4_or_5_letters"],
        "names that were read right, and then spoilt by correction": changed["names"],
        "random codes that were read right, and then spoilt by correction": changed["codes"],
    }
    return {title: f"{share:.1%}" for title, share in shares.items()}


def _enrolment() -> dict[str, str]:
    pointed = load("enrolment/band-unseen")["pointed_out"]["3"]
    return {
        "wrongly labelled takes that get a warning": f"{pointed['of_swapped_takes']:.1%}",
        "rightly labelled takes that get a warning": f"{pointed['of_true_takes']:.1%}",
    }


def _sensor_check() -> dict[str, str]:
    own = load("sensor_check")
    sound, late = own["sound"].values(), own["takes"]["as-logged"]
    count, warned = (sum(one[key] for one in sound) for key in ("recordings", "warned"))
    counts = {
        "real recordings without known faults, on which the check was tuned": count,
        "those of them that get a warning": warned,
        "those of them that it corrects": sum(len(one["corrected"]) for one in sound),
        "real takes whose gyroscope runs ahead of the accelerometer": late["takes"],
        "those of them that are read right without the check": late["unchecked"],
        "those of them that are read right with the check": late["checked"],
    }
    return {title: f"{count:,}" for title, count in counts.items()}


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
    return {"speed of our slowest encoding in float64, where that of pyts is 1": f"{least:.0f}"}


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
        [f"`{script}`", *figure]
        for script, figures in scripts.items()
        for figure in figures().items()
    ]
    return markdown(["script", "measure", "result"], rows)

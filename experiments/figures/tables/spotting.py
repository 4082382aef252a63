"""Letters found in continuous recordings, and mountings."""

from itertools import pairwise

from experiments.figures.tables import load, markdown


def streams() -> str:
    wrist, turned = load("spotting/wrist-streams"), load("spotting/mountings-wrist-streams")
    stitched, daily = load("spotting/stitched-band-unseen"), load("spotting/daily-motion-unseen")
    marked, right, others = wrist["marked"], wrist["found_and_right"], wrist["others_of_marked"]
    delay, in_time = wrist["median_delay_after_mark"], wrist["within_0.7_s_of_mark"]
    sources = {
        (f"wrist-streams: a third device, {len(wrist['takes'])} continuous takes", "shipped"): {
            "marked letters found and right": f"{right * marked:.0f} of {marked}, {right:.1%}",
            "letters other than the take's own": (
                f"{others * marked:.0f}, or {others:.1%} of the marked count"
            ),
            "delay after the reported end": (
                f"at most {wrist['longest_delay_after_reported_end']:.2f} s"
            ),
            "delay after the source's mark": f"median {delay:.2f} s; {in_time:.0%} within 0.7 s",
        },
        ("the same, turned to each of 24 mountings", "shipped"): {
            "mounting right": f"{turned['right']} of {turned['cases']}"
        },
        ("stitched from unseen writers' recovered letters", "`band:train`"): {
            "letter error rate": f"{stitched['letter_error_rate']:.1%}"
        },
        (f"daily-motion, 5 unseen people, {daily['minutes']:.1f} minutes", "shipped"): {
            "false letters": f"{daily['letters']}, or {daily['letters_a_minute']:.2f} a minute"
        },
        ("unseen writers' recovered letters, `--single`", "`band:train`"): {
            "axes given; found; with the arm 60° lower; rolled": _accuracies("cut-band-unseen")
        },
        ("phone-letters: a hand-held phone, 5 unseen writers, `--single`", "shipped"): {
            "axes given; found from each letter alone": _accuracies("phone-letters")
        },
    }
    rows = [
        [*(("", "") if at else source), *figure]
        for source, figures in sources.items()
        for at, figure in enumerate(figures.items())
    ]
    return markdown(["data", "model", "measure", "result"], rows)


def _accuracies(name: str) -> str:
    return "; ".join(f"{way['accuracy']:.1%}" for way in load(f"spotting/{name}").values())


def confidence() -> str:
    bins = load("spotting/cut-band-unseen")["axes_given"]["by_confidence"]
    edges = pairwise([*(one["from"] for one in bins), 1])
    rows = [
        [f"{low} to {high}", f"{one['letters']:,}", f"{one['accuracy']:.1%}"]
        for (low, high), one in zip(edges, bins, strict=True)
    ]
    return markdown(["confidence", "letters", "right"], reversed(rows))

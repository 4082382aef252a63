"""The headline figures, in words that need no other page."""

from experiments.figures.tables import load, markdown


def headline() -> str:
    easy, hard = (load(f"fluent/{at}")["fluent"]["word_error"] for at in ("unseen", "validation"))
    quiet, wrist = load("fluent/everyday")["shipped"], load("fluent/wrist-streams")
    folds, hour = load("five_fold"), load("footprint")["writing"]["words"]["seconds"]
    paces = load("messages/sentences-unseen")["english"]["words_a_minute"]
    rows = {
        "words wrong in stitched sentences": (
            f"{easy:.1%} for 9 writers who are easy to read, {hard:.1%} for 10 harder ones"
        ),
        "words a minute in the easier writers' sentences": (
            f"{paces['capitals_in_full']:.1f}; {paces['capitals_with_swipes']:.1f} "
            "with simulated use of completions"
        ),
        "words typed by mistake, in an hour of real daily life": f"{quiet['words_an_hour']:.1f}",
        "real letters found and right, written with rests on another device": (
            f"{wrist['found_and_right']:.0%} of {wrist['marked']}, from 13 of the alphabet"
        ),
        f"real letters right, each cut out, over {len(folds['per_writer'])} writers": (
            f"{folds['accuracy']:.1%}, in five folds"
        ),
        "time to turn an hour of writing into words, on one core": f"{hour:.0f} s",
    }
    return markdown(["measure", "result"], rows.items())

"""The headline figures."""

from statistics import mean

from experiments.figures.tables import load, markdown
from experiments.figures.tables.letters import seeds


def headline() -> str:
    def over_seeds(test: str, key: str = "accuracy") -> str:
        return f"{mean(scores[key] for scores in seeds(test)):.1%}"

    streams, sentences = load("fluent/wrist-streams"), load("fluent/unseen")
    quiet = load("fluent/everyday")["shipped"]
    recovered = over_seeds("band:unseen", "recovered_accuracy")
    rows = [
        [
            "all letters of all 47 band writers, five folds by writer",
            f"**{load('five_fold')['accuracy']:.1%}**",
            "88.7%, leaving one of 55 out",
        ],
        [
            "letters of the standard split's 9 unseen writers, mean of 3 seeds",
            f"{over_seeds('band:unseen')} ({recovered} of those not cut off)",
            "",
        ],
        ["letters from a device never seen, mean of 3 seeds", over_seeds("noraxon"), "81.3%"],
        [
            "the 9 unseen writers' letters after enrolling 3 takes of each",
            f"{load('enrolment/band-unseen')['takes']['3']['with']:.1%}",
            "",
        ],
        [
            "words wrong in sentences spliced from their letters, with no rest between letters",
            f"{sentences['fluent']['word_error']:.1%}",
            "",
        ],
        [
            "false letters, and false words, in an hour of real everyday motion",
            f"{quiet['letters_an_hour']:.1f} and {quiet['words_an_hour']:.1f}",
            "",
        ],
        [
            "letters found and right in real continuous takes from a third device",
            f"{streams['found_and_right']:.0%}, with {streams['others_of_marked']:.0%} false ones",
            "",
        ],
    ]
    return markdown(["", "sclair", "papers"], rows)

"""Other letter forms, sizes and paces."""

from experiments.figures.tables import (
    GROUPS,
    NOT_RUN,
    columns,
    figure,
    load,
    load_all,
    markdown,
    share,
)


def models() -> str:
    everyday = "quiet", "all day", "everyday"
    rows = {
        "words wrong: pen capitals": share("pen", "capitals", "word_error"),
        "words wrong: pen small letters": share("pen", "small", "word_error"),
        "words wrong: band, with 0.6 s lost in every 5 s": share("band", "lossy", "word_error"),
        "letters wrong: fluent-words at twice its pace": share("pace", "2"),
        "letters wrong: fluent-words at 2.5 times its pace": share("pace", "2.5"),
        "found, attentive: a twist with nothing before it": share(
            "gestures", "lone twist, attentive"
        ),
        "false letters an hour, in the four activities left out": figure(
            ".1f", *everyday, "unseen_activities", "letters_an_hour"
        ),
    }
    return columns("", {f"{group} people": load(f"hands/{group}") for group in GROUPS}, rows)


def others() -> str:
    desk = load("hands/validation")["quiet"]["all day"]["desk-work"]
    wrist = load("hands/unseen")["real"]["wrist-streams"]
    rows = {
        f"desk-work: false words an hour, in the validation person's {desk['hours']:.1f} hours": (
            f"{desk['words_an_hour']:.1f}"
        ),
        "wrist-streams: extra letters read, for every 100 written": (
            f"{100 * wrist['others_of_marked']:.1f}"
        ),
    }
    return markdown(["", "held-out model"], rows.items())


def teacher() -> str:
    networks = {
        "start": "the held-out model",
        "teacher": "the teacher",
        "student": "its student",
        "control": "the control",
    }
    sets = {
        "band": "band",
        "pen capitals": "pen capitals",
        "pen small letters": "pen small letters",
        "pace 1": "fluent-words",
        "pace 2.5": "fluent-words at 2.5 times its pace",
    }
    rows = {"weights": figure(",", "weights")} | {
        f"letters wrong: {title}": share("letter_error", name) for name, title in sets.items()
    }
    results = [load_all(f"hands/teacher/{name}") for name in networks]
    body = [
        [title, *(read(found[0]) if found else NOT_RUN for found in results)]
        for title, read in rows.items()
    ]
    return markdown(["validation people", *networks.values()], body)


def gate() -> str:
    results = {
        f"{group} people, {way} the gate": load(f"hands/gate-{group}")[way]
        for group in GROUPS
        for way in ("without", "with")
    }
    rows = {
        "share of daily life in which the model runs": figure(".0%", "awake"),
        "runs of the model for each frame of daily life, while it tries mountings": figure(
            ".2f", "awake_without_axes"
        ),
        "letters wrong": figure(".2%", "letter_error"),
        "words wrong": figure(".2%", "word_error"),
    }
    return columns("", results, rows)

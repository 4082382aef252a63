"""The five figures that a user decides by: the tables of docs/results.md, and the README's."""

from experiments.figures.tables import (
    GROUPS,
    NOT_RUN,
    columns,
    figure,
    load,
    markdown,
    share,
)
from experiments.shipped.compact_runs import ROOT


def _size(*names: str) -> str:
    size = sum((ROOT / "exported" / name).stat().st_size for name in names)
    return f"{size / 1e6:.1f} MB" if size > 900_000 else f"{size / 1e3:.0f} KB"


def word_error() -> str:
    both = _size("stream.tflite", "letters.tflite")
    english = f"English, {_size('english.lexicon')}"
    python = [share("fluent", "word_error")(load(f"fluent/{group}")) for group in GROUPS]
    wear, usb = ([share(at)(load(f"devices/{own}")) for own in GROUPS] for at in ("wear", "usb"))
    small = share("small", "firmware", "word_error")(load("fluent/small"))
    rows = [
        ["a laptop, or the page", both, english, *python],
        ["the Wear OS keyboard", both, english, *wear],
        [
            "the USB keyboard",
            _size("stream.tflite"),
            f"English, {_size('english-small.lexicon')}",
            *usb,
        ],
        [
            "a board with the `small` model",
            _size("stream-small.tflite"),
            "a list of 2,000 **that holds every test word**",
            small,
            NOT_RUN,
        ],
    ]
    wrong = (f"words wrong, {group} writers" for group in GROUPS)
    return markdown(["read as on", "networks", "words that it knows", *wrong], rows)


def pace() -> str:
    results = {
        "ordinary sentences": load("messages/sentences-unseen")["english"],
        "messages with names and codes": load("messages/messages-unseen")["english"],
    }
    ways = {
        "capitals, every letter written": "capitals_in_full",
        "capitals, with completion": "capitals_with_swipes",
        "small letters, with completion": "small_letters_with_swipes",
    }
    rows = {title: figure(".1f", "words_a_minute", key) for title, key in ways.items()}
    return columns("words a minute", results, rows)


def false_text() -> str:
    quiet = load("hands/unseen")["quiet"]
    results = {"by default": quiet["all day"], "with `--attentive`": quiet["attentive"]}
    rows = {
        "letters read": figure(".1f", "everyday", "letters_an_hour"),
        "words typed": figure(".1f", "everyday", "words_an_hour"),
    }
    return columns("in an hour with no air-writing", results, rows)


def real_letters() -> str:
    real = load("hands/unseen")["real"]
    wrist = real["wrist-streams"]
    rows = [
        ["`wrist-streams`: half of the alphabet", wrist["marked"], share("found_and_right")(wrist)],
        *(
            [f"`{name}`: {what}", real[name]["takes"], share("right")(real[name])]
            for name, what in (
                ("whole-arm", "large X and O"),
                ("remote-gestures", "quick V, X and O"),
            )
        ),
    ]
    return markdown(["recordings", "letters written", "found and read right"], rows)


_ENTRANTS = {"letters": "ours", "cnn": "SCLAiR's 1DCNN", "cnn-bilstm": "SCLAiR's 1DCNN-BiLSTM"}


def beside_papers() -> str:
    entrants = load("benchmark")["entrants"]
    rows = {
        "`band`'s unseen writers": share("scores", "band:unseen", "accuracy"),
        "`noraxon`: other people, on another device": share("scores", "noraxon", "accuracy"),
        "size as TFLite": lambda own: f"{own['bytes'] / 1000:,.0f} KB",
    }
    return columns("letters right", {at: entrants[name] for name, at in _ENTRANTS.items()}, rows)


def headline() -> str:
    easy, hard = (share("fluent", "word_error")(load(f"fluent/{group}")) for group in GROUPS)
    paces = load("messages/sentences-unseen")["english"]["words_a_minute"]
    false_words = {
        setting: figure(".1f", "everyday", "words_an_hour")(own)
        for setting, own in load("hands/unseen")["quiet"].items()
    }
    entrants = load("benchmark")["entrants"]
    cut = share("scores", "band:unseen", "accuracy")
    rows = {
        "words wrong in stitched sentences, by 9 writers who are easy to read": easy,
        "the same by 10 harder writers, whose data was used for tuning": hard,
        "words a minute in the easier writers' sentences": f"{paces['capitals_in_full']:.1f}",
        "words a minute with completion, simulated": f"{paces['capitals_with_swipes']:.1f}",
        "words typed by mistake in an hour of real daily life, set for wearing all day": (
            false_words["all day"]
        ),
        "the same when set for an open text field, as the page and keyboards are": (
            false_words["attentive"]
        ),
    }
    ours, theirs = entrants["letters"], entrants["cnn-bilstm"]
    cut_rows = {
        "by our network as `sclair train` makes it by default, for the 9 easier writers": cut(ours),
        "by the SCLAiR paper's best network, trained and scored here in the same way": cut(theirs),
        "by our network as we ship it, for all 47 writers in five folds": (
            share("accuracy")(load("five_fold"))
        ),
    }
    models, english = _size("stream.tflite", "letters.tflite"), _size("english.lexicon")
    head = f"writing, with {models} of networks and a {english} language model"
    tables = [head, "result"], ["single real capitals read right", "result"]
    return "\n\n".join(map(markdown, tables, (rows.items(), cut_rows.items())))

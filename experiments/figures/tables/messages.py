"""Names and completion."""

from typing import Any

from experiments.figures.tables import columns, figure, load, share


def _results() -> dict[str, Any]:
    messages = load("messages/messages-unseen")
    return {"messages": messages["english"], "messages, with a vocabulary": messages["vocabulary"]}


def names() -> str:
    rows = {
        "words wrong": share("word_error"),
        "names, codes and new words right": share("marked", "right"),
        "those of them that the language model knows": share("marked_listed", "right"),
        "those that it does not know": share("marked_unlisted", "right"),
    }
    return columns("", _results(), rows)


def completion() -> str:
    results = {"ordinary sentences": load("messages/sentences-unseen")["english"]} | _results()
    rows = {
        "by taking the first completion or predicted word": figure(".0%", "letters_saved"),
        "by the `enter` swipe alone": figure(".0%", "letters_saved_by_swipes"),
    }
    return columns("letters saved", results, rows)

"""Names, completion and words a minute."""

from experiments.figures.tables import columns, load


def words() -> str:
    messages = load("messages/messages-unseen")
    results = {
        "ordinary sentences": load("messages/sentences-unseen")["english"],
        "messages": messages["english"],
        "with a vocabulary": messages["vocabulary"],
    }
    marked = "marked", "marked_listed", "marked_unlisted"
    rows = {
        "words wrong": lambda own: f"{own['word_error']:.1%}",
        "names, codes and recent words right; those in English; the others": lambda own: "; ".join(
            f"{own[kind]['right']:.1%}" for kind in marked if kind in own
        ),
        "letters saved by the first completion or prediction; by swipes alone": lambda own: (
            f"{own['letters_saved']:.0%}; {own['letters_saved_by_swipes']:.0%}"
        ),
        "words a minute, simulated: in full; with swipes": lambda own: _paces(own, "capitals"),
        "the same, at the pace of small letters": lambda own: _paces(own, "small_letters"),
    }
    return columns("", results, rows)


def _paces(own: dict[str, dict[str, float]], case: str) -> str:
    paces = own["words_a_minute"]
    return f"{paces[f'{case}_in_full']:.1f}; {paces[f'{case}_with_swipes']:.1f}"

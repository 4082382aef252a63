"""Scoring whole sentences against their text."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from sclair_edge import Recognizer, WordDecoder
from sclair_tf.data.phrases import Phrase, plain_text

_CONFUSIONS_SHOWN = 10
_WORD = 5  # characters, spaces included, as studies of text entry count


def differences(written: Sequence[str], read: Sequence[str]) -> list[tuple[str, str]]:
    """The fewest edits, each as (written, read), with "" for one that is missing."""
    costs = [list(range(len(read) + 1))]
    for done, wanted in enumerate(written, 1):
        above, row = costs[-1], [done]
        for at, got in enumerate(read):
            row.append(min(above[at] + (wanted != got), above[at + 1] + 1, row[at] + 1))
        costs.append(row)
    edits, i, j = [], len(written), len(read)
    while i or j:
        paired = i and j and costs[i][j] == costs[i - 1][j - 1] + (written[i - 1] != read[j - 1])
        lost = not paired and i and costs[i][j] == costs[i - 1][j] + 1
        edits.append((written[i - 1] if paired or lost else "", "" if lost else read[j - 1]))
        i, j = i - bool(paired or lost), j - (not lost)
    return [(one, other) for one, other in reversed(edits) if one != other]


def evaluate_phrases(
    phrases: Iterable[Phrase],
    recognizer: Recognizer | None = None,
    decoder: WordDecoder | None = None,
) -> dict[str, Any]:
    """Score phrases from `load_phrases`, as `sclair evaluate --json` does.

    "word_error": edits for each written word, after decoding. "letter_error": the same for the
    letters as they were read, before it. "words_per_minute": five characters of the text are a
    word, timed from the first letter that was read to the last; None if none was. "per_writer" has
    the same for each. "confusions": the ten commonest, with "" for a lost or an extra letter.

    >>> evaluate_phrases(load_phrases("me.phrases"), Recognizer(profile="me.profile"))["word_error"]
    """
    recognizer = recognizer or Recognizer()
    decoder = decoder or WordDecoder(recognizer.labels)
    counts: dict[str, Counter[str]] = {}
    confusions = Counter[tuple[str, str]]()
    for writer, text, recording in phrases:
        letters = recognizer.recognize(recording).letters
        words = plain_text(" ".join(word.word for word in decoder.decode(letters))).split()
        edits = differences(text.replace(" ", ""), [one.letter for one in letters])
        confusions.update(edits)
        counts.setdefault(writer, Counter()).update(
            phrases=1,
            words=len(text.split()),
            letters=len(text.replace(" ", "")),
            wrong_words=len(differences(text.split(), words)),
            wrong_letters=len(edits),
            characters=len(text) if letters else 0,
            milliseconds=round(1000 * (letters[-1].end - letters[0].start)) if letters else 0,
        )
    return {
        **_figures(sum(counts.values(), Counter())),
        "per_writer": {writer: _figures(own) for writer, own in counts.items()},
        "confusions": [
            {"written": written, "read": read, "errors": count}
            for (written, read), count in confusions.most_common(_CONFUSIONS_SHOWN)
        ],
    }


def _figures(counts: Counter[str]) -> dict[str, Any]:
    minutes = counts["milliseconds"] / 60_000
    return {
        "word_error": counts["wrong_words"] / max(counts["words"], 1),
        "letter_error": counts["wrong_letters"] / max(counts["letters"], 1),
        "words_per_minute": counts["characters"] / _WORD / minutes if minutes else None,
        **{name: counts[name] for name in ("phrases", "words", "letters")},
    }

"""A user's lexicon for the firmware's decoder."""

from pathlib import Path

from experiments.shipped.sentences import SENTENCES
from sclair_edge.text.lexicon import english
from sclair_edge.text.word_table import MOST_WORDS


def write_lexicon(path: Path, group: str = "validation") -> Path:
    """The sentences' words, and the commonest others up to all that firmware takes."""
    counts = english()
    own = {word for text in SENTENCES[group] for word in text.upper().split()}
    common = sorted((word for word in counts if word.isalpha()), key=lambda word: -counts[word])
    words = [*dict.fromkeys([*sorted(own), *common])][:MOST_WORDS]
    path.write_text("".join(f"{word} {counts.get(word, 1e6):.0f}\n" for word in words))
    return path

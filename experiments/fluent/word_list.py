"""A user's lexicon for the firmware's decoder."""

from pathlib import Path
from string import ascii_uppercase

from experiments.shipped.sentences import SENTENCES
from sclair_edge.text.lexicon import open_lexicon

WORDS = 2000


def write_lexicon(path: Path, group: str = "validation") -> Path:
    """The sentences' words, and the commonest others up to `WORDS` in all."""
    counts = open_lexicon(ascii_uppercase).shares()
    own = {word for text in SENTENCES[group] for word in text.upper().split()}
    common = sorted((word for word in counts if word.isalpha()), key=lambda word: -counts[word])
    words = [*dict.fromkeys([*sorted(own), *common])][:WORDS]
    path.write_text("".join(f"{word} {1e9 * counts.get(word, 1e-6):.0f}\n" for word in words))
    return path

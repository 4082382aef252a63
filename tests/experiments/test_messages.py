"""What the figures on names and completion rest on."""

from string import ascii_uppercase

import numpy as np
import pytest

from experiments.english import current, spelling
from experiments.shipped.sentences import MESSAGES
from sclair_edge.text.lexicon import open_lexicon


def test_a_tenth_of_the_messages_words_are_unlisted_and_none_was_listed_for_them():
    english = open_lexicon(ascii_uppercase).shares()
    for texts in MESSAGES.values():
        words = " ".join(texts).split()
        assert 0.09 < np.mean([word.upper() not in english for word in words]) < 0.12
        assert not {*words} & {*current.CHAT}


def test_spelling_looks_two_letters_back():
    chances = spelling.trigrams(["ABC", "DBE"] * 50)
    assert chances.sum(axis=-1) == pytest.approx(1)
    assert (chances[1, 2].argmax(), chances[4, 2].argmax(), chances[2, 3].argmax()) == (3, 5, 0)

"""The firmware's word decoder. `make check-c` compares the firmware with it."""

import os
from dataclasses import replace
from pathlib import Path
from string import ascii_uppercase

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sclair_edge import Letter
from sclair_edge.text.bounded import BoundedDecoder
from sclair_edge.text.lexicon import open_lexicon

WORDS = ["CALL", "HOME", "LIGHTS ON", "LIGHTS OFF", "PLAY", "MUSIC", "NO", "NOTE", "DON'T"]


def letter(name, start, presence=0.99):
    chances = np.array([0.9 if own == name else 0.004 for own in ascii_uppercase])
    return Letter.of(ascii_uppercase, chances, np.empty(0), start, start + 1, presence)


def written(text, pause=1.0):
    """A dot is a letter that was lost."""
    starts = np.cumsum([pause if name == " " else 1.4 for name in text])
    return [letter(name, at) for name, at in zip(text, starts, strict=True) if name.isalpha()]


@pytest.fixture(scope="module")
def decoder(tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "words.txt"
    path.write_text("\n".join(WORDS))
    return BoundedDecoder(path)


@settings(max_examples=25)
@given(st.lists(st.sampled_from(WORDS), max_size=8), st.sampled_from([0, 1, 5]))
def test_clean_letters_give_their_words_with_any_pause(decoder, words, pause):
    text = " ".join(word.replace(" ", "").replace("'", "") for word in words)
    assert decoder.decode(written(text, pause)) == words


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("DLAY MU.IC", ["PLAY", "MUSIC"]),
        (".USIC HOM.", ["MUSIC", "HOME"]),
        ("CALL XYZZY HOME", ["CALL", "?", "HOME"]),
    ],
)
def test_slips_are_mended_and_other_words_are_not(decoder, text, words):
    assert decoder.decode(written(text)) == words


def test_a_faint_letter_decides_and_a_command_ends_the_word(decoder):
    *before, last = written("NO.E")
    assert decoder.decode([*before, replace(last, faint=(letter("T", 4.2, 0.3),))]) == ["NOTE"]
    command = replace(last, letter="enter")
    assert decoder.decode([*before, command, *written("....CALL")]) == ["NO", "CALL"]


def test_the_commoner_of_two_spelt_alike_wins_and_what_cannot_be_written_is_named(tmp_path):
    (path := tmp_path / "words.txt").write_text("its 1\nit's 6\nzoo 2\nC++ 5\n")
    assert BoundedDecoder(path).decode(written("ITS ZOO")) == ["IT'S", "ZOO"]
    assert open_lexicon(ascii_uppercase, path).left_out == ["C++"]


def test_a_list_may_have_many_thousands_of_words(tmp_path):
    rng = np.random.default_rng(0)
    words = ["".join(row) for row in rng.choice(list(ascii_uppercase), (9000, 7))]
    (tmp_path / "words.txt").write_text("\n".join(words))
    chosen = words[::1500]
    assert BoundedDecoder(tmp_path / "words.txt").decode(written(" ".join(chosen))) == chosen


@pytest.mark.skipif(not Path("/dev/fd").is_dir(), reason="needs /dev/fd")
def test_a_list_may_come_through_a_pipe():
    reading, writing = os.pipe()
    os.write(writing, b"zoo\ncall\n")
    os.close(writing)
    assert BoundedDecoder(f"/dev/fd/{reading}").decode(written("CALL ZOO")) == ["CALL", "ZOO"]
    os.close(reading)

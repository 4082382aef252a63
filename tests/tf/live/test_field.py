"""The page's plain text and caret, against the server's words."""

import random
from dataclasses import replace

import pytest

from sclair_edge import WordDecoder
from sclair_tf.live.session import Session
from sclair_tf.live.text import Text
from tests.tf.live.devices import Wearer
from tests.tf.live.test_text import LABELS, write

AT_THE_CARET = [
    ("one|", "one hello|"),
    ("one |", "one hello|"),
    ("one,|", "one, hello|"),
    ("one.|", "one. Hello|"),
    ("one|, two", "one hello|, two"),
    ("o|ne two", "one hello| two"),
    ("one |two", "one hello| two"),
    ("one | two", "one hello| two"),
    ("|one", "Hello| one"),
    ("one\n|\ntwo", "one\nHello|\ntwo"),
]


@pytest.fixture
def text(lexicon):
    return Text(WordDecoder(LABELS, lexicon))


def shown(text):
    field = text.field()
    return f"{field['before']}|{field['after']}"


def edit(text, wanted):
    assert text.edit(shown(text).replace("|", ""), *wanted.split("|"))


def test_any_edit_leaves_exactly_the_pages_text(text):
    rng, pieces = random.Random(0), [*"  \n\t.,?!aI'😀ß", "word", "Two Words", "<b>"]
    for turn in range(1500):
        if turn % 10 == 0:
            write(text, "HELLO", start=100 * turn)
            text.finish()
        now = shown(text).replace("|", "")
        start = rng.randint(0, len(now))
        end = start + rng.choice([0, 0, 1, 3, 30])
        before, after = now[:start] + "".join(rng.choices(pieces, k=rng.randint(0, 3))), now[end:]
        edit(text, f"{before}|{after}")
        assert shown(text).replace("|", "") == before + after


@pytest.mark.parametrize(("typed", "then"), AT_THE_CARET)
def test_a_written_word_goes_in_at_the_caret_and_apart(text, typed, then):
    edit(text, typed)
    write(text, "HELLO")
    text.finish()
    assert shown(text) == then


def test_written_words_keep_their_letters_through_edits_around_them_and_an_undo(text):
    write(text, "HELLO")
    write(text, "WORLp", start=30)
    assert not text.edit("Hello", "Hello,", ""), "the word being written is finished first"
    for wanted in ("Hello world,|", "Hello big| world,", "Hello big world|,", "Hello big|,"):
        edit(text, wanted)
    edit(text, "Hello big world|,")
    assert [raw for _, raw in text.words] == ["HELLO", "big", "WORLP", ","]
    assert text.strip()["readings"]["choices"][:2] == ["WORLD", "WORLP"]
    edit(text, "Hello big world, |")
    text.delete_word()
    assert shown(text) == "Hello big|"


def test_what_follows_the_caret_is_saved_and_typed_spaces_stay(session):
    session = Session(replace(session.settings, remember=True), session.clock)
    edit(session.text, "one|  two 😀\n ")
    Wearer(session).say("HELLO")
    assert shown(Session(session.settings).text) == "one hello  two 😀\n |"
    session.clear()
    assert shown(session.text) == "|"

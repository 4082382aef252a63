import string

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge import Letter, SclairError, WordDecoder
from sclair_edge.text.word_lists import read_counts

ALPHABET = tuple(string.ascii_uppercase)


def written(text, labels=ALPHABET, unsure=None, gap=1.0, space=4.5):
    """Letters of 1 s read with 96% confidence; `unsure` gives some places other readings."""
    letters, clock = [], 0.0
    for at, own in enumerate(text):
        if own == " ":
            clock += space - gap
            continue
        probabilities = np.full(len(labels), 0.04 / len(labels))
        for label, share in (unsure or {}).get(at, {own: 1}).items():
            probabilities[labels.index(label)] += 0.96 * share
        letters.append(Letter.of(labels, probabilities, probabilities, clock, clock + 1))
        clock += 1 + gap
    return letters


def text(decoder, letters):
    return " ".join(word.word for word in decoder.decode(letters))


@pytest.fixture(scope="module")
def english():
    return WordDecoder(ALPHABET)


def own_words(tmp_path, content, labels=ALPHABET, encoding="utf-8"):
    (tmp_path / "words.txt").write_text(content, encoding=encoding)
    return WordDecoder(labels, tmp_path / "words.txt")


def test_a_runner_up_that_makes_a_word_wins_and_the_raw_letters_stay(english):
    (word,) = english.decode(written("WORLD", unsure={4: {"P": 0.7, "D": 0.3}}))
    assert (word.word, word.raw, word.start, word.end) == ("WORLD", "WORLP", 0, 9)


@pytest.mark.parametrize("word", ["YESTERDAY", "TOMORROW", "BEAUTIFUL"])
def test_a_missed_or_extra_letter_is_survived_at_every_place(english, word):
    for at in range(len(word)):
        assert text(english, written(word[:at] + word[at + 1 :])) == word
    for at in range(len(word) + 1):
        assert text(english, written(word[:at] + "J" + word[at:])) == word


@pytest.mark.parametrize(
    "word", ["SCLAIR", "NGOZI", "TRIPATHI", "XKCD", "MAZSSAME", "QZX", "X", "OK", "CAT"]
)
def test_a_confident_name_code_or_word_is_left_alone(english, word):
    assert text(english, written(word)) == word


def test_an_unwritten_apostrophe_comes_back(english):
    assert text(english, written("DONT")) == "DON'T"


def test_a_pause_is_a_space_and_its_length_can_be_chosen(english):
    assert text(english, written("GOOD DAY", gap=2.1)) == "GOOD DAY"
    brisk = written("GOOD DAY", gap=0.6, space=1.8)
    assert text(english, brisk) == "GOODDAY"
    assert text(WordDecoder(ALPHABET, pause=1.5), brisk) == "GOOD DAY"


def test_the_pause_of_a_lost_letter_is_no_space_unless_it_is_far_too_long(english):
    assert text(english, written("QUES ION IS AND")) == "QUESTION IS AND"
    assert len(english.decode(written("QUES ION", space=20))) == 2


def test_gestures_stand_alone_and_enrolled_marks_are_kept():
    labels = (*ALPHABET, "tick", "?")
    letters = written([*"YES", "tick", *"QUESTION?"], labels)
    assert text(WordDecoder(labels), letters) == "YES tick QUESTION?"


@given(st.text(string.ascii_uppercase + " ", max_size=50))
def test_every_letter_is_in_one_word(english, anything):
    words = english.decode(written(anything))
    assert "".join(word.raw for word in words) == anything.replace(" ", "")


def test_a_users_lexicon_replaces_english(tmp_path):
    decoder = own_words(tmp_path, "# commands\nlights on\n\nÉcole\nStraße\nstop\nслово\n")
    assert text(decoder, written("LIGHTSQN ECOLE STRASE STEP")) == "LIGHTS ON ÉCOLE STRASSE STOP"


@pytest.mark.parametrize(("counts", "word"), [((90, 1), "CAT"), ((1, 90), "COT")])
def test_counts_settle_a_tie(tmp_path, counts, word):
    decoder = own_words(tmp_path, "cat {}\ncot {}".format(*counts))
    assert text(decoder, written("CAT", unsure={1: {"A": 0.5, "O": 0.5}})) == word


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("go 3\nstop 10", "utf-8"),
        ("go\t3\r\nstop\t1e1\r\n", "utf-16"),
        ('word,count\n"go","3"\n"stop",10,\n', "utf-8-sig"),
        ("sep=;\r\ngo;3\r\nstop;10\r\n", "cp1252"),
        ('"sep=|"\nword|count\ngo|3\nstop|10', "utf-8-sig"),
        ("Go;1\ngo;2\nstop; 10.0\nnever;0", "utf-8"),
    ],
)
def test_ordinary_ways_to_save_counts(tmp_path, content, encoding):
    (tmp_path / "words").write_bytes(content.encode(encoding))
    assert read_counts(tmp_path / "words") == {"GO": 3, "STOP": 10}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "has no word"),
        ("слово", "has no word"),
        ("go,3,verb\nstop,1,verb", "line 2 is not a word"),
        ("go 3\nstop -1", "line 2 has no count"),
        ("go 3\nstop nan", "line 2 has no count"),
        ("go 3\nleft 2\nstop", "line 3 has no count"),
    ],
)
def test_a_bad_lexicon_is_refused_by_name(tmp_path, content, message):
    with pytest.raises(SclairError, match=f"words.txt: {message}"):
        own_words(tmp_path, content)


def test_a_lexicon_in_excels_code_page_keeps_its_accents(tmp_path):
    (tmp_path / "words").write_bytes("sep=,\r\nécole\r\nœuvre\r\ncréée\r\n".encode("cp1252"))
    assert list(read_counts(tmp_path / "words")) == ["ÉCOLE", "ŒUVRE", "CRÉÉE"]


def test_other_mistakes_are_refused(tmp_path, english):
    with pytest.raises(SclairError, match="not UTF-8"):
        own_words(tmp_path, "слово", encoding="cp1251")
    with pytest.raises(SclairError, match="not UTF-8"):
        own_words(tmp_path, "naÃ¯ve\nÿ", encoding="cp1252")
    with pytest.raises(SclairError, match="--lexicon"):
        WordDecoder(("circle", "tick"))
    with pytest.raises(SclairError, match="--pause=nan"):
        WordDecoder(ALPHABET, pause=float("nan"))
    with pytest.raises(SclairError, match="other labels"):
        english.decode(written("A", (*ALPHABET, "tick")))

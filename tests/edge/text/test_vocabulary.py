"""The user's own words."""

import unicodedata
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge import Editor, SclairError, Vocabulary, WordDecoder, suggest
from sclair_edge.core import ffi, lib
from sclair_edge.text.lexicon import open_lexicon
from tests.edge.text.test_words import ALPHABET, text, written


def saved(tmp_path, content):
    (tmp_path / "own.txt").write_text(content, encoding="utf-8")
    return tmp_path / "own.txt"


def test_own_words_add_to_english_with_their_capitals_and_accents(tmp_path):
    own = saved(tmp_path, "# friends\nZoë\nMcQuorra\nŁukasz\nAnna\nXQZ\nStraße\n")
    editor = Editor(WordDecoder(ALPHABET, vocabulary=own))
    editor.write(written("ASK ZOE AND MCQORRA OR LUKASZ AND ANNA FOR XQZ STRASSE"))
    assert editor.text == "ASK Zoë AND McQuorra OR Łukasz AND Anna FOR XQZ Straße"
    assert editor.sentences == "Ask Zoë and McQuorra or Łukasz and Anna for XQZ Straße"


def test_a_name_does_not_take_over_the_common_word(tmp_path):
    decoder = WordDecoder(ALPHABET, vocabulary=saved(tmp_path, "Will"))
    assert text(decoder, written("I WILL CALL WILL")) == "I WILL CALL Will"


def test_entries_that_cannot_be_spelt_are_counted_in_one_warning(tmp_path):
    path = saved(tmp_path, "R2D2\nfine\nслово\nC++\n")
    for decoder in (WordDecoder(ALPHABET, path), WordDecoder(ALPHABET, vocabulary=path)):
        (warning,) = decoder.warnings
        assert "own.txt: left out 3 entries" in warning and "R2D2" in warning


def test_a_kept_word_joins_the_second_time_and_can_be_removed_in_mid_word():
    own = Vocabulary()
    decoder, doubtful = WordDecoder(ALPHABET, vocabulary=own), {2: {"A": 0.7, "O": 0.3}}
    readings = []
    for _ in range(2):
        own.keep("Zvorn")
        readings.append(text(decoder, written("ZVORN", unsure=doubtful)))
    assert readings[0].upper() != "ZVORN" and readings[1] == "Zvorn"
    transcript, letters = decoder.begin(), written("ZVORN")
    for letter in letters[:3]:
        transcript.add(letter)
    assert own.remove("ZVORN") and not own.remove("zvorn") and not own.counts()
    assert "Zvorn" not in transcript.pending(True)[-1].completions


def test_what_is_often_written_rises():
    own = Vocabulary()
    assert suggest("the p", vocabulary=own)[0] != "PARSNIP"
    for _ in range(60):
        own.keep("Parsnip")
    assert suggest("the p", vocabulary=own)[0] == "PARSNIP"
    assert own.counts() == {"PARSNIP": 30} and not own.counts(listed=False)


WORDS = st.text("qzé'", min_size=1, max_size=4).map("Qx{}".format)


@given(st.lists(st.tuples(st.sampled_from(["add", "keep", "remove"]), WORDS), max_size=40))
def test_any_changes_are_counted_ranked_and_stored(tmp_path_factory, changes):
    own, want = Vocabulary(), Counter()
    for change, word in changes:
        getattr(own, change)(word)
        want[word] += {"add": 1, "keep": 0.5, "remove": -want[word]}[change]
    own.save(path := tmp_path_factory.getbasetemp() / "changes.txt")
    again, joined = Vocabulary(path), {word: count for word, count in want.items() if count >= 1}
    assert own.counts() == again.counts() == {word: int(count) for word, count in joined.items()}
    best = [joined[word] for word in suggest("qx", vocabulary=again)]
    assert best == sorted(joined.values(), reverse=True)[:3]
    for word in want:
        again.keep(word)
    assert again.counts() == {word: int(n + 0.5) for word, n in want.items() if n >= 0.5}


def test_accents_come_off_as_unicode_says():
    own = Vocabulary()
    for letter in map(chr, [*range(0xC0, 0x220), *range(0x1E00, 0x1EFA)]):
        plain = unicodedata.normalize("NFD", letter)[0]
        if plain.isascii():
            assert own.add(word := f"Qx{letter}q")
            assert suggest(f"qx{plain}", vocabulary=own) == [word] and own.remove(word)


def test_a_small_memory_fills_without_harm():
    size = lib.sclair_vocabulary_bytes(2, 10)
    memory = ffi.new("int64_t[]", size // 8)
    own = lib.sclair_vocabulary_open(open_lexicon(ALPHABET).file, memory, size)
    added = [
        lib.sclair_vocabulary_add(own, word, 1) for word in (b"abcde", b"fghij", b"kl", b"abcde")
    ]
    assert added == [lib.SCLAIR_ADDED, lib.SCLAIR_ADDED, lib.SCLAIR_FULL, lib.SCLAIR_ADDED]


def test_mistakes_are_refused_by_name(tmp_path):
    with pytest.raises(SclairError, match=r"own\.txt: is from a newer sclair"):
        Vocabulary(saved(tmp_path, "# sclair vocabulary 2\nZoë\t1\n"))
    with pytest.raises(SclairError, match=r"none\.txt: No such file"):
        Vocabulary(tmp_path / "none.txt")
    with pytest.raises(SclairError, match="another lexicon"):
        WordDecoder(ALPHABET, "english-small", vocabulary=Vocabulary())

import string
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge import Letter, Recognizer, SclairError, WordDecoder
from sclair_edge.text.word_lists import read_counts
from sclair_tf.simulation.writer import simulate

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
        assert text(english, written(word[:at] + "J" + word[at:])) == word
    assert text(english, written(word + "J")) in (word, f"{word} J")


@pytest.mark.parametrize("word", ["SCLAIR", "NGOZI", "TRIPATHI", "XKCD", "QZX", "X", "OK", "CAT"])
def test_a_confident_name_code_or_word_is_left_alone(english, word):
    assert text(english, written(word)) == word


@pytest.mark.parametrize("doubt, meant", [(0.45, "BRONTOVAR"), (0, "BRQNTOVAR")])
def test_spelling_settles_a_doubtful_letter_of_an_unlisted_name(english, doubt, meant):
    letters = written("CALL BRQNTOVAR SOON", unsure={7: {"Q": 1 - doubt, "O": doubt}})
    words = english.decode(letters)
    assert [word.word for word in words] == ["CALL", meant, "SOON"]
    assert words[1].raw == "BRQNTOVAR"


def test_an_unwritten_apostrophe_comes_back(english):
    assert text(english, written("DONT")) == "DON'T"


@pytest.mark.parametrize(("gap", "space"), [(0.4, 0.4), (0.4, 1.4), (2.1, 4.5)])
def test_spaces_are_found_at_any_pace_and_without_pauses(english, gap, space):
    sentence = "PLEASE CLOSE THE DOOR WHEN YOU LEAVE"
    assert text(english, written(sentence, gap=gap, space=space)) == sentence


@pytest.mark.parametrize("ending", ["NOWHERE", "NOW HERE"])
def test_a_pause_settles_what_language_cannot(english, ending):
    sentence = f"I THINK THAT IT IS {ending}"
    assert text(english, written(sentence, gap=0.4, space=1.4)) == sentence


def test_a_rest_of_the_chosen_length_always_makes_a_space(english):
    halves = written("YESTER DAY", gap=1.5, space=2)
    assert text(english, halves) == "YESTERDAY"
    assert text(WordDecoder(ALPHABET, pause=1.9), halves).endswith(" DAY")


def test_the_gap_of_a_lost_letter_is_no_space(english):
    assert text(english, written("QUES ION IS AND", gap=0.4, space=2.2)) == "QUESTION IS AND"


@pytest.mark.parametrize("sentence", ["HAVE A NICE DAY", "HOW MUCH DID YOU PAY"])
def test_the_words_before_settle_a_doubt(english, sentence):
    unsure = {len(sentence) - 3: {"D": 0.5, "P": 0.5}}
    assert text(english, written(sentence, unsure=unsure, space=2.5)) == sentence


def test_a_doubtful_word_has_its_rival_as_an_alternative(tmp_path):
    decoder = own_words(tmp_path, "cat 3\ncot 1")
    (word,) = decoder.decode(written("CAT", unsure={1: {"A": 0.5, "O": 0.5}}))
    assert (word.word, word.confidence) == ("CAT", pytest.approx(0.75, abs=0.01))
    assert word.alternatives[0] == ("COT", pytest.approx(0.25, abs=0.01))


@pytest.mark.parametrize("presence", [0.3, 0.999])
def test_a_faint_letter_mends_a_word_but_is_no_word_alone(english, presence):
    t, o, p, *rest = written("TOP X", space=9)
    faint = replace(o, presence=presence)
    (word,) = english.decode([t, replace(p, faint=(faint,))])
    assert (word.word, word.raw) == ("TOP", "TP")
    assert text(english, [replace(rest[0], faint=(faint,))]) == "X"


def chance_of(wanted, word):
    return dict([(word.word, word.confidence), *word.alternatives]).get(wanted, 0)


def test_a_gap_in_which_the_wrist_kept_turning_hides_a_letter(english):
    def last_word(turned):
        letters, total = [], 0.0
        for at, letter in enumerate(written("I KNOW THE PART", gap=0.3, space=1.3)):
            if at != 8:
                total += turned if at == 9 else 0.3
                letters.append(replace(letter, turning=(total, total + 1)))
                total += 1
        return english.decode(letters)[-1]

    still, busy = last_word(0.3), last_word(1.6)
    assert still.word == "ART" and chance_of("PART", busy) > max(5 * chance_of("PART", still), 0.1)


@pytest.mark.parametrize("word", ["HE", "OO", "WE"])
def test_a_short_word_outside_a_list_is_not_split_into_lone_letters(tmp_path, word):
    letters = Recognizer().recognize(simulate(word).recording).letters
    assert text(own_words(tmp_path, "hello\nworld\n"), letters) == word


def test_a_lone_letter_that_may_be_none_is_no_word(english):
    (letter,) = written("C")
    assert text(english, [replace(letter, presence=0.85)]) == ""


@pytest.mark.parametrize("letter", "CEMOUWY")
def test_a_letter_practised_over_and_over_becomes_no_word(english, letter):
    assert set(text(english, written(" ".join(letter * 8), space=2.4))) <= {letter, " "}


def test_final_words_never_change_and_come_soon(english):
    sentence = "WE WILL MEET AT THE STATION TOMORROW"
    transcript, final = english.begin(), []
    for count, letter in enumerate(written(sentence, gap=0.4, space=1.4), 1):
        final += transcript.add(letter)
        pending = transcript.pending(writing=True)
        assert sentence.split()[: len(final)] == [word.word for word in final]
        assert len(pending) <= 3 and not any(word.final for word in pending)
        assert "".join(word.raw for word in final + pending) == sentence.replace(" ", "")[:count]
    assert [word.word for word in transcript.finish()] == ["TOMORROW"]


def test_the_small_english_finds_spaces_too():
    decoder = WordDecoder(ALPHABET, "english-small")
    assert text(decoder, written("GOODMORNING", gap=0.4)) == "GOOD MORNING"


@given(st.lists(st.tuples(st.integers(0, 2**16), st.floats(0, 4), st.floats(0.03, 1)), max_size=25))
def test_any_letters_decode_into_words_that_hold_them_in_order(english, drawn):
    letters, faint, clock = [], [], 0.0
    for seed, gap, presence in drawn:
        odds = np.random.default_rng(seed).dirichlet(np.full(26, 0.03))
        letter = Letter.of(ALPHABET, odds, odds, clock + gap, clock + gap + 1, presence)
        clock = letter.end
        if presence < 0.4:
            faint.append(letter)
        else:
            letters, faint = [*letters, replace(letter, faint=tuple(faint))], []
    words = english.decode(letters)
    held = [letter.start for word in words for letter in word.letters]
    assert all(word.word and word.raw for word in words)
    assert held == sorted(set(held))
    assert {one.start for one in letters if one.presence > 0.99} <= set(held)


def test_letters_that_were_read_one_by_one_spell_one_word(english):
    letters = [replace(letter, start=0.0, end=1.5) for letter in written("GOODDAY")]
    assert text(english, letters) == "GOODDAY"


def test_the_first_strokes_of_a_letter_count_for_less_once_it_takes_them_in(english):
    s, part, e, *rest = (
        replace(one, turning=(one.start, one.end)) for one in written("SLEW", gap=0.3)
    )
    (apart,), (within,) = (
        english.decode([s, replace(part, presence=0.4), own, *rest])
        for own in (e, replace(e, start=part.start + 0.1, turning=(part.start + 0.1, e.end)))
    )
    assert apart.word == "SLEW" and chance_of("SEW", within) > 1.5 * chance_of("SEW", apart) > 0


@pytest.mark.parametrize("letter", ALPHABET)
def test_a_clear_letter_by_itself_stays_that_letter(english, letter):
    (cut,) = written(letter)
    assert text(english, [cut]) == text(english, [replace(cut, turning=(0, 1))]) == letter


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
        ("go;950\nstop;1.200", "the count 1.200 may have a thousands mark"),
        ("go 3\nstop -1", "line 2 has no count"),
        ("go 3\nstop nan", "line 2 has no count"),
        ("go 3\nleft 2\nstop", "line 3 has no count"),
    ],
)
def test_a_bad_lexicon_is_refused_by_name(tmp_path, content, message):
    with pytest.raises(SclairError, match=f"words.txt: {message}"):
        own_words(tmp_path, content)


def test_a_long_list_takes_little_more_memory_than_its_counts(tmp_path, monkeypatch):
    # Reading reserves the whole limit, which counts here although it is never touched.
    monkeypatch.setattr("sclair_edge.text.word_lists._LARGEST_FILE", 1 << 20)
    want = {f"W{number:X}É": float(1 + number % 7) for number in range(60_000)}
    lines = "".join(f"{word.lower()}\t{count:g}\r\n" for word, count in want.items())
    (tmp_path / "words").write_bytes(lines.encode())
    tracemalloc.start()
    counts = read_counts(tmp_path / "words")
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert counts == want and peak < 1.6 * kept
    (tmp_path / "words").write_bytes(f"{lines}late".encode())
    with pytest.raises(SclairError, match="line 60001 has no count"):
        read_counts(tmp_path / "words")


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

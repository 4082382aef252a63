"""Completions, the swipe that takes one, taps, and alternatives with another spacing."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sclair_edge import Command, Editor, Recognizer, SclairError, Vocabulary, WordDecoder, suggest
from sclair_edge.core import ffi, lib
from sclair_edge.text.lexicon import open_lexicon
from sclair_tf.simulation.writer import simulate
from tests.edge.text.test_words import ALPHABET, written


@pytest.fixture(scope="module")
def decoder():
    return WordDecoder(ALPHABET, complete=True)


def editing(decoder, text, **how):
    """An editor in mid-word, and the last letter. Each shows 0.4 s after its end."""
    editor = Editor(decoder)
    for letter in written(text, gap=0.4, space=1.4, **how):
        editor.add(replace(letter, _until_shown_us=400_000))
    return editor, letter


def command(name, before, wait=0.8):
    start = before.end + wait
    return Command(**vars(replace(before, letter=name, start=start, end=start + 0.7)))


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("see you tomo", "TOMORROW"),
        ("Happy b", "BIRTHDAY"),
        ("thank ", "YOU"),
        ("I don\u2019", "DON'T"),
        ("x" * 5000 + " good mor", "MORNING"),
    ],
    ids=range(5),
)
def test_typed_text_is_finished_from_its_context(text, first):
    assert suggest(text)[0] == first


def test_a_sentences_end_ends_the_context():
    assert suggest("Thank. ") == suggest("thank\n") == suggest("") != suggest("thank ")


@pytest.mark.parametrize("text", ["qzxqz", "room 12", "слово", "a\0b", "\ud800"], ids=range(5))
def test_what_begins_no_word_has_no_suggestion(text):
    assert suggest(text) == []


@pytest.fixture(scope="module")
def small_english():
    lexicon = open_lexicon(ALPHABET, "english-small")
    own = lexicon.pointer
    nodes = [at for at in range(1, own.node_count) if not own.symbols[at]]
    return (
        WordDecoder(ALPHABET, "english-small"),
        own,
        dict(zip(lexicon.shares(), nodes, strict=True)),
    )


@settings(max_examples=25)
@given(
    st.sampled_from(["I AM", "OF THE", "CAN YOU", "A ZEBRA", "QZXQ TO"]),
    st.text("AEHNOST", max_size=3),
)
def test_suggestions_are_the_best_of_all_words(small_english, before, prefix):
    decoder, lexicon, nodes = small_english
    earlier, last = (nodes.get(word, lib.LEXICON_UNLISTED) for word in before.split())
    context = ffi.new("sclair_context *", lib.sclair_lexicon_context(lexicon, last, earlier))
    scores = {
        word: lib.sclair_lexicon_word_score(lexicon, context, node)
        for word, node in nodes.items()
        if word.translate(dict.fromkeys(b"'.-")).startswith(prefix)
    }
    floor = max(scores.values(), default=0) - 14
    best = sorted((own for word, own in scores.items() if word != prefix), reverse=True)[:3]
    found = [scores[word] for word in decoder.suggest(f"{before} {prefix}")]
    assert found == pytest.approx([own for own in best if own > floor])


def test_a_misread_letter_does_not_spoil_the_completion(decoder):
    editor, _ = editing(decoder, "SEE YOU TOMO", unsure={9: {"Q": 0.8, "O": 0.2}})
    assert editor.text == "SEE YOU TQMO" and editor.completions[0] == "TOMORROW"


def test_the_swipe_completes_and_delete_brings_the_letters_back(decoder):
    editor, last = editing(decoder, "SEE YOU TOMO")
    assert editor.enter_completes
    editor.add(swipe := command("enter", last))
    assert editor.text == "SEE YOU TOMORROW"
    editor.add(twist := command("delete", swipe))
    assert editor.text == "SEE YOU TOMO" and not editor.enter_completes
    editor.write(letter.shifted(twist.end + 0.4) for letter in written("GRAPHY", gap=0.4))
    assert editor.text == "SEE YOU TOMOGRAPHY"


def test_a_swipe_after_a_refused_completion_begins_a_line(decoder):
    editor, last = editing(decoder, "SEE YOU TOMO")
    for name in ("enter", "delete", "enter"):
        editor.add(last := command(name, last))
    assert editor.text.endswith("\n") and "TOMORROW" not in editor.text


@pytest.mark.parametrize(
    ("text", "wait"), [("THANK YOU", 0.8), ("SEE YOU TOMO", 3.5), ("CALL QZXK", 0.8)]
)
def test_the_swipe_begins_a_line_after_a_likely_final_or_unlisted_word(decoder, text, wait):
    editor, last = editing(decoder, text)
    editor.add(command("enter", last, wait))
    assert editor.text.endswith("\n") and len(editor.text) <= len(text) + 1


@pytest.mark.parametrize(("wait", "taken"), [(0.2, False), (0.6, True)])
def test_only_what_was_shown_before_the_swipe_began_is_taken(decoder, wait, taken):
    assert editing(decoder, "THE ELE")[0].completions[0] != "ELEPHANT"
    editor, last = editing(decoder, "THE ELEP")
    editor.add(command("enter", last, wait))
    assert (editor.text == "THE ELEPHANT") == taken


def test_a_swipes_beginning_that_was_read_as_a_letter_is_ignored(decoder):
    editor, last = editing(decoder, "SEE YOU TOMO")
    swipe = command("enter", last)
    editor.add(replace(written("L")[0], start=swipe.start, end=swipe.start + 0.4))
    editor.add(swipe)
    assert editor.text == "SEE YOU TOMORROW"


def test_without_the_option_the_swipe_begins_a_line():
    editor, last = editing(WordDecoder(ALPHABET), "SEE YOU TOMO")
    editor.add(command("enter", last))
    assert editor.text.endswith("\n")


def test_taps_take_completions_and_predictions_and_can_be_undone(decoder):
    editor, _ = editing(decoder, "THAN")
    editor.complete("THANK")
    editor.complete("YOU")
    editor.type("ver")
    editor.complete("VERY")
    assert editor.text == "THANK YOU VERY" and editor.completions[0] == "MUCH"
    editor.undo()
    assert editor.text == "THANK YOU ver"
    with pytest.raises(SclairError, match="no such completion"):
        editor.complete("ZEBRA")


@pytest.mark.parametrize("space", [1.4, 4.5])
def test_a_wrong_space_is_one_choice_to_mend(decoder, space):
    editor = Editor(decoder)
    editor.write(written("IT IS NOW HERE", gap=0.4, space=space))
    assert "NOWHERE" in editor.entries[-1].word.joins
    editor.choose(-1, "NOWHERE")
    assert editor.text == "IT IS NOWHERE" and "NOW HERE" in editor.entries[-1].choices


def test_a_missing_space_is_one_choice_to_mend(decoder):
    editor = Editor(decoder)
    editor.write(written("IT IS NOWHERE", gap=0.4, space=4.5))
    assert editor.text == "IT IS NOWHERE" and "NOW HERE" in editor.entries[-1].choices


def test_no_word_is_joined_across_a_line(decoder):
    editor, last = editing(decoder, "NOW")
    editor.add(swipe := command("enter", last))
    editor.write(letter.shifted(swipe.end + 1) for letter in written("HERE", gap=0.4))
    assert editor.text == "NOW\nHERE" and not editor.entries[-1].word.joins


def pushed(text, **options):
    recognizer = Recognizer(words=True, commands=True, complete=True, **options)
    feed = simulate(text, fluent=True).recording
    given = recognizer.push(feed.time, feed.acc, feed.gyro)
    return recognizer, [one.command for one in given if isinstance(one, Command)]


@pytest.mark.parametrize("firmware", [False, True])
def test_the_core_obeys_the_swipe_and_its_undoing(firmware):
    recognizer, commands = pushed("SEE YOU TOMO <enter> AT", firmware=firmware)
    words = recognizer.words()
    assert [one.word for one in words] == ["SEE", "YOU", "TOMORROW", "AT"] and not commands
    assert [one.completed for one in words] == [False, False, True, False]
    recognizer, commands = pushed("SEE YOU TOMO <enter> <delete>", firmware=firmware)
    *_, taken, back = recognizer.words()
    assert (taken.word, back.raw, back.final, commands) == ("TOMORROW", "TOMO", False, ["delete"])


def test_the_core_takes_taps():
    own = Vocabulary()
    own.add("Ngozi")
    recognizer, _ = pushed("CALL NGO", vocabulary=own)
    core = recognizer._pushed._core
    offered = recognizer.words()[-1].completions
    assert not lib.sclair_core_complete(core, 3) and not lib.sclair_core_choose(core, 4, 0)
    assert lib.sclair_core_complete(core, offered.index("Ngozi"))
    assert lib.sclair_core_complete(core, 0)
    *_, name, predicted = recognizer.words()
    assert (name.word, name.raw, name.cased, name.final) == ("Ngozi", "NGO", True, True)
    assert (predicted.word, predicted.raw) == (suggest("call Ngozi ", vocabulary=own)[0], "")

    recognizer, _ = pushed("SEE YOU TOMO")
    last = len([one for one in recognizer.words() if not one.final]) - 1
    assert lib.sclair_core_choose(recognizer._pushed._core, last, 0)
    assert [(one.word, one.final) for one in recognizer.words()][-1] == ("TOMO", True)

"""Learning from words, on made-up letters in which each has its own axis of the embedding."""

import itertools
import json
from dataclasses import replace
from string import ascii_uppercase, digits

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge import Command, Learner, Letter, Profile, SclairError, Word
from sclair_edge.core import Native, floats, lib
from sclair_edge.models.model import Model
from sclair_edge.profiles import adapter, alignment, learning
from sclair_edge.profiles.classifier import profile_fields
from sclair_edge.profiles.profile import NO_LETTER, Takes, fingerprint

LABELS = tuple(ascii_uppercase)
AXES = np.eye(64)
NOISE = np.random.default_rng(0)


def letter(read, shape=None, presence=0.99, faint=()):
    """shape: the axis of its embedding, if not that of the letter read."""
    probabilities = np.where(np.array(LABELS) == read, 0.9, 0.004)
    embedding = AXES[LABELS.index(read) if shape is None else shape] + NOISE.normal(0, 0.02, 64)
    return replace(Letter.of(LABELS, probabilities, embedding, 0, 1, presence), faint=faint)


def word(text, letters=None, confidence=1.0):
    letters = tuple(map(letter, text)) if letters is None else tuple(letters)
    return Word(text, "".join(one.letter for one in letters), 0, 1, confidence, letters=letters)


def shapes(learner):
    learnt = learner.profile("x,y,z").learnt
    return {label: own.embeddings.argmax(axis=1).tolist() for label, own in learnt.items()}


def own_axes(text):
    return {one: [LABELS.index(one)] for one in text}


def test_a_word_names_its_movements_though_one_was_misread_one_faint_and_one_extra():
    learner, faint = Learner(), (letter("L", 40, 0.05), letter("A", 41, 0.3))
    seen = [letter("D", 30), letter("L"), letter("N", faint=faint), letter("V", 42), letter("T")]
    assert learner.learn(word("PLANT", seen)) == 5
    assert shapes(learner) == {"P": [30], "A": [41], NO_LETTER: [40, 42]} | own_axes("LNT")


def test_a_lost_letter_shifts_none_and_an_unclear_place_is_not_guessed():
    learner = Learner()
    assert learner.learn(word("WORLD", map(letter, "WRLD"))) == 4
    assert shapes(learner) == own_axes("WRLD")
    learner = Learner()
    learner.learn(word("PLANTS", map(letter, "PLXTS")))
    assert shapes(learner) == own_axes("PLTS")


def test_an_unsure_word_counts_only_once_the_user_has_chosen_and_not_if_they_rewrote_it():
    learner, unsure = Learner(), word("DOT", confidence=0.5)
    assert (learner.learn(unsure), learner.profile("x,y,z")) == (0, None)
    assert learner.learn(unsure, "Dot") == learner.learn(unsure, "pot.") == 3
    assert shapes(learner) == own_axes("OT") | {"P": [LABELS.index("D")]}
    assert (learner.learn(unsure, "ham"), learner.profile("x,y,z")) == (0, None)


def test_digits_and_commands_are_passed_over():
    four = Letter.of(tuple(digits), np.eye(10)[4], AXES[50], 0, 1)
    enter = Command.of(["enter"], np.ones(1), np.empty(0), 0, 1)
    learner = Learner()
    assert learner.learn(word("A4", [letter("A"), four, enter])) == 1
    assert learner.learn(word("4", [four]), "4") == 0
    assert shapes(learner) == own_axes("A")


def test_months_of_writing_keep_the_enrolled_takes_and_the_latest_others(tmp_path):
    enrolled = Takes.of(AXES[[60, 61]], np.full((2, 26), 1 / 26))
    learner = Learner(Profile(fingerprint(Model()), 0.4, "x,y,z", {"A": enrolled}))
    for shape in [30] * 150 + [31] * 19:
        learner.learn(word("A", [letter("A", shape, faint=(letter("L", presence=0.1),))]))
    mistake = word("B")
    learner.learn(mistake)
    learner.profile("-y,x,z").save(tmp_path / "me.profile")
    learner = Learner(tmp_path / "me.profile")
    learner.unlearn(mistake)
    assert shapes(learner) == {"A": [30] + [31] * 19, NO_LETTER: [11] * learning.MOST_NON_LETTERS}
    np.testing.assert_array_equal(learner.profile("x,y,z").takes["A"][0], enrolled[0])


@pytest.mark.parametrize("renamed", ["tick", NO_LETTER])
def test_learnt_takes_of_no_letter_of_the_model_are_refused(tmp_path, renamed):
    learner, path = Learner(), tmp_path / "me.profile"
    learner.learn(word("A"))
    learner.profile("x,y,z").save(path)
    stored = json.loads(path.read_text())
    path.write_text(json.dumps(stored | {"learnt": {renamed: stored["learnt"]["A"]}}))
    with pytest.raises(SclairError, match=r"me\.profile: is cut off or damaged"):
        Learner(path)


def test_a_habit_is_mended_and_the_letter_that_it_resembles_stays():
    learner = Learner()
    for _ in range(3):
        learner.learn(word("DIP", [letter("D"), letter("I"), letter("D", 30)]))
        learner.learn(word("ET", [letter("L", 31, 0.7), letter("E"), letter("T", presence=0.3)]))
    mine = Native("sclair_profile", profile_fields(LABELS, learner.profile("x,y,z")))

    def weighed(one):
        fields = {"embedding": one.embedding, "embedding_size": 64, "label_count": 26}
        output, read = Native("sclair_cut_output", fields), one.probabilities.astype(np.float32)
        offset = lib.sclair_profile_adapt(mine.pointer, output.pointer, floats(read))
        return LABELS[read.argmax()], offset

    assert [weighed(one)[0] for one in (letter("D", 30), letter("D"), letter("Q"))] == list("PDQ")
    assert (
        weighed(letter("L", 31))[1] < -0.5 < weighed(letter("Q"))[1] < 1 < weighed(letter("T"))[1]
    )


@given(st.integers(0, 10_000))
def test_the_regression_ends_where_its_loss_is_flat(seed):
    rng = np.random.default_rng(seed)
    x, offsets, truth = (
        rng.normal(0, 0.4, (30, 6)),
        rng.normal(size=(30, 3)),
        rng.integers(3, size=30),
    )
    weights = adapter._regression(x, offsets, np.eye(3)[truth], np.ones(30), 0.03)

    def loss(tried):
        logits = offsets + x @ tried.T
        errors = np.log(np.exp(logits).sum(axis=1)) - logits[np.arange(30), truth]
        return errors.sum() + 0.03 / 2 * np.square(tried).sum()

    assert all(loss(weights + step) > loss(weights) for step in rng.normal(0, 0.01, (20, 3, 6)))


@given(st.integers(1, 4), st.integers(1, 4), st.integers(0, 10_000))
def test_pairings_add_up_every_alignment(movements, letters, seed):
    rng = np.random.default_rng(seed)
    fits, presences = rng.random((movements, letters)) ** 4, rng.random(movements)
    paired = presences[:, None] * (fits + alignment.FLOOR)
    unpaired = (1 - presences) * alignment.UNSURE + alignment.EXTRA
    expected, total = np.zeros_like(fits), 0
    for count in range(min(movements, letters) + 1):
        choices = (map(list, itertools.combinations(range(n), count)) for n in fits.shape)
        for rows, columns in itertools.product(*choices):
            chance = paired[rows, columns].prod() * np.delete(unpaired, rows).prod()
            chance *= alignment.LOST ** (letters - count)
            expected[rows, columns] += chance
            total += chance
    np.testing.assert_allclose(alignment.pairings(fits, presences), expected / total)


@pytest.mark.parametrize("width", [0, 32])
def test_letters_without_this_models_embeddings_are_refused(width):
    seen = [replace(one, embedding=one.embedding[:width]) for one in map(letter, "WE")]
    with pytest.raises(SclairError, match="embeddings"):
        Learner().learn(word("WE", seen))

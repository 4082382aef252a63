from dataclasses import replace
from string import ascii_uppercase

import numpy as np
import pytest

from sclair_edge.features.arm import arm_features, pad, paper_features
from sclair_edge.motion.resample import resample
from sclair_tf.data import Letters
from sclair_tf.simulation.writer import simulate
from sclair_tf.training.augment import backwards
from sclair_tf.training.batches import NO_HABIT, NO_LETTER, Batches
from sclair_tf.training.recipe import Recipe

PLAIN = Recipe(batch=26, epochs=1, simulated=0, backwards=0, augmentation=False, rejection=False)


@pytest.fixture(scope="module")
def alphabet():
    samples, lengths = pad([resample(simulate(letter).recording) for letter in ascii_uppercase])
    writers, whole = np.full(26, "simulated"), np.ones(26, bool)
    paper = paper_features(samples, lengths)
    labels = tuple(ascii_uppercase)
    return Letters("alphabet", labels, np.arange(26), writers, samples, lengths, whole, paper)


def first_batch(letters, **changes):
    return next(Batches(letters, replace(PLAIN, **changes), ())(np.random.default_rng(0)))


def changed(letters, features, labels, habits):
    apart = np.abs(features - letters.features("arm")[labels]).max(axis=(1, 2))
    return {letters.labels[label] for label in labels[apart > 0.01]}


def test_a_letter_drawn_backwards_retraces_its_path():
    signal = resample(simulate("G", noise=0).recording)
    there, back = arm_features(*pad([signal, backwards(signal)]))
    # Acceleration and direction are the same at each place; rotation and velocity are opposed.
    back = back[::-1] * np.repeat([1, -1, -1, 1], 3)
    back[:-1, 6:9] = back[1:, 6:9]  # a running sum holds the velocity at its step's end
    np.testing.assert_allclose(back[:-1], there[:-1], atol=0.05)


def test_all_but_i_and_cut_off_letters_may_be_drawn_backwards(alphabet):
    letters = replace(alphabet, recovered=alphabet.y != 25)
    assert changed(letters, *first_batch(letters)) == set()
    assert changed(letters, *first_batch(letters, backwards=1)) == set(ascii_uppercase) - set("IZ")


def test_letters_come_before_non_letters_in_the_shares_asked_for(alphabet):
    batches = Batches(alphabet, replace(PLAIN, simulated=0.5, rejection=True), ())
    epoch = list(batches(np.random.default_rng(0)))
    assert len(epoch) == batches.steps == 20
    assert batches.lettered == 26 + 13 + 4
    assert batches.neat == slice(13, 39)
    for _, labels, _ in epoch:
        assert sorted(labels[13:39]) == list(range(26))
        assert (labels == NO_LETTER).tolist() == [False] * 43 + [True] * 9


def test_gestures_named_by_capitals_are_neither_simulated_nor_reversed(alphabet):
    swipes = alphabet[np.isin(alphabet.y, [3, 11, 17, 20])].relabelled(tuple("DLRU"))
    batch = first_batch(swipes, simulated=1, backwards=1)
    assert len(batch[0]) == 4
    assert changed(swipes, *batch) == set()


def test_a_habit_is_one_writers_one_letter_drawn_forwards(alphabet):
    thrice = alphabet[np.tile(np.arange(26), 3)]
    letters = replace(thrice, writers=np.repeat(["first", "second", "first"], 26))
    _, labels, habits = first_batch(letters, batch=78)
    assert sorted(np.bincount(habits)) == [1] * 26 + [2] * 26
    assert all(len(set(labels[habits == habit])) == 1 for habit in habits)
    _, labels, habits = first_batch(letters, batch=78, backwards=1)
    assert set(labels[habits != NO_HABIT]) == {ascii_uppercase.index("I")}

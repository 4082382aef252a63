"""The arithmetic of a profile, on made-up embeddings in which each letter has its own axis."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge import Profile
from sclair_edge.core import Native, array_of, ffi, lib
from sclair_edge.profiles.classifier import classifier_fields
from sclair_edge.profiles.mislabelled import lookalike, stray_takes
from sclair_edge.profiles.profile import Takes

LABELS = ("A", "D", "O", "P")
A, D, O, P, HABIT, NEW = np.eye(6)  # noqa: E741
SCALE = 0.17
VAGUE = [0.3, 0.2, 0.3, 0.2]


def sure(label):
    return np.array([0.97 if one == label else 0.01 for one in LABELS])


def takes(embedding, reading, count=3):
    noise = np.random.default_rng(0).normal(0, 0.02, (count, 6))
    return Takes.of(embedding + noise, np.tile(reading, (count, 1)))


def profile(**enrolled):
    return Profile("made up", SCALE, "x,y,z", enrolled)


def output_of(embedding, reading):
    sizes = {"label_count": len(reading), "embedding_size": len(embedding)}
    return Native("sclair_cut_output", {"probabilities": reading, "embedding": embedding, **sizes})


def read(enrolled, embedding, reading):
    fields = classifier_fields(LABELS, enrolled)
    own, output = Native("sclair_profile", fields), output_of(embedding, reading)
    out = ffi.new("float[]", len(fields["labels"]))
    lib.sclair_profile_classify(own.pointer, output.pointer, out)
    assert sum(out) == pytest.approx(1)
    return fields["labels"][array_of(out, len(out)).argmax()]


@pytest.mark.parametrize("counts", [(3, 3), (30, 2), (2, 30)])
def test_a_p_that_the_model_takes_for_d_is_told_from_the_writers_d(counts):
    leaning = [0, 0.8, 0, 0.2]
    mine = profile(D=takes(D, sure("D"), counts[0]), P=takes(D + HABIT / 2, leaning, counts[1]))
    assert read(mine, D + HABIT / 2, leaning) == "P"
    assert read(mine, D, sure("D")) == "D"


@given(st.integers(0, 10_000))
def test_well_read_takes_never_take_from_or_give_to_other_letters(seed):
    rng = np.random.default_rng(seed)
    reading = rng.dirichlet(np.ones(4))
    mine = profile(D=takes(D, sure("D")), P=takes(P, sure("P")))
    before, after = LABELS[reading.argmax()], read(mine, reading @ [A, D, O, P], reading)
    assert after == before or {before, after} == {"D", "P"}


def test_a_gesture_claims_only_what_is_near_it():
    mine = profile(tick=takes(NEW, VAGUE))
    assert read(mine, NEW + A / 4, VAGUE) == "tick"
    assert read(mine, HABIT, [0.4, 0.2, 0.2, 0.2]) == "A"
    assert read(mine, O + NEW / 2, sure("O")) == "O"


def test_a_gesture_that_is_made_unevenly_claims_more_but_one_stray_take_does_not():
    def claims(embeddings, movement):
        own = Takes.of(np.array(embeddings), np.tile(VAGUE, (len(embeddings), 1)))
        mine = replace(profile(tick=own), sweeps={"tick": [0] * 5})
        fitted, output = (
            Native("sclair_profile", classifier_fields(LABELS, mine)),
            output_of(movement, VAGUE),
        )
        return lib.sclair_profile_prior(fitted.pointer, output.pointer, True) > 1

    even, uneven = [NEW] * 4, [NEW + HABIT / 2, NEW - HABIT / 2] * 2
    assert claims(uneven, NEW + 0.7 * A) and not claims(even, NEW + 0.7 * A)
    assert claims([*even, P], NEW) and not claims([*even, P], NEW + 0.8 * A)


def test_a_stray_take_is_pointed_out_but_a_habit_is_not():
    mixed = Takes.of(np.array([A, O, A]), np.array([sure("A"), sure("O"), sure("A")]))
    assert stray_takes(LABELS, "A", mixed, SCALE) == {1: "looks like O, not A"}
    assert stray_takes(LABELS, "P", takes(D + HABIT, [0, 0.7, 0, 0.3]), SCALE) == {}
    assert stray_takes(LABELS, "P", takes(O, sure("O"), 1), SCALE) == {0: "looks like O, not P"}
    gesture = Takes.of(np.array([NEW, NEW, HABIT]), np.array([VAGUE] * 3))
    assert list(stray_takes(LABELS, "tick", gesture, SCALE)) == [2]


def test_a_label_that_copies_another_is_pointed_out():
    mine = profile(
        ring=takes(O, sure("O")),
        one=takes(NEW, VAGUE),
        two=takes(NEW, VAGUE),
        A=takes(A, sure("A")),
    )
    assert [lookalike(LABELS, label, mine) for label in mine.takes] == ["O", "two", "one", None]

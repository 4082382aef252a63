"""The two levels of attention, on simulated writing."""

import numpy as np
import pytest

from sclair_edge import Recognizer, WordDecoder
from sclair_tf.simulation.writer import simulate


@pytest.fixture(scope="module")
def hurried():
    """Lone letters that are too quick to be sure of."""
    cases = [(letter, pace) for letter in "ABEFGHKMRW" for pace in (6, 9, 12)]
    return {case: simulate(case[0], pace=case[1], rate=62).recording for case in cases}


def test_attention_finds_more_lone_letters_and_keeps_them_as_words(hurried):
    found = []
    for recognizer in (Recognizer(), Recognizer(attentive=True)):
        decoder = WordDecoder(recognizer.labels)
        letters = [recognizer.recognize(take).letters for take in hurried.values()]
        found.append([sum(map(bool, letters)), sum(bool(decoder.decode(one)) for one in letters)])
    assert np.less(*found).all() and found[1][0] == found[1][1]


def test_attention_changes_nothing_in_clear_writing(sclair, tmp_path):
    simulate("HELLO WORLD", fluent=True).recording.save(tmp_path / "hello.csv")
    assert (
        sclair("recognize", tmp_path / "hello.csv", "--words", "--attentive")[1] == "HELLO WORLD\n"
    )

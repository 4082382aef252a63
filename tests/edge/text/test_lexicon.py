"""Lexicon files: those that we ship, and what damage to one does."""

from string import ascii_uppercase

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge import SclairError, WordDecoder
from sclair_edge.models.model import shipped
from sclair_edge.text.lexicon import Lexicon, Trie

SOUND = Trie([("CAT", 3), ("CAN'T", 2), ("DOG", 1)], ascii_uppercase).lexicon("own", 4).content


@pytest.mark.parametrize(("name", "most"), [("english", 4_000_000), ("english-small", 1_000_000)])
def test_english_keeps_its_size_and_carries_its_credit(name, most):
    content = shipped(f"{name}.lexicon").read_bytes()
    assert len(content) <= most and b"Carnegie Mellon" in content


@given(st.integers(0, len(SOUND) - 1), st.integers(1, 255))
def test_any_cut_or_changed_byte_is_refused(at, change):
    for damaged in (SOUND[:at], SOUND[:at] + bytes([SOUND[at] ^ change]) + SOUND[at + 1 :]):
        with pytest.raises(SclairError, match=r"^own\.lexicon: "):
            Lexicon(damaged, "own.lexicon")


def test_a_truncated_english_is_refused_by_name(tmp_path):
    (tmp_path / "en.lexicon").write_bytes(shipped("english.lexicon").read_bytes()[:-1000])
    with pytest.raises(SclairError, match=r"en\.lexicon: is cut off; copy it again"):
        WordDecoder(ascii_uppercase, tmp_path / "en.lexicon")


def test_a_later_format_is_refused():
    with pytest.raises(SclairError, match="for a newer sclair"):
        Lexicon(SOUND[:8] + b"\3" + SOUND[9:], "own.lexicon")

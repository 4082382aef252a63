"""Enrolling over a profile keeps what it has learnt, and the earlier file."""

from dataclasses import replace

import numpy as np
import pytest

from sclair_edge import Profile, Recognizer, enroll_writing
from sclair_edge.profiles.learning import MOST_TAKES, with_learnt
from sclair_edge.profiles.takes import Takes, to_json
from sclair_tf.simulation.writer import simulate
from tests.tf.cli.test_enroll import folder


@pytest.fixture(scope="module")
def taught(tmp_path_factory):
    (words := tmp_path_factory.mktemp("words") / "words.txt").write_text("hello\n")
    return enroll_writing(simulate("HELLO").recording, axes="x,y,z", lexicon=words)


def test_learning_stays_and_so_does_each_earlier_file(sclair, tmp_path, taught):
    me, earlier = tmp_path / "my [own].profile", []
    taught.save(me)
    for label in "MS":
        earlier.append(me.read_bytes())
        takes = folder(tmp_path / label, label, 1)
        status, out, err = sclair("enroll", takes, "--axes=x,y,z", "-o", me)
        assert (status, err) == (0, "") and "kept 5 take(s) learnt from writing\n" in out
        assert out.endswith(f"the earlier file is kept as {me}.{len(earlier)}.bak\n")
    assert "no longer enrolled, for want of takes: M\n" in out
    now = Profile.load(me)
    assert (list(now.takes), to_json(now.learnt)) == (["S"], to_json(taught.learnt))
    assert "earlier file" not in sclair("enroll", takes, "--axes=x,y,z", "-o", me)[1]
    assert [path.read_bytes() for path in sorted(tmp_path.glob("*.bak"))] == earlier


@pytest.mark.parametrize(
    ("spoil", "told"),
    [
        (lambda one, path: replace(one, model="0" * 64).save(path), "left out 5 take(s)"),
        (lambda one, path: replace(one, learnt=one.learnt_letters).save(path), "cannot be read"),
        (lambda one, path: path.write_text("notes"), "cannot be read"),
    ],
)
def test_what_does_not_apply_is_named_and_stays_in_the_earlier_file(
    sclair, tmp_path, taught, spoil, told
):
    spoil(taught, me := tmp_path / "me.profile")
    before = me.read_bytes()
    status, out, _ = sclair("enroll", folder(tmp_path / "t", "M", 1), "-o", me)
    assert status == 0 and told in out and not Profile.load(me).learnt
    assert "M" in Recognizer(profile=me).labels
    assert (tmp_path / "me.profile.1.bak").read_bytes() == before


def test_only_the_drafts_of_this_profile_are_cleared_away(sclair, tmp_path):
    others = {".you.0123abcd.profile", ".me.notes.profile", "me.0123abcd.profile"}
    for name in (".me.0123abcd.profile", ".me.profile.3.0123abcd.bak", *others):
        (tmp_path / name).touch()
    sclair("enroll", folder(tmp_path / "t", "M", 1), "-o", tmp_path / "me.profile")
    assert {path.name for path in tmp_path.iterdir()} == {"t", "me.profile", *others}


def test_merged_learning_has_each_take_once_and_only_the_latest(taught):
    def having(**numbers):
        rows = {label: np.array(own)[:, None] for label, own in numbers.items()}
        return replace(taught, learnt={label: Takes(own, own) for label, own in rows.items()})

    merged = with_learnt(taught, having(A=range(15), B=[50, 51]), having(A=range(10, 30), C=[50]))
    assert {label: own.embeddings.ravel().tolist() for label, own in merged.learnt.items()} == {
        "A": list(range(30 - MOST_TAKES, 30)),
        "B": [51],
        "C": [50],
    }

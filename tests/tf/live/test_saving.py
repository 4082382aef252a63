"""What the page learnt outlives a new enrolment and a full disk, and never holds up a letter."""

import asyncio
import errno
import os
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from sclair_edge import Profile, Recognizer, SclairError, enroll, read
from sclair_edge.profiles.learning import count_learnt
from sclair_edge.text.entries import in_sentence_case
from sclair_tf.live.saver import RETRY_SECONDS
from sclair_tf.live.session import Session
from tests.tf.cli.test_enroll import folder
from tests.tf.live.devices import Wearer


@pytest.fixture
def start(session):
    """Starts a session that learns and remembers, on the same data each time."""

    def started(profile=None, **given):
        settings = replace(session.settings, profile=profile, remember=True, learn=True, words=True)
        return Session(settings, session.clock, **given)

    return started


@pytest.fixture
def me(session):
    path = session.settings.data / "me.profile"
    enroll(folder(path.with_suffix(""), "M", 1), axes="x,y,z").save(path)
    return str(path)


@pytest.fixture
def fill_disk(monkeypatch):
    """`monkeypatch.undo()` frees it."""

    def refuse(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    return lambda: monkeypatch.setattr(os, "fsync", refuse)


def learnt(session):
    return session.to_json()["hand"]["learnt"]


def wait(session):
    session.clock.now += RETRY_SECONDS
    session.tick()
    session.tick()


def test_enrolling_again_on_the_page_keeps_what_was_learnt_until_it_is_forgotten(start, me):
    session = start(me)
    wearer, data, before = Wearer(session), session.settings.data, Profile.load(me)
    wearer.say("HELLO")
    session.start_guide("me", "W", 1)
    wearer.write("W")
    asyncio.run(session.enroll())
    notes = "\n".join(session.to_json()["profile"]["notes"])
    assert "kept 5 take(s) learnt" in notes and "me.profile.1.bak" in notes
    assert set(Profile.load(data / "me.profile.1.bak").takes) == set(before.takes)
    (both,) = map(Profile.load, data.glob("*.learnt.profile"))
    assert (set(both.takes), set(both.learnt_letters)) == (set("MW"), set("HELO"))
    assert learnt(session) == learnt(start(me)) == 5
    session.writing.forget()
    assert learnt(start(me)) == 0


def test_the_page_keeps_what_it_learnt_when_the_command_changes_its_profile(
    start, me, sclair, tmp_path
):
    Wearer(start(me)).say("HELLO")
    sclair("enroll", folder(tmp_path / "one", "S", 1), "--profile", me)
    sclair("enroll", folder(tmp_path / "two", "Z", 1), "--axes=x,y,z", "-o", me)
    learning = start(me).writing.reader.learning
    assert (set(learning.profile.takes), learning.count) == ({"Z"}, 5)
    assert "kept 5 take(s)" in learning.notes[0]


def test_another_name_begins_anew_and_is_told_where_the_learning_stays(start):
    session = start()
    wearer = Wearer(session)
    wearer.say("HELLO")
    session.start_guide("guest", "W", 1)
    wearer.write("W")
    asyncio.run(session.enroll())
    assert learnt(session) == 0 and "No profile" in session.to_json()["profile"]["notes"][0]
    asyncio.run(session.pick(""))
    assert learnt(session) == 5


def test_a_full_disk_is_told_once_and_all_is_saved_when_there_is_room(
    start, me, fill_disk, monkeypatch
):
    told = []
    session = start(me, warn=told.append)
    wearer, data = Wearer(session), session.settings.data
    fill_disk()
    wearer.say("HELLO")
    for file in ("", me, ""):
        asyncio.run(session.pick(file))
        assert learnt(session) == 5 * bool(file)
    session.start_guide("me", "W S", 1)
    wearer.write("W")
    wait(session)
    wait(session)
    assert len(told) == 3 and all("free some space" in line for line in told)
    with pytest.raises(SclairError, match="No space left"):
        asyncio.run(session.enroll())
    assert "enrol again" in told[-1] and not list(data.rglob(".*"))

    monkeypatch.undo()
    wait(session)
    state, again = session.to_json(), start(me)
    assert told[4:] == ["everything is saved again"]
    assert not state["keyboard"]["problem"] and not state["guide"]["problem"]
    assert state["guide"]["prompt"] == "S" and read(data / "me/W/001.csv").duration > 1
    assert (again.text.text, learnt(again)) == ("HELLO", 5)


def test_closing_tries_to_save_a_last_time(start, fill_disk, monkeypatch):
    session = start(worker=ThreadPoolExecutor(1))
    fill_disk()
    Wearer(session).say("HELLO")
    asyncio.run(session.writing.saved())
    monkeypatch.undo()
    session.close()
    assert (start().text.text, learnt(start())) == ("HELLO", 5)


@pytest.fixture
def used(monkeypatch):
    """The thread and the profile of each `Recognizer.use`."""
    calls, use = [], Recognizer.use

    def noted(self, profile):
        calls.append((threading.current_thread(), profile))
        use(self, profile)

    monkeypatch.setattr(Recognizer, "use", noted)
    return calls


def test_letters_show_while_the_worker_is_busy_and_only_fitted_profiles_are_used(start, used):
    worker, free = ThreadPoolExecutor(1), threading.Event()
    session = start(worker=worker)
    worker.submit(free.wait, 60)
    Wearer(session).say("HELLO WORLD HELLO")
    assert start().text.text == "HELLO WORLD HELLO" and not used and not learnt(session)
    free.set()
    for _ in range(2):
        asyncio.run(session.writing.saved())
    session.close()
    own = threading.current_thread()
    assert [(thread is own, count_learnt(profile)) for thread, profile in used] == [
        (True, 5),  # the spare recogniser was made with this one
        (False, 15),
        (True, 15),
    ]
    assert used[1][1] is used[2][1] and learnt(session) == learnt(start()) == 15


def test_a_large_profile_waits_for_several_words_but_not_after_an_edit(start, used, monkeypatch):
    monkeypatch.setattr("sclair_tf.live.learning._REFIT_SHARE", 0.6)
    session = start()
    Wearer(session).say("HELLO WORLD HELLO WORLD")
    assert {count_learnt(profile) for _, profile in used} == {5, 15} and learnt(session) == 20
    session.correct("P")
    session.writing.publish()
    assert "P" in used[-1][1].learnt


def test_the_shown_and_the_saved_text_follow_an_edit_in_the_middle(start):
    session = start()
    text = session.text
    Wearer(session).say("HELLO WORLD")
    for word, sentences in (("HELLO", "Hello world"), ("STOP.", "Stop. World")):
        text.choose(0, word)
        session.writing.publish()
        shown = [entry["shown"] for entry in text.to_json()["entries"]]
        assert shown == in_sentence_case(text.entries)
        assert "".join(shown) == start().text.sentences == sentences

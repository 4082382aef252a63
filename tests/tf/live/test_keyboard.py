"""The session as a keyboard: modes, bursts, what it learns, and what outlives it."""

import asyncio
import json
import shutil
import sys
from dataclasses import replace

import numpy as np
import pytest

from sclair_edge import Profile, Recognizer, SclairError
from sclair_tf.live.json_lines import JsonLines
from sclair_tf.live.saver import RETRY_SECONDS
from sclair_tf.live.session import Session
from sclair_tf.live.timeline import Source
from sclair_tf.simulation.writer import simulate
from tests.released.probes import FILES
from tests.tf.live.devices import Wearer, rows_of


def restarted(session, **changes):
    return Session(replace(session.settings, **changes), session.clock)


def act(session, action, *arguments):
    """As a page's command does."""
    action(*arguments)
    session.writing.publish()


@pytest.fixture
def remembering(session):
    return restarted(session, remember=True, words=None, learn=None)


@pytest.mark.parametrize(("burst", "pieces"), [(5, 1), (5, 5), (8, 1)])
def test_data_that_comes_in_bursts_loses_no_letter(session, burst, pieces):
    recording = simulate("HELLOWORLD", fluent=True).recording
    rows = rows_of(recording)
    for start in np.arange(0, recording.duration, burst):
        for piece in np.array_split(rows[rows[:, 0] // burst == start // burst], pieces):
            session.feed(Source("a", "a", "a"), piece)
        for _ in range(burst):
            session.clock.now += 1.05
            session.tick()
            assert session.to_json()["source"]["receiving"] or start + burst > recording.duration
    session.clock.now += 60
    session.tick()
    assert not session.to_json()["source"]["receiving"]
    assert session.text.text.replace(" ", "") == Recognizer().recognize(recording).text


def test_longer_bursts_are_waited_for_once_one_has_been_seen(session):
    wearer, receiving = Wearer(session), []
    for _ in range(3):
        wearer.rest(15)
        session.clock.now += 15
        session.tick()
        receiving.append(session.to_json()["source"]["receiving"])
    assert receiving == [False, True, True]


def test_a_word_ends_at_a_rest_but_not_while_a_slow_letter_is_under_way(session):
    wearer = Wearer(session)
    wearer.send(rows_of(simulate("HE", pace=0.7).recording))
    wearer.rest(1)
    assert session.text.text == "HE" and not session.text.document.finished
    wearer.rest(3)
    assert [entry.word.raw for entry in session.text.document.finished] == ["HE"]


def test_deleted_letters_leave_the_strip_and_come_back_with_undo(session):
    Wearer(session).say("WE HO <delete>")

    def strip():
        return "".join(letter["letter"] for letter in session.to_json()["letters"])

    assert strip() == "WE"
    session.text.delete()
    assert strip() == "W"
    session.clear()
    assert strip() == ""
    for _ in range(3):
        session.text.undo()
    assert strip() == "WEHO"


def test_the_mode_outlives_a_new_stream_and_a_recording(session):
    session = restarted(session, digits=True)
    Wearer(session).say("2 <pause> 3")
    assert (session.text.text, session.to_json()["keyboard"]["mode"]) == ("2", "paused")
    wearer = Wearer(session, key="another")
    session.start_guide("me", "pause", 1)
    wearer.write("<pause>")
    session.leave_guide()
    assert session.to_json()["keyboard"]["mode"] == "paused"
    wearer.say("<pause> 3 <digits> W")
    assert (session.text.text, session.to_json()["keyboard"]["mode"]) == ("2 3 W", "letters")


def test_without_commands_a_gesture_does_nothing_and_the_page_can_still_pause(session):
    session = restarted(session, commands=False, digits=True)
    wearer = Wearer(session)
    wearer.say("2 <delete>")
    session.writing.switch("paused")
    before = session.text.text
    wearer.say("3")
    assert session.text.text == before and before.startswith("2")
    with pytest.raises(SclairError, match="choose digits or paused"):
        session.writing.switch("letters")


def test_json_lines_tell_each_event_and_rebuild_the_text(session, lexicon, capsys):
    lexicon.write_text("we\nho\n")
    session = restarted(session)
    session.writing.send_to(lines := JsonLines())
    Wearer(session).say("WE HO <delete> <digits> 2 <enter>")
    lines.flush()
    events, text = list(map(json.loads, capsys.readouterr().out.splitlines())), ""
    for event in (one for one in events if one["event"] == "text"):
        text = text[: len(text) - event["erase"]] + event["insert"]
    assert text == "We 2\n"
    for kind, told in {
        "letter": "W E H O 2",
        "command": "delete digits enter",
        "mode": "digits",
    }.items():
        assert [event[kind] for event in events if event["event"] == kind] == told.split()
    assert [event["word"] for event in events if event["event"] == "word"][-1] == "2"


def test_the_text_the_profile_and_the_switches_outlive_the_server(remembering):
    session, data = remembering, remembering.settings.data
    assert not data.exists()
    Wearer(session).say("HELLO <enter>")
    act(session, session.text.type, "McKay")
    shutil.copy(FILES / "ann.profile", data)
    asyncio.run(session.pick(str(data / "ann.profile")))
    act(session, session.writing.set, "learn", False)
    again = restarted(session)
    before, after = session.to_json(), again.to_json()
    assert again.text.sentences == "Hello\nMcKay"
    assert (after["text"]["entries"], after["hand"]) == (before["text"]["entries"], before["hand"])
    assert "tick" in again.writing.reader.recognizer.labels and not after["hand"]["learn"]
    assert restarted(session, learn=True).to_json()["hand"]["learn"]
    assert restarted(session, remember=False).text.text == ""

    (data / "ann.profile").unlink()
    state = restarted(session).to_json()
    assert "ann.profile" in state["keyboard"]["problem"] and state["hand"]["file"] == ""
    with pytest.raises(SclairError, match="no such profile"):
        asyncio.run(again.pick(str(FILES / "ann.profile")))


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:-20],
        lambda text: "[]",
        lambda text: text.replace("sclair live", "sclair profile"),
        lambda text: text.replace('"others": {}', f'"others": {{"b": {10**400}}}'),
        lambda text: text.replace('"typed": true', '"typed": "false"'),
        lambda text: text.replace('"text": "a"', '"text": ""'),
        lambda text: text.replace('"raw": "a"', '"raw": 1'),
        lambda text: text.replace('"choices": {}', '"choices": {"profile": 1}'),
        lambda text: text.replace('"format": 1', '"format": 2'),
    ],
)
def test_a_saved_text_that_cannot_be_read_is_named_and_left_alone(remembering, damage):
    act(remembering, remembering.text.type, "a")
    path = remembering.settings.data / "live.json"
    path.write_text(damaged := damage(path.read_text()))
    with pytest.raises(SclairError, match=r"live\.json: is "):
        restarted(remembering)
    assert path.read_text() == damaged


def test_writing_goes_on_when_nothing_can_be_saved_and_is_saved_once_it_can_be(remembering):
    data = remembering.settings.data
    data.write_text("in the way")
    Wearer(remembering).say("HELLO")
    assert remembering.text.text == "HELLO"
    assert remembering.to_json()["keyboard"]["problem"].startswith("Not saved")
    data.unlink()
    remembering.clock.now += RETRY_SECONDS
    remembering.tick()
    assert not remembering.to_json()["keyboard"]["problem"]
    assert (restarted(remembering).text.text, learnt(remembering)) == ("HELLO", "EHLLO")
    assert sys.platform == "win32" or not (data / "live.json").stat().st_mode & 0o077

    next(data.glob("*.learnt.profile")).write_text('{"kind": "sclair profile", "for')
    with pytest.raises(SclairError, match=r"learnt\.profile: is damaged.*move it away"):
        restarted(remembering)


def learnt(session):
    files = session.settings.data.glob("*.learnt.profile")
    takes = [item for file in files for item in Profile.load(file).learnt.items()]
    return "".join(label * len(own.embeddings) for label, own in takes)


def test_it_learns_the_words_that_stay_as_the_user_left_them(remembering):
    session, wearer = remembering, Wearer(remembering)
    wearer.say("HELLO WORLD")
    assert learnt(session) == "".join(sorted("HELLOWORLD"))
    act(session, session.correct, "P")
    assert learnt(session) == "".join(sorted("HELLOWORLP"))
    wearer.say("<delete>")
    for action in (session.clear, session.text.undo, session.clear):
        act(session, action)
        assert learnt(session) == "EHLLO"
    act(session, session.writing.set, "learn", False)
    wearer.say("WORLD")
    again = restarted(session)
    assert learnt(session) == "EHLLO" and again.to_json()["hand"]["learnt"] == 5
    assert again.to_json()["source"]["mounting"] != "given"
    again.writing.forget()
    assert learnt(session) == "" and again.to_json()["hand"]["learnt"] == 0


def test_learning_leaves_an_enrolled_profile_as_it_is_and_a_replay_teaches_nothing(remembering):
    data = remembering.settings.data
    data.mkdir()
    own = shutil.copy(FILES / "ann.profile", data)
    session = restarted(remembering, profile=own)
    Wearer(session, key="replay").say("WORLD")
    session.end_stream()
    assert session.text.text and not learnt(session)
    Wearer(session).say("HELLO")
    assert learnt(session) == "EHLLO"
    assert (data / "ann.profile").read_bytes() == (FILES / "ann.profile").read_bytes()
    assert [one["name"] for one in session.to_json()["hand"]["profiles"]] == ["ann"]
    (both,) = data.glob("ann.*.learnt.profile")
    assert set(Profile.load(both).takes) == set(Profile.load(own).takes)


def test_words_from_before_a_profile_was_picked_never_teach_it(remembering):
    session, data = remembering, remembering.settings.data
    Wearer(session).say("HELLO")
    act(session, session.text.delete_word)
    asyncio.run(session.pick(str(shutil.copy(FILES / "ann.profile", data))))
    act(session, session.text.undo)
    assert (session.text.text, learnt(session)) == ("HELLO", "")


def test_a_choice_for_a_word_that_has_changed_since_is_refused(session):
    session.text.type("one two")
    for number, was, word in ((1, "tw", "two"), (1, "two", "rm"), (2, "two", "two"), ("1", 0, 0)):
        with pytest.raises(SclairError):
            session.text.choose_shown(number, was, word)

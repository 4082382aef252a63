"""Takes, profiles and tokens, where a slip costs the user their work."""

import asyncio
import shutil
import sys
from dataclasses import replace

import numpy as np
import pytest

from sclair_edge import SclairError
from sclair_tf.live.credentials import Credentials
from sclair_tf.live.session import Session
from sclair_tf.live.sources.browser import read_motion
from sclair_tf.live.sources.replay import Replay
from sclair_tf.simulation.writer import simulate
from tests.released.probes import FILES
from tests.tf.live.devices import Wearer, rested, rows_of

OTHER_WRIST = [1, -1, -1, 1, -1, -1, 1]


def enrolled(session, labels):
    wearer = Wearer(session)
    session.start_guide("me", labels, 1)
    for label in labels.split():
        wearer.write(label)
    asyncio.run(session.enroll())
    return wearer


def test_a_profile_follows_the_watch_to_the_other_wrist_and_reads_drawings(session):
    wearer = enrolled(session, "H E L")
    wearer.say("HELLO")
    assert session.to_json()["source"]["mounting"] == "given"
    wearer = Wearer(session, key="other")
    wearer.send(rows_of(rested(simulate("HELLO WORLD").recording)) * OTHER_WRIST)
    source = session.to_json()["source"]
    assert source["axes"].startswith("-x") and "another way" in source["remark"]
    assert session.text.text.endswith("WORLD")

    session = Session(replace(session.settings, axes="-x,-y,z"), session.clock)
    samples = rows_of(rested(simulate("HELLO").recording)) * [1000, 1, 1, 1, *[180 / np.pi] * 3]
    session.feed(*read_motion({"kind": "drawing", "samples": samples}))
    assert session.text.text == "HELLO"


def test_an_enrolled_zero_leaves_the_letter_o_alone(session):
    enrolled(session, "0 L").say("OO <digits> 0")
    assert session.text.text == "OO 0"
    assert "Digits mode" in session.to_json()["profile"]["notes"][-1]


def test_forget_is_refused_for_a_profile_that_is_no_longer_in_use(session):
    session = Session(replace(session.settings, learn=True), session.clock)
    session.settings.data.mkdir()
    ann = str(shutil.copy(FILES / "ann.profile", session.settings.data))
    asyncio.run(session.pick(ann))
    Wearer(session).say("HELLO")
    with pytest.raises(SclairError, match="nothing was forgotten"):
        session.writing.forget("")
    assert session.to_json()["hand"]["learnt"]
    session.writing.forget(ann)
    assert not session.to_json()["hand"]["learnt"]


def test_a_phrase_waits_to_be_kept_even_if_the_samples_stop_and_a_skip_is_not_saved(session):
    wearer, folder = Wearer(session), session.settings.data / "me.phrases"
    session.start_guide("me", "", 1, "WE\nHO", review=True)
    wearer.write("W")
    wearer.rest(5)
    assert session.guide.to_json()["read"] == "W"
    wearer.write("WE", again=True)
    session.end_stream()
    assert session.guide.to_json()["read"] == "W E" and not folder.exists()
    session.guide.keep()
    session.guide.skip()
    assert session.guide.to_json().items() >= {"done": 1, "skipped": 1, "prompt": None}.items()

    asyncio.run(session.list_takes("me"))
    for file in ("me.phrases/001.txt", "../me.phrases/001.csv", ["a"]):
        with pytest.raises(SclairError, match="no such take"):
            session.remove_take(file)
    assert (folder / "001.txt").read_text() == "WE\n"
    session.remove_take("me.phrases/001.csv")
    assert not [*folder.iterdir()]


def test_a_replay_starts_again_in_the_first_mode(session):
    replay = Replay(session, simulate("W <digits> 2 <pause>").recording, "a")
    for _ in range(2):
        replay.start()
        session.clock.now += 100
        replay.tick()
    assert session.text.text == "W 2 W 2"


def test_the_tokens_and_the_certificate_last_until_they_are_renewed(tmp_path):
    def of(hosts=("127.0.0.1",), **options):
        own = Credentials(tmp_path, **options)
        return own.tokens, own.certificate(hosts)

    tokens, certificate = first = of()
    assert of() == first
    moved = of(["localhost"])
    assert moved[0] == tokens and moved[1] != certificate
    assert of(renew=True)[0] == of()[0] != tokens
    path = tmp_path / "access.json"
    assert sys.platform == "win32" or not path.stat().st_mode & 0o077
    good = path.read_text()
    for damaged in ("[]", good.replace(of()[0].page, ""), good.replace("PRIVATE", "P")):
        path.write_text(damaged)
        with pytest.raises(SclairError, match="--new-token"):
            of()


def test_a_word_that_is_kept_twice_or_chosen_joins_the_vocabulary_and_a_deleted_one_not(session):
    session = Session(
        replace(session.settings, learn=True, remember=True, lexicon=None), session.clock
    )
    wearer = Wearer(session)
    wearer.say("ZWOL ZWOL <delete> HELLO")
    assert session.to_json()["vocabulary"] == []
    wearer.say("ZWOL HELLO")
    assert session.text.text == "ZWOL HELLO ZWOL HELLO"
    assert Session(session.settings).to_json()["vocabulary"] == ["zwol"]
    wearer.say("WORLZ")
    readings = session.text.strip()["readings"]
    session.writing.choose(readings["number"], readings["text"], "WORLZ")
    assert session.to_json()["vocabulary"] == ["worlz", "zwol"]

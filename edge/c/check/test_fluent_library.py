"""Fluent writing in the C library, built with sanitizers and on TFLite Micro, against Python."""

import numpy as np
import pytest

from experiments.firmware import streams
from experiments.firmware.damages import DAMAGES, damaged, random_bits
from experiments.firmware.fluent import LIMITS
from experiments.firmware.parity import agreement
from experiments.firmware.replay import WRAP, Watch
from experiments.firmware.streams import AWKWARD_LABEL, joined, twisting
from experiments.fluent.word_list import write_lexicon
from sclair_edge import enroll
from sclair_edge.models.model import shipped
from sclair_edge.motion.axes import parse_axes
from sclair_tf.data.sources import find_folder
from sclair_tf.simulation.writer import simulate

AWKWARD_WORD = "CAFÉ'S - OPEN"


@pytest.fixture(scope="module")
def lexicon(tmp_path_factory):
    path = write_lexicon(tmp_path_factory.mktemp("words") / "words.txt")
    path.write_text("".join(path.read_text().splitlines(True)[:-1]) + f"{AWKWARD_WORD} 1e8\n")
    return path


@pytest.fixture(scope="module")
def watches(tmp_path_factory, lexicon):
    return {
        name: Watch(tmp_path_factory.mktemp(name), shipped(f"{name}.tflite"), lexicon=lexicon)
        for name in LIMITS
    }


@pytest.fixture
def watch(watches):
    return watches["stream"]


def words_of(replay):
    return [word for _, word in replay.words]


def assert_alike(watch, given, least_events, **how):
    replays = [watch.replay(stream, **how) for stream in given]
    figures = agreement(watch, given, replays)
    assert figures["same"] == figures["events"] >= least_events, figures
    return figures, replays


@pytest.mark.parametrize("name", LIMITS)
def test_it_gives_the_events_that_python_gives_within_its_budget(watches, name):
    watch, given = watches[name], streams.fluent()[name == "stream" :: 2]
    given += [damaged(damage, fluent=True) for damage in DAMAGES]
    if find_folder("wrist-streams") and find_folder("everyday"):
        given += streams.real_writing()[::4] + streams.real_everyday(every=53)
    figures, replays = assert_alike(watch, given, 500)
    assert figures["words"] > 80
    steps = max(replay.steps_by_push[:-1].max() for replay in replays)
    assert steps * watch.bundle.graph.multiply_accumulates <= LIMITS[name][1]


def test_the_generated_network_gives_the_same_events(tmp_path, lexicon):
    watch = Watch(tmp_path, shipped("stream-small.tflite"), lexicon=lexicon, generated=True)
    assert_alike(watch, streams.fluent()[:2], 30)


def test_english_gives_the_same_words_too(tmp_path):
    watch = Watch(tmp_path, shipped("stream.tflite"), lexicon="english-small")
    written = streams.written("SEE YOU AT SEVEN <enter> WE ARE LATE", fluent=True)
    _, (replay,) = assert_alike(watch, [written._replace(commands=True)], 30)
    words = [read.letter for kind, read in replay.events if kind == "final"]
    assert " ".join(words) == "SEE YOU AT SEVEN WE ARE LATE"


def test_the_model_sleeps_while_the_wrist_is_still(watch):
    still = streams.still(30)
    replay = watch.replay(joined(still, streams.written("HOME", fluent=True), 0.02))
    assert not replay.steps_by_push[125 : len(still.time)].any()
    assert words_of(replay) == ["HOME"]


def test_the_model_sleeps_during_a_run_as_in_python(watch):
    run = streams.still(30)
    run.samples[:, 2] += 20 * np.sin(2 * np.pi * 2.7 * run.time / 1e6)
    stream = joined(
        joined(run, streams.still(15), 0.02), streams.written("HOME", fluent=True), 0.02
    )
    _, (replay,) = assert_alike(watch, [stream], 4)
    asleep = len(run.time) // 3  # until a run is recognised, a board may read its first steps
    assert not replay.steps_by_push[asleep : len(run.time)].any()
    later = [read.letter for read in replay.letters if read.end > run.time[asleep] / 1e6]
    assert "".join(later) == words_of(replay)[-1] == "HOME"


@pytest.mark.parametrize("axes", ["x,y,z", "-x,-y,z", "y,-x,z", "-y,x,z", "z,y,-x", "-z,y,x"])
def test_the_mounting_is_found_and_can_be_given_next_time(watch, axes):
    stream = streams.written("SEE YOU SOON", axes, fluent=True)
    found = watch.replay(stream._replace(axes="")).found
    assert (parse_axes(found)[0] == parse_axes(axes)[0]).all()
    assert words_of(watch.replay(stream._replace(axes=found))) == ["SEE", "YOU", "SOON"]


def test_a_left_handed_sensor_is_read_with_mirrored_axes(watch):
    ours = streams.written("HOME", fluent=True)
    swapped = ours._replace(samples=ours.samples[:, [1, 0, 2, 4, 3, 5]], axes="y,x,z")
    _, (replay,) = assert_alike(watch, [swapped], 3)
    assert replay.letters == watch.replay(ours).letters


def test_commands_and_digits_come_only_when_they_are_listened_for(watch):
    stream = streams.written("WE <digits> 26 <pause> NO <pause> 8", fluent=True)
    _, (heard, digits, plain) = assert_alike(
        watch, [stream._replace(commands=True), stream._replace(digits=True), stream], 12
    )
    assert (heard.text, words_of(heard)) == ("WEdigits26pausepause8", ["WE"])
    assert digits.text.isdigit() and plain.text.isupper() and plain.text.isalpha()


def test_a_twist_is_read_alike_before_the_mounting_is_settled(watch):
    given = [streams.written("L <delete> HE", axes, fluent=True) for axes in ("x,y,z", "y,-x,z")]
    assert_alike(watch, [one._replace(axes="auto", commands=True) for one in given], 6)


def test_a_word_is_final_after_a_rest_and_keeps_its_listed_form(watch):
    writing, rest = streams.written("CAFESOPEN", fluent=True), streams.still(6)
    rest.samples[:] = writing.samples[-1] * np.float32([1, 1, 1, 0, 0, 0])
    replay = watch.replay(joined(writing, rest, 0.02))
    ((push, word),) = replay.words
    assert word == AWKWARD_WORD and push < len(replay.instructions) - 50


def test_what_is_not_listed_is_not_made_a_word(watch):
    assert words_of(watch.replay(streams.written("ZQZQZQZ", fluent=True))) == ["?"]


@pytest.mark.parametrize("jump", [-3, -1000, 2400, WRAP / 1e6 + 5])
def test_reading_goes_on_after_a_clock_is_set_back_or_a_long_sleep(watch, jump):
    first, second = (streams.written(word, fluent=True) for word in ("HOME", "SOON"))
    assert words_of(watch.replay(joined(first, second, jump))) == ["HOME", "SOON"]


def test_random_bits_do_no_harm(watches):
    writing = streams.written("HOME", fluent=True)
    stream = joined(random_bits(2000), writing, 9)._replace(axes="", commands=True)
    replay = watches["stream-small"].replay(stream)
    assert len(replay.steps) > 500 and words_of(replay)[-1] == "HOME"
    assert all(0 < read.confidence <= 1.000001 for read in replay.letters)


def test_a_failing_model_is_reported_and_reading_goes_on(watch):
    replay = watch.replay(streams.written("HOME", fluent=True), failing_runs=2)
    assert (replay.failures, words_of(replay)) == (2, ["HOME"])


def test_a_profile_gives_a_second_opinion_and_its_own_gestures(tmp_path, lexicon):
    for number in range(3):
        twisting(1.2 + number / 20).save(tmp_path / "takes" / AWKWARD_LABEL / f"{number}.csv")
        for label, letter in {"D": "P", "P": "D", "X": "X", "Enter": "2"}.items():
            take = simulate(letter, seed=number, pace=1 + number / 20)
            cut = take.recording.between(*take.spans[0][1:])
            cut.save(tmp_path / "takes" / label / f"{number}.csv")
    profile = enroll(tmp_path / "takes", axes="x,y,z")
    watch = Watch(tmp_path / "watch", shipped("stream.tflite"), profile, lexicon)
    gesture = streams.stream_of(twisting(1.25))
    given = [gesture, gesture._replace(commands=True), *streams.fluent()[:8:2]]
    given += [streams.written("DPL 2 X")._replace(commands=True), streams.written("LAZY DOG")]
    _, replays = assert_alike(watch, given, 100, litert=True)
    assert AWKWARD_LABEL in replays[0].text and "enter" in replays[-2].text
    assert watch.replay(gesture._replace(axes="auto")).refused

"""From the stream model's outputs to events, with a model that gives what a script says."""

import json
from string import ascii_uppercase
from types import SimpleNamespace

import numpy as np
import pytest

from sclair_edge import Command, Editor, Mounting, Result, Revision, WordDecoder
from sclair_edge.core import ffi, lib
from sclair_edge.core.settings import BOARD, LAPTOP, default_weights
from sclair_edge.features.causal import FRAME_SECONDS
from sclair_edge.host import Host, Setup
from sclair_edge.stream.network import HEAD_VALUES, PLACES
from sclair_edge.stream.symbols import COMMANDS
from sclair_edge.text.lexicon import open_lexicon

LATER, LATER_BOUNDS = slice(HEAD_VALUES + 1, HEAD_VALUES + 28), slice(-2, None)
OUTPUT = {"powers": [1, 0], "presence": [0, 1, 0, 0], "shown": [0.5, 0.5, 1]}
WEIGHTS = json.loads(default_weights("stream"))
WEIGHTS |= {"outputs": [[OUTPUT] * 2], "commands": [0.5, 0.9, 0.9]}


class Scripted:
    """script: (label, start, chance) of movements of 1 s. "b" is a B at the later output."""

    memory, source = 1, "scripted"
    info = SimpleNamespace(labels=tuple(ascii_uppercase), decoder=WEIGHTS)

    def __init__(self, script, later, bridges):
        self.steps, self._frames, self._later, self._bridges = 0, {}, later, bridges
        for label, start, chance in script:
            again = len(label) == 1 and label.islower()
            frame = round((start + 1 + (1.2 if again else 0.4)) / FRAME_SECONDS)
            out = self._frames.setdefault(frame, self._blank())
            head = out[LATER if again else PLACES["commands" if label in COMMANDS else "logits"]]
            at = COMMANDS.index(label) if label in COMMANDS else ord(label.upper()) - ord("A")
            head[at] = round(8 * np.log(chance / (1 - chance)))
            since = (frame + 1) * FRAME_SECONDS - np.array([start, start + 1])
            out[LATER_BOUNDS if again else PLACES["bounds"]] = np.rint(since * 255 / 6 - 128)

    def _blank(self):
        out = np.full(HEAD_VALUES + 1 + 29 * self._later, -128, np.int8)
        for head in (*(PLACES[name] for name in ("logits", "digits", "commands")), LATER):
            out[head][-1:] = 0
        return out

    def fields(self):
        due = [660_000, 1_600_000 * self._later]
        return {"width": 1, "blocks": 1, "dilations": [1], "due_us": due, "bridges": self._bridges}

    def step_in_c(self, _, given, outputs):
        out = self._frames.get(self.steps, self._blank())
        self.steps += 1
        ffi.memmove(outputs, out, out.size)
        return True


def host_of(script, *, later=False, preset=LAPTOP, bridges=False, complete=False):
    stream, english = Scripted(script, later, bridges), open_lexicon(ascii_uppercase)
    host = Host(Setup(preset, None, stream, lexicon=english, complete=complete), "x,y,z", None)
    host.modes.commands = True
    return host


def moved(host, time):
    """The wrist keeps moving, so that the model never sleeps."""
    gyro = np.column_stack([0 * time, np.sin(5 * time), np.cos(5 * time)])
    return host.push(time, np.tile([0.0, 0, 9.8], (len(time), 1)), gyro)


def run(script, *, lost=0.0, **options):
    """lost: seconds, from 1.3 s on."""
    host = host_of(script, **options)
    time = np.arange(0, max(start for _, start, _ in script) + 4, 1 / 62)
    given = moved(host, time[(time < 1.3) | (time >= 1.3 + lost)]) + host.flush()
    return given, [word.word for word in host.words()]


def names(given):
    return [one.letter for one in given]


def in_turn(labels, start=1.0):
    return [(label, start + 1.3 * at, 0.999) for at, label in enumerate(labels) if label != "."]


def result_of(given):
    return Result.of(given, Mounting("x,y,z", "given"), (), commands=True)


@pytest.mark.parametrize("preset", [LAPTOP, BOARD])
def test_letters_keep_their_times_and_make_a_word(preset):
    given, words = run(in_turn("HOUSE"), preset=preset)
    assert (names(given), words) == (list("HOUSE"), ["HOUSE"])
    np.testing.assert_allclose([one.start for one in given], 1 + 1.3 * np.arange(5), atol=0.06)


def test_a_command_out_of_the_blue_or_in_a_pause_must_be_surer():
    assert names(run([("A", 1, 0.99), ("enter", 3, 0.6)])[0]) == ["A", "enter"]
    assert names(run([("A", 1, 0.99), ("enter", 30, 0.6)])[0]) == ["A"]
    script = [("pause", 1, 0.99), ("pause", 3, 0.6), ("A", 5, 0.99), ("pause", 7, 0.99)]
    assert names(run([*script, ("B", 9, 0.99)])[0]) == ["pause", "pause", "B"]


def test_letters_within_a_gesture_are_dropped_whichever_came_first():
    script = [("A", 1, 0.99), ("L", 2.8, 0.99), ("enter", 3, 0.99), ("I", 3.3, 0.99)]
    given, words = run([*script, ("I", 5, 0.99)])
    assert [one.letter for one in result_of(given).letters] == words == ["A", "I"]
    assert sum(isinstance(one, Command) for one in given) == 1


@pytest.mark.parametrize(
    ("first", "again"),
    [("HOUSE", "house"), ("HQVSF", "house"), ("HO.SE", "house"), ("HOUSEX", "house.")],
    ids=["confirmed", "changed", "added", "withdrawn"],
)
def test_the_later_output_decides_the_letters(first, again):
    given, words = run(in_turn(first) + in_turn(again), later=True)
    firsts = [one for one in given if not isinstance(one, Revision)]
    assert names(firsts) == list(first.replace(".", "")) and all(one.provisional for one in firsts)
    replaced = [one.replaces for one in given if isinstance(one, Revision) and one.replaces]
    assert replaced == firsts
    assert (result_of(given).text, words) == ("HOUSE", ["HOUSE"])
    editor = Editor(WordDecoder(ascii_uppercase))
    for one in given:
        editor.add(one)
    editor.finish()
    assert editor.text.upper() == "HOUSE"


@pytest.mark.parametrize(("start", "belated"), [(2.3, True), (0.2, False)])
def test_a_letter_that_only_the_later_output_reads_is_given_if_it_keeps_the_order(start, belated):
    given, _ = run([("G", 1, 0.99), ("g", 1, 0.99), ("o", start, 0.99)], later=True)
    assert [one._belated for one in given if one.letter == "O"] == [belated]


def test_a_command_does_not_wait_behind_a_letter_that_is_not_yet_revised():
    given, words = run([*in_turn("GO"), ("g", 1, 0.99), ("enter", 3.1, 0.99)], later=True)
    assert (result_of(given).letters[-1].letter, given[-1].letter, words) == ("O", "enter", ["GO"])


def before_the_last_revision(text, **options):
    host = host_of(in_turn(text) + in_turn(text.lower()), later=True, **options)
    given = moved(host, np.arange(0, 1.3 * len(text) + 1.4, 1 / 62))
    assert given[-1].provisional and given[-1].letter == text[-1]
    return host, given


def test_a_first_reading_counts_for_the_composed_word_and_its_completions():
    host, given = before_the_last_revision("ELEP")
    editor = Editor(WordDecoder(ascii_uppercase))
    for one in given:
        editor.add(one)
    (word,) = host.words()
    assert (word.word, word.raw, word.completions[0]) == ("ELEP", "ELEP", "ELEPHANT")
    assert (editor.text, editor.completions) == ("ELEP", word.completions)
    editor.complete("ELEPHANT")
    assert (editor.text, editor.entries[0].word.raw) == ("ELEPHANT", "ELEP")


def test_the_first_reading_of_a_new_word_ends_the_word_before():
    script = in_turn("BECAUSE") + in_turn("because") + [("W", 10.6, 0.999)]
    host = host_of(script, later=True)
    moved(host, np.arange(0, 12.3, 1 / 62))
    assert [(word.word, word.final) for word in host.words()] == [("BECAUSE", True), ("W", False)]


def test_a_tap_keeps_the_first_readings_and_no_revision_follows():
    host, _ = before_the_last_revision("ELEP")
    assert lib.sclair_core_complete(host._core, 0)
    moved(host, np.arange(6.7, 12, 1 / 62))
    host.flush()
    assert [(word.word, word.raw) for word in host.words()] == [("ELEPHANT", "ELEP")]


def test_a_swipe_takes_what_a_first_reading_put_on_offer():
    script = in_turn("ELEP") + in_turn("elep") + [("enter", 6.5, 0.99)]
    given, words = run(script, later=True, complete=True)
    assert words == ["ELEPHANT"] and "enter" not in names(given)
    given, _ = run(script, later=True)
    for letters in (given, result_of(given).written):
        editor = Editor(WordDecoder(ascii_uppercase, complete=True))
        editor.write(letters)
        assert editor.text == "ELEPHANT"


@pytest.mark.parametrize("bridges", [True, False])
def test_only_a_model_that_has_learnt_to_reads_across_lost_samples(bridges):
    given, _ = run([("A", 1, 0.99)], bridges=bridges, lost=0.6)
    assert ([(one.start, one.end) for one in given] == [pytest.approx((1, 2), abs=0.06)]) == bridges

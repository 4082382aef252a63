"""What a sensor's clock may do, through the shipped models. The writing is simulated."""

import numpy as np
import pytest

from sclair_edge import Recognizer
from sclair_edge.models.model import shipped
from sclair_tf.simulation.writer import simulate

HELLO, WORLD = (simulate(word, rate=62).recording for word in ("HELLO", "WORLD"))
KINDS = {"laptop": {}, "board": {"firmware": True}, "spotter": {"model": shipped()}}


@pytest.fixture(params=KINDS.values(), ids=KINDS)
def recognizer(request):
    return Recognizer(axes="x,y,z", **request.param)


def pushed(recognizer, *parts):
    letters = [one for time, own in parts for one in recognizer.push(time, own.acc, own.gyro)]
    letters += recognizer.flush()
    ends = [letter.end for letter in letters]
    assert ends == sorted(ends)
    return "".join(letter.letter for letter in letters)


@pytest.mark.parametrize("wrong", [3600, -3600, 1e15, np.nan])
@pytest.mark.parametrize("at", [0, 150])
def test_one_sample_with_a_wild_stamp_is_skipped(recognizer, wrong, at):
    time = HELLO.time[-1] + 1 / 62 + WORLD.time
    time[at] += wrong
    assert pushed(recognizer, (HELLO.time, HELLO), (time, WORLD)) == "HELLOWORLD"


@pytest.mark.parametrize("restart", [0, -1e9, 3600, 1.7e9])
def test_the_clock_may_start_again_anywhere_between_two_words(recognizer, restart):
    assert pushed(recognizer, (HELLO.time, HELLO), (restart + WORLD.time, WORLD)) == "HELLOWORLD"


def test_a_wild_stamp_on_the_very_first_sample_loses_nothing(recognizer):
    time = HELLO.time.copy()
    time[0] += 3600
    assert pushed(recognizer, (time, HELLO)) == "HELLO"

import sys

import keras
import numpy as np
import pytest

from sclair_tf._progress import progress_bar
from sclair_tf.training.loop import Stage, run_stage


@pytest.fixture
def clock(monkeypatch):
    now = [1000.0]
    monkeypatch.setattr("tqdm.std.time", lambda: now[0])
    return now


def test_a_log_gets_a_line_at_each_end_and_one_a_minute(clock, capsys):
    for _ in progress_bar(range(150), "outer"):
        for _ in progress_bar(range(2), "inner", delay=0.1, leave=False):
            clock[0] += 0.5
    said = capsys.readouterr().err
    assert [line.split()[2] for line in said.splitlines()] == [
        f"{n}/150" for n in (0, 60, 120, 150)
    ]
    assert not {"\r", "\x1b"} & set(said)


def test_a_terminal_gets_a_bar(clock, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    for _ in progress_bar(range(9), "work"):
        clock[0] += 1
    said = capsys.readouterr().err
    assert said.count("\r") > 9 and said.count("\n") == 1


def test_a_long_epoch_says_how_far_it_is(clock, capsys):
    def batches(rng):
        for _ in range(5):
            clock[0] += 30
            yield (np.ones((1, 1), np.float32),)

    network = keras.Sequential([keras.Input((1,)), keras.layers.Dense(1)])
    run_stage(Stage("slow", network, keras.optimizers.SGD(), network, batches, 1, steps=5), 0)
    counts = [line.split()[2] for line in capsys.readouterr().err.splitlines()]
    assert counts[:3] == ["0/1", "2/5", "4/5"] and counts[-1] == "1/1"

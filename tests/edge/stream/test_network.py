from dataclasses import replace

import numpy as np
import pytest

from sclair_edge.features import causal
from sclair_edge.models.model import shipped
from sclair_edge.motion.resample import resample
from sclair_edge.stream.network import COMMAND_HEAD, DIGIT_HEAD, LETTER_HEAD, StreamModel
from sclair_tf.simulation.writer import simulate

SAMPLES = causal.paired(resample(simulate("MAZES AND BOXES", fluent=True).recording))
FRAMES = causal.frames(causal.track(SAMPLES[None, : len(SAMPLES) // 4 * 4]))[0]


def chances(logits):
    odds = np.exp(logits)
    return odds / odds.sum(axis=-1, keepdims=True)


@pytest.mark.parametrize(("name", "most"), [("stream", 300_000), ("stream-small", 48_000)])
def test_it_is_int8_and_small_and_step_by_step_gives_what_keras_gives_at_once(name, most):
    from sclair_tf.export.stream import convert
    from sclair_tf.keras_file import load_model

    lite = StreamModel(shipped(f"{name}.tflite"), [LETTER_HEAD, DIGIT_HEAD, COMMAND_HEAD])
    model, info = load_model(shipped(f"{name}.keras"))
    assert lite.content == convert(model, info)
    assert len(lite.content) <= most
    # The public sets have more writers than we had, and the file lists them.
    assert len(convert(model, replace(info, writers=("forearm/100",) * 130))) <= most * 1.024
    assert {one["dtype"] for one in (*lite.inputs.values(), *lite.outputs.values())} == {np.int8}
    wanted = {name: values.numpy()[0] for name, values in model(FRAMES[None]).items()}
    ours, theirs = chances(lite.logits_of(FRAMES)), chances(wanted["logits"])
    assert theirs[:, :-1].sum() > 10
    assert np.abs(ours - theirs).sum() < 0.2 * theirs[:, :-1].sum()
    state, errors = lite.fresh_state(), []
    for at, frame in enumerate(lite.quantise(FRAMES)):
        opinion, state = lite.step(frame, state)
        errors.append(
            [
                np.abs(lite.logits(logits) - wanted[head][at].clip(-12, 20)).mean()
                for head, logits in zip(lite.heads, opinion.heads, strict=True)
            ]
        )
        assert opinion.forearm == pytest.approx(wanted["forearm"][at, 0].clip(-8, 8), abs=1.5)
        assert lite.bounds(opinion.bounds) == pytest.approx(wanted["bounds"][at], abs=0.5)
    assert np.mean(errors, axis=0).max() < 0.6


def test_it_remembers_no_more_than_a_direction_catches_up_on():
    model = StreamModel()
    np.testing.assert_array_equal(
        model.logits_of(FRAMES[-model.memory :])[-1], model.logits_of(FRAMES)[-1]
    )


def test_tflite_micro_gives_the_very_same_numbers():
    runtime = pytest.importorskip("tflite_micro.python.tflite_micro.runtime")
    lite = StreamModel()
    micro = runtime.Interpreter.from_bytes(lite.content, arena_size=16_000)

    def run(given):
        micro.set_input(given[None], 0)
        micro.invoke()
        return np.concatenate([micro.get_output(at)[0] for at in (0, 1)])

    theirs, lite.run = lite.logits_of(FRAMES), run
    np.testing.assert_array_equal(lite.logits_of(FRAMES), theirs)

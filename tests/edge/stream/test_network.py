import numpy as np
import pytest

from sclair_edge.features import causal
from sclair_edge.models.model import shipped
from sclair_edge.motion.resample import resample
from sclair_edge.stream.directions import MEMORY
from sclair_edge.stream.network import StreamModel
from sclair_tf.simulation.writer import simulate

SAMPLES = causal.paired(resample(simulate("MAZES AND BOXES", fluent=True).recording))
FRAMES = causal.frames(causal.track(SAMPLES[None, : len(SAMPLES) // 4 * 4]))[0]


def chances(logits):
    odds = np.exp(logits)
    return odds / odds.sum(axis=-1, keepdims=True)


def test_it_is_int8_within_200_kb_and_step_by_step_gives_what_keras_gives_at_once():
    from sclair_tf.keras_file import load_model

    lite, (model, info) = StreamModel(), load_model(shipped("stream.keras"))
    assert len(lite.content) <= 200_000 and lite.info == info
    assert {one["dtype"] for one in (*lite.inputs.values(), *lite.outputs.values())} == {np.int8}
    assert lite.inputs["state"]["quantization"] == lite.outputs["next_state"]["quantization"]
    ours, theirs = chances(lite.logits_of(FRAMES)), chances(model(FRAMES[None])["logits"][0])
    assert theirs[:, :-1].sum() > 10
    assert np.abs(ours - theirs).sum() < 0.2 * theirs[:, :-1].sum()


def test_it_remembers_no_more_than_a_direction_catches_up_on():
    model = StreamModel()
    np.testing.assert_array_equal(
        model.logits_of(FRAMES[-MEMORY:])[-1], model.logits_of(FRAMES)[-1]
    )


def test_tflite_micro_carries_the_state_to_the_same_letters():
    runtime = pytest.importorskip("tflite_micro.python.tflite_micro.runtime")
    lite = StreamModel()
    micro = runtime.Interpreter.from_bytes(lite.content, arena_size=32_000)
    state, logits = lite.fresh_state(), []
    for frame in lite.quantise(FRAMES):
        micro.set_input(frame, 0)
        micro.set_input(state, 1)
        micro.invoke()
        logits.append(lite.logits(micro.get_output(0)[0]))
        state = micro.get_output(3).copy()
    ours, theirs = chances(np.array(logits)), chances(lite.logits_of(FRAMES))
    assert np.abs(ours - theirs).sum() < 0.2 * theirs[:, :-1].sum()

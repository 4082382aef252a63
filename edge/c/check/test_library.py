"""The C library, built with sanitizers, against the Python recogniser."""

import itertools
import json

import flatbuffers
import numpy as np
import pytest
from ai_edge_litert import schema_py_generated as schema

from experiments.firmware import streams
from experiments.firmware.damages import DAMAGES, damaged, random_bits
from experiments.firmware.parity import agreement
from experiments.firmware.replay import WRAP, Stream, Watch
from experiments.firmware.streams import AWKWARD_LABEL, joined, twisting
from experiments.shipped.stream_scores import edit_distance
from sclair_edge import enroll
from sclair_edge.features.sweep import usual_sweep
from sclair_edge.models.model import shipped
from sclair_edge.motion.axes import MOUNTINGS
from sclair_edge.motion.resample import resample
from sclair_tf.data.sources import find_folder
from sclair_tf.simulation.writer import simulate

MODELS = sorted(shipped().parent.glob("letters*.tflite"))


@pytest.fixture(scope="module")
def watches(tmp_path_factory):
    return {path: Watch(tmp_path_factory.mktemp("watch"), path) for path in MODELS}


@pytest.fixture
def watch(watches):
    return watches[shipped()]


def assert_identical(watch, given, least_events):
    """On one engine: TFLite Micro rounds a convolution otherwise than LiteRT does."""
    figures = agreement(watch, given, (watch.replay(stream, litert=True) for stream in given))
    assert figures["same"] == figures["events"] >= least_events, figures


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_it_gives_the_events_that_python_gives(watches, path):
    given = streams.simulated()
    if find_folder("wrist-streams") and find_folder("daily-motion"):
        given += streams.real_writing()[::2] + streams.real_daily_motion()[::2]
    assert_identical(watches[path], given, 250)


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_tflite_micro_reads_nearly_the_same_letters(watches, path):
    texts = [
        [watches[path].replay(stream, litert=litert).text for litert in (False, True)]
        for stream in streams.simulated()[::2]
    ]
    assert sum(edit_distance(*pair) for pair in texts) <= 1 < min(len(own) for own, _ in texts)


@pytest.mark.parametrize("damage", DAMAGES)
def test_damaged_streams_give_the_same_letters(watch, damage):
    assert_identical(watch, [damaged(damage)], 12)


def test_the_last_letter_comes_with_the_flush(watch):
    take = simulate("L")
    assert watch.replay(streams.stream_of(take.recording.between(0, take.spans[0][2]))).text == "L"


@pytest.mark.parametrize("jump", [-3, -1000, 2400, WRAP / 1e6 + 5])
def test_reading_goes_on_after_a_clock_is_set_back_or_a_long_sleep(watch, jump):
    assert watch.replay(joined(streams.written("L"), streams.written("Z"), jump)).text == "LZ"


def test_random_bits_do_no_harm(watch):
    replay = watch.replay(joined(random_bits(20_000), streams.written("LZ"), 2), litert=True)
    assert replay.cuts > 50
    assert replay.text.endswith("LZ")
    assert all(0 < read.confidence <= 1 for read in replay.letters)


def test_a_failing_model_is_reported_and_reading_goes_on(watch):
    replay = watch.replay(streams.written("LZ"), failing_runs=1)
    assert replay.failures == 1
    assert replay.text.endswith("Z")


def test_exactly_the_24_mountings_and_their_mirror_images_are_taken(watch):
    signed = itertools.product(["x", "y", "z", "-x", "-y", "-z"], repeat=3)
    taken = {",".join(axes) for axes in signed if len({axis[-1] for axis in axes}) == 3}
    assert len(taken) == 48 and taken > set(MOUNTINGS)
    names = list(taken)
    names += ["x,x,z", "x,z,z", "x,y", "x,y,", "x,y,z,", "xyz", "-", "x,y,w", "--x,y,z"]
    still = Stream(np.arange(2) * 10_000, np.ones((2, 6), np.float32))
    replays = {name: watch.replay(still._replace(axes=name)) for name in names}
    assert {name for name, replay in replays.items() if not replay.refused} == taken
    assert all(replay.failures == 3 * replay.refused for replay in replays.values())


def test_a_left_handed_sensor_is_read_with_mirrored_axes(watch):
    ours = streams.written("LZ")
    swapped = ours._replace(samples=ours.samples[:, [1, 0, 2, 4, 3, 5]], axes="y,x,z")
    assert watch.replay(swapped).text == "LZ"


def test_a_profile_applies_with_its_mounting_and_its_own_gesture(tmp_path):
    for number in range(3):
        twisting(1.2 + number / 20).remounted("y,-x,z").save(
            tmp_path / "takes" / AWKWARD_LABEL / f"{number}.csv"
        )
        for label, letter in zip("DPXY", "PDXY", strict=True):  # a writer who swaps D and P
            take = simulate(letter, seed=number, pace=1 + number / 20)
            cut = take.recording.between(*take.spans[0][1:]).remounted("y,-x,z")
            cut.save(tmp_path / "takes" / label / f"{number}.csv")
    watch = Watch(tmp_path / "watch", shipped(), enroll(tmp_path / "takes", axes="-y,x,z"))
    gesture = streams.stream_of(twisting(1.25).remounted("y,-x,z"), "-y,x,z")
    writing = streams.written("DPLXYZ", "-y,x,z", seed=5)
    assert watch.replay(gesture._replace(axes="")).text == AWKWARD_LABEL
    assert watch.replay(writing._replace(axes="")).text == "PDLXYZ"
    assert_identical(watch, [gesture, writing, *streams.simulated()[:4]], 40)


def rewritten(path, change):
    """The shipped letter model as somebody's own, with `change` made to it and its description."""
    model = schema.ModelT.InitFromObj(schema.Model.GetRootAs(shipped().read_bytes()))
    described = model.buffers[model.metadata[-1].buffer]
    info = json.loads(described.data.tobytes()) | {"writers": ["ann", "bob"]}
    change(model, info)
    described.data = np.frombuffer(json.dumps(info).encode(), np.uint8)
    builder = flatbuffers.Builder()
    builder.Finish(model.Pack(builder), b"TFL3")
    path.write_bytes(builder.Output())
    return path


def test_a_model_that_never_learnt_to_reject(tmp_path):
    def drop_the_logit(model, info):
        (signature,) = model.signatureDefs
        signature.outputs = [one for one in signature.outputs if one.name != b"letter_logit"]
        model.subgraphs[0].outputs = model.subgraphs[0].outputs[:2]

    watch = Watch(tmp_path / "watch", rewritten(tmp_path / "own.tflite", drop_the_logit))
    assert not watch.model.rejects
    assert_identical(watch, streams.simulated()[:2], 20)


def test_a_model_of_gestures_refuses_what_has_another_sweep(tmp_path):
    def add_sweeps(model, info):
        for label in info["labels"]:
            take = simulate(label)
            usual = usual_sweep([resample(take.recording.between(*take.spans[0][1:]))])
            info.setdefault("sweeps", {})[label] = [[9.0] * 5, *[usual] * (label != "Z")]

    watch = Watch(tmp_path / "watch", rewritten(tmp_path / "own.tflite", add_sweeps))
    writing = streams.written("LZOBZW")
    assert watch.replay(writing).text == "LOBW"
    assert_identical(watch, [writing, *streams.simulated()[:3]], 10)

from string import ascii_uppercase

import numpy as np
import pytest

from sclair_edge import SclairError
from sclair_edge.features import causal
from sclair_edge.features.arm import arm_features, pad
from sclair_edge.models.model import Model
from sclair_edge.motion.resample import resample
from sclair_tf.data import Letters
from sclair_tf.data.paths import load_paths
from sclair_tf.simulation.writer import simulate
from sclair_tf.streams import arms, batches, glyphs, sensing
from sclair_tf.streams.background import Background
from sclair_tf.streams.commands import command_glyphs
from sclair_tf.streams.repertoire import RECORDED, SIMULATED, Repertoire


def signal(letter):
    written = simulate(letter, rate=62, noise=0)
    return resample(written.recording)


@pytest.fixture(scope="module")
def stock():
    letters = Letters.of("font", list(map(signal, ascii_uppercase)), [*ascii_uppercase], ["a"] * 26)
    return Repertoire.of(letters, (), 20, 0)


def test_a_letter_taken_apart_and_sensed_again_is_the_same_signal(monkeypatch):
    monkeypatch.setattr(sensing, "_WALKING", 0)
    recorded = signal("S")
    velocity = glyphs.from_signal(recorded, 0).velocity[None, ::2]
    again = sensing.sensed(np.random.default_rng(0), velocity, np.radians([35]), np.zeros(1))[0]
    rows = 2 * np.arange(len(again))
    errors = [np.abs(recorded[at + rows] - again).mean(axis=0) for at in range(20, 45)]
    assert (min(errors, key=sum)[[1, 2, 4, 5]] < 0.3 * recorded.std(axis=0)[[1, 2, 4, 5]]).all()


def test_the_letter_model_finds_each_letter_where_the_joiner_says_it_is(stock):
    samples, joined = batches.written(np.random.default_rng(0), stock, np.full(24, RECORDED))
    whole = (joined.letters != glyphs.NO_LETTER) & (joined.ends < 16)
    cuts = [
        np.repeat(samples[row, round(31 * start) : round(31 * end) + 1], 2, axis=0)
        for row, start, end in zip(
            np.nonzero(whole)[0], joined.starts[whole], joined.ends[whole], strict=True
        )
    ]
    read = Model().predict(arm_features(*pad(cuts)))["probabilities"].argmax(axis=1)
    assert len(cuts) > 100 and np.mean(read == joined.letters[whole]) > 0.75


def test_on_a_desk_up_is_forward():
    upward = glyphs.SWING[1] @ arms.on_a_desk(np.random.default_rng(0), 200)
    np.testing.assert_allclose(np.median(upward[:, 3:], axis=0), [1, 0, 0], atol=0.1)


def test_a_batch_is_repeatable_and_every_letter_in_it_is_due_somewhere(stock):
    background = Background([np.vstack([signal("I")] * 20)], batches.SAMPLES)
    one, other = (
        batches.batch(np.random.default_rng(3), stock, np.array([0, 2] * 10), background, 4)
        for _ in range(2)
    )
    np.testing.assert_array_equal(one.frames, other.frames)
    assert one.frames.shape == (24, batches.FRAMES, causal.FRAME_SIZE)
    for own in (one.first, one.later):
        assert not own.due[20:].any() and not own.due[one.forearm[:, 0] < 0].any()
        for letters, due, length in zip(own.letters, own.due, own.lengths, strict=True):
            assert set(letters[letters >= 0]) == set(np.nonzero(due[:length])[1])
    since_end = [own.bounds[..., 1][own.bounds[..., 1] > 0] for own in (one.first, one.later)]
    assert since_end[0].max() < 0.67 and 0.84 < since_end[1].min() < since_end[1].max() < 1.61


def test_quick_streams_have_shorter_letters_and_those_from_the_shoulder_turn_further(stock):
    def measured(**shares):
        rng, variety = np.random.default_rng(0), batches.Variety(**shares)
        samples, joined = batches.written(rng, stock, np.full(60, RECORDED), 0, variety)
        seconds = np.median((joined.ends - joined.starts)[joined.letters >= 0])
        return np.array([seconds, seconds * np.abs(samples[..., 3:]).mean()])

    usual = measured()
    assert measured(quick=1)[0] < 0.7 * usual[0] and measured(whole_arm=1)[1] > 1.4 * usual[1]


def test_stretches_that_fooled_the_model_come_up_more_often():
    still = np.tile([0, 0, 9.8, 0, 0, 0], (40_000, 1))
    still[20_000:23_000, 3] = 1
    background, rng = Background([still], batches.SAMPLES), np.random.default_rng(0)

    def turning(streams):
        return np.abs(streams[..., 3:]).sum(axis=2).mean(axis=1) > 0.5

    before = turning(background.drawn(rng, 300)).mean()
    background.mine(turning(background.streams(rng, background.starts)))
    assert before < 0.2 and turning(background.drawn(rng, 300)).mean() > 0.5


def test_a_skewed_background_turns_about_other_axes_and_keeps_its_gravity():
    swinging = np.tile([0, 0, 9.8, 0, 0, 0], (9000, 1))
    swinging[:, 5] = np.sin(np.arange(9000) / 10)
    rng = np.random.default_rng(0)
    plain, skewed = (
        Background([swinging], batches.SAMPLES, skewed=share).drawn(rng, 20) for share in (0, 1)
    )
    assert (plain[..., 3:].std(axis=(0, 1)) > 0.05).sum() == 1
    assert (skewed[..., 3:].std(axis=(0, 1)) > 0.05).all()
    np.testing.assert_allclose(np.linalg.norm(skewed[..., :3], axis=-1), 9.8, atol=0.01)


@pytest.mark.parametrize(
    "arrays", [{"hello!": np.ones((50, 2))}, {"HI": np.ones((50, 3))}, {"HI": np.array([None])}]
)
def test_a_bad_file_of_paths_is_refused_by_name(tmp_path, arrays):
    np.savez(tmp_path / "ann.npz", **arrays)
    with pytest.raises(SclairError, match=r"ann\.npz: "):
        load_paths(tmp_path)


def test_a_command_is_kept_with_its_mirror_image_and_half_of_one_is_dropped():
    swipe = signal("<enter>")
    takes = Letters.of("own", [swipe, swipe[len(swipe) // 2 :]], ["enter"] * 2, ["a"] * 2)
    with_takes, without = (command_glyphs(np.random.default_rng(0), own) for own in (takes, None))
    own, mirrored = with_takes[len(without) :]
    assert [glyphs.SYMBOLS[one.letters[0]] for one in (own, mirrored)] == ["enter", "pause"]
    leftward = [np.cumsum(one.velocity[:, 4]).mean() for one in (own, mirrored)]
    assert leftward[0] < 0 < leftward[1]


def test_a_twist_survives_an_arm_that_keeps_only_the_path(stock):
    kinds = np.full(40, SIMULATED)
    samples, joined = batches.written(np.random.default_rng(0), stock, kinds, commands=0.3)
    twists = (joined.letters == glyphs.SYMBOLS.index("delete")) & (joined.ends < 16)
    spans = np.rint(31 * np.array([joined.starts[twists], joined.ends[twists]])).astype(int)
    rates = [samples[row, a:b, 3:] for row, a, b in zip(np.nonzero(twists)[0], *spans, strict=True)]
    assert len(rates) > 10 and np.mean([own.std(axis=0).argmax() == 0 for own in rates]) > 0.9


def test_a_dead_band_silences_rests_and_leaves_strokes_alone():
    rng = np.random.default_rng(0)
    samples = rng.normal([0, 0, 9.8, 0, 0, 0], 0.01, (8, 200, 6)).astype(np.float32)
    samples[:, 80:120, 4] += 1
    silenced = sensing.with_dead_band(rng, samples)
    np.testing.assert_array_equal(silenced[:, 80:120], samples[:, 80:120])
    rests = silenced[:, np.r_[:70, 130:200]]
    assert not rests[..., 3:].any() and not np.diff(rests[:, :70], axis=1).any()
    np.testing.assert_allclose(np.linalg.norm(rests[:, :70, :3], axis=-1), 9.8, rtol=0.01)

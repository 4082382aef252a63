"""Fit the gate, which lets the stream model sleep in daily life. Seed 0.

It learns from the stream model's training streams and the validation writers. Its threshold is
then set on the validation people's daily life.
"""

import json

import numpy as np
from scipy.signal import lfilter

from experiments.fluent import runs
from experiments.hands import gate
from experiments.shipped import recordings
from sclair_edge.core import floats, lib
from sclair_edge.core.settings import GATE_FILE, perceptron_weights
from sclair_edge.features import causal
from sclair_edge.motion import geometry
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf._progress import progress_bar
from sclair_tf.data.letters import join
from sclair_tf.quiet import start_tensorflow
from sclair_tf.streams import batches, sensing
from sclair_tf.streams.background import Background
from sclair_tf.streams.glyphs import NO_LETTER
from sclair_tf.streams.repertoire import Repertoire

_AWAKE = 0.27  # of the validation people's daily life, which leaves others room under 30%
_STREAMS, _SIMULATED_WORDS, _STEPS, _BATCH = 5000, 1000, 20_000, 128
_KINDS = np.array([1.5, 0.22, 0.25, 0.11, 0.02, 0.09, 0.38, 0.47, 0.15])  # as in `Repertoire`
_COMMANDS, _ROLLING = 0.1, 0.35  # the shares of glyphs; of streams
# One frame of 8 has to open the gate, up to 0.45 s after a letter. None of 24 in daily life may.
_LETTER_FRAMES, _LATEST_SECONDS, _DAILY_FRAMES, _MISSED_COST = 8, 0.45, 24, 2


def _inputs(samples: np.ndarray) -> np.ndarray:
    """(streams, SAMPLES, 6) to (streams, FRAMES, the gate's inputs)."""
    inputs = np.empty((len(samples), batches.FRAMES, lib.GATE_INPUTS), np.float32)
    for stream, own in zip(samples, inputs, strict=True):
        lib.sclair_gate_rows(floats(causal.track(stream[None])[0]), floats(own), len(own))
    return inputs


def _rolling(rng: np.random.Generator, samples: np.ndarray) -> np.ndarray:
    """Some writers roll the forearm with each stroke, as most of daily life does."""
    gains = rng.normal(0, 1.3, (len(samples), 1, 2)) * (rng.random((len(samples), 1, 1)) < _ROLLING)
    angle = lfilter([1 / causal.CAUSAL_RATE], [1, -0.985], (samples[..., 4:] * gains).sum(axis=-1))
    turns = geometry.rotation_matrices(angle.reshape(-1, 1) * [1, 0, 0]).astype(np.float32)
    rolled = (samples.reshape(-1, 2, 3) @ turns).reshape(samples.shape)
    rolled[..., 3] += np.gradient(angle, axis=1) * causal.CAUSAL_RATE
    return np.asarray(rolled)


def _examples(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """The inputs of the last frames of each letter, and those of streams of daily life."""
    material = runs.fitted_material()
    letters = join([material["letters"], data.load("band:validation")], "the gate's")
    words = _SIMULATED_WORDS
    stock = Repertoire.of(letters, material["paths"], words, 0, words // 2, material["pen"])
    shares = _KINDS * (stock.kinds[:, 1] > 0)
    kinds = rng.choice(len(shares), _STREAMS, p=shares / shares.sum())
    variety = batches.Variety(runs.RECIPE.whole_arm, runs.RECIPE.quick)
    samples, marks = batches.written(rng, stock, kinds, _COMMANDS, variety)
    written = _inputs(_rolling(rng, sensing.other_sensor(rng, samples)))
    first = (marks.starts / causal.FRAME_SECONDS).astype(int)
    stop = ((marks.ends + _LATEST_SECONDS) / causal.FRAME_SECONDS).astype(int)
    whole = (marks.letters != NO_LETTER) & (first >= 0) & (stop <= batches.FRAMES)
    frames = np.maximum(stop[whole, None] - 1 - np.arange(_LETTER_FRAMES), first[whole, None])
    daily = Background(material["background"], batches.SAMPLES, 0.2, 0.2)
    return written[np.nonzero(whole)[0][:, None], frames], _inputs(daily.streams(rng, daily.starts))


def _trained(rng: np.random.Generator) -> list[np.ndarray]:
    start_tensorflow("training", small_network=True)
    import keras
    import tensorflow as tf

    letters, daily = _examples(rng)
    keras.utils.set_random_seed(0)
    layers = keras.layers.Dense(lib.GATE_UNITS, "relu"), keras.layers.Dense(1)
    network = keras.Sequential([keras.Input((None, lib.GATE_INPUTS)), *layers])
    optimizer = keras.optimizers.Adam(keras.optimizers.schedules.CosineDecay(0.01, _STEPS))

    def step(wanted: np.ndarray, unwanted: np.ndarray) -> None:
        with tf.GradientTape() as tape:
            missed = tf.nn.softplus(-tf.reduce_max(network(wanted), axis=1))
            woken = tf.nn.softplus(tf.reduce_max(network(unwanted), axis=1))
            loss = tf.reduce_mean(_MISSED_COST * missed + woken)
        optimizer.apply(tape.gradient(loss, network.trainable_weights), network.trainable_weights)

    compiled = tf.function(step)
    for _ in progress_bar(range(_STEPS), "the gate", unit="step"):
        streams, first = rng.integers(
            [len(daily), batches.FRAMES - _DAILY_FRAMES], size=(_BATCH, 2)
        ).T
        stretches = daily[streams[:, None], first[:, None] + np.arange(_DAILY_FRAMES)]
        compiled(letters[rng.integers(len(letters), size=_BATCH)], stretches)
    return list(network.get_weights())


def main() -> None:
    hidden, hidden_bias, output, (bias,) = _trained(np.random.default_rng(0))
    daily = [*map(recordings.plain, recordings.everyday_files("validation"))]

    def store(offset: float) -> None:
        weights = {"hidden": hidden, "hidden_bias": hidden_bias, "output": output[:, 0]}
        weights["output_bias"] = bias + offset
        stored = {name: np.float64(own).round(3).tolist() for name, own in weights.items()}
        atomic.write_bytes(GATE_FILE, f"{json.dumps(stored)}\n".encode())
        perceptron_weights.cache_clear()

    low, high = -4.0, 4.0
    while high - low > 0.1:
        store(middle := (low + high) / 2)
        awake = gate.awake(daily)
        print(f"{middle:+.2f} logits: awake for {awake:.1%}", flush=True)
        low, high = (middle, high) if awake < _AWAKE else (low, middle)
    store(low)


if __name__ == "__main__":
    main()

"""Whether a large teacher that also sees the future makes a better stream model. Seed 0, float.

The teacher, its student and a control that has no teacher all go on from the held-out model. This
chooses a recipe, so it reads only validation people. A teacher cannot run in the core, so each
network is read alone: the likeliest symbol of its later output, with the mounting given.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import keras
import tensorflow as tf
from keras import layers

from experiments.fluent import measure, runs, scores
from experiments.fluent.measure import SEED
from experiments.fluent.pen_sentences import pen_sentences
from experiments.runner.cell import short_digest
from experiments.shipped import recordings
from experiments.shipped.compact_runs import KEPT
from experiments.shipped.parts import measure_parts
from experiments.shipped.sentences import SENTENCES
from experiments.shipped.stream_scores import edit_distance
from sclair_edge import Recording
from sclair_edge.motion.axes import OUR_AXES
from sclair_edge.system import atomic
from sclair_tf.keras_file import load_model
from sclair_tf.streams.phrases import frames_to_text, stream_features
from sclair_tf.training.loop import seed_everything
from sclair_tf.training.stream import _fit

TEACHER = replace(runs.AGAIN, seed=5, epochs=10, learning_rate=2e-3)
STUDENT = replace(runs.AGAIN, seed=6, epochs=8)
_WIDTH, _HIDDEN, _DILATIONS = 128, 192, (1, 2, 4, 8, 1, 2)  # 18 frames, or 2.3 s, each way
_GROUP = "validation"


def two_way(causal: keras.Model) -> keras.Model:
    """`causal`, with blocks on top that look both ways and add to each of its outputs.

    They add nothing at first. So the teacher gives letters when its student does, and the two can
    be compared frame by frame.
    """
    frames = keras.Input(causal.input_shape[1:])
    opened = keras.Model(causal.input, [causal.output, causal.get_layer("logits").input])
    given, hidden = opened(frames)
    x = layers.Dense(_WIDTH, "relu")(layers.Concatenate()([frames, hidden]))
    for dilation in _DILATIONS:
        wide = layers.Conv1D(_HIDDEN, 3, padding="same", dilation_rate=dilation, activation="relu")
        change = layers.Dense(_WIDTH, kernel_initializer=keras.initializers.VarianceScaling(0.1))
        x = x + change(wide(layers.LayerNormalization()(x)))
    x = layers.LayerNormalization()(x)
    outputs = {
        name: own + layers.Dense(own.shape[-1], kernel_initializer="zeros")(x)
        for name, own in given.items()
    }
    return keras.Model(frames, outputs)


def _network(run: Path) -> keras.Model:
    return load_model(run / "model.keras")[0]


def teacher() -> keras.Model:
    """The kept one, if it has today's recipe. Delete it to train again."""
    name = Path(f"two-way-{short_digest(TEACHER.settings())}", "model.keras")
    path = KEPT / name if (KEPT / name).exists() else runs.RUNS / name
    if not path.exists():
        seed_everything(TEACHER.seed)
        network = two_way(_network(runs.held_out()))
        _fit(network, recipe=TEACHER, folder=path.parent, teacher=None, **runs.fitted_material())
        with atomic.replacing(path) as draft:
            network.save(draft)
    return keras.models.load_model(path)


def _further(name: str, taught: bool) -> keras.Model:
    def material() -> dict[str, Any]:
        start = runs.after(runs.held_out()) | runs.fitted_material()
        return start | {"teacher": teacher() if taught else None}

    return _network(runs.trained(name, STUDENT, material))


@cache
def _sets() -> dict[str, list[tuple[str, Recording]]]:
    takes, texts = recordings.pen_letters(_GROUP), SENTENCES[_GROUP]
    sentences = {
        "band": measure.streams(_GROUP, "fluent"),
        "pen capitals": pen_sentences(takes, texts, SEED),
        "pen small letters": pen_sentences(takes, [text.lower() for text in texts], SEED),
    }
    sets = {
        name: [(one.text.replace(" ", ""), one.recording) for _, one in own]
        for name, own in sentences.items()
    }
    paths = recordings.word_paths(_GROUP)
    return sets | {f"pace {pace:g}": scores.traced(paths, SEED, pace) for pace in (1, 2.5)}


def letter_errors(build: Callable[[], keras.Model]) -> dict[str, Any]:
    network = build()
    forward = tf.function(network, input_signature=[tf.TensorSpec(network.input_shape)])

    def read(recording: Recording) -> str:
        return frames_to_text(forward(stream_features(recording, OUR_AXES)[None])["later"][0])

    errors = {
        name: sum(edit_distance(text, read(one)) for text, one in takes)
        / sum(len(text) for text, _ in takes)
        for name, takes in _sets().items()
    }
    return {"weights": network.count_params(), "letter_error": errors}


NETWORKS: dict[str, Callable[[], keras.Model]] = {
    "start": lambda: _network(runs.held_out()),
    "teacher": teacher,
    "student": partial(_further, "student", taught=True),
    "control": partial(_further, "control", taught=False),
}

if __name__ == "__main__":
    parts = {name: partial(letter_errors, build) for name, build in NETWORKS.items()}
    measure_parts(__doc__, "hands/teacher", parts, SEED)

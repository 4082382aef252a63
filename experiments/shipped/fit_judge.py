"""Fit the judge that decides where letters start and end (edge/sclair_edge/core/judge.json).

It learns from stitched streams of band:validation at several paces, among simulated reaches, and
from daily-motion's validation people, as seen by a model that trained on neither. Seed 0.
"""

import json
from collections.abc import Iterator

import numpy as np
from sklearn.neural_network import MLPClassifier

from experiments.shipped import compact_runs, recordings
from sclair_edge import read
from sclair_edge.core import cut_of, floats, lib
from sclair_edge.core.settings import JUDGE_FILE
from sclair_edge.models.model import Model
from sclair_edge.motion.axes import turned
from sclair_edge.motion.geometry import norm
from sclair_edge.motion.mounting import TURNS
from sclair_edge.motion.resample import resample
from sclair_edge.spotting.strokes import segmented
from sclair_edge.spotting.views import views_of
from sclair_edge.system import atomic
from sclair_tf import data
from sclair_tf._progress import progress_bar
from sclair_tf.simulation.stitch import retimed, stitch
from sclair_tf.training import distractors

LETTERS_A_STREAM, REACHES = 15, 4
# A whole letter has at least this much of the letter's turning, and at most this much besides.
LEAST_INSIDE, MOST_BESIDES = 0.93, 0.25
TREMOR = 0.15  # rad/s that do not count as turning


def streams(rng: np.random.Generator) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """Samples, the rows where their letters start and end, and those letters' labels."""
    letters = data.load("band:validation")
    daily = [resample(read(path)) for path in recordings.daily_files("validation")]
    for writer in letters.writer_names:
        order = rng.permutation(np.flatnonzero((letters.writers == writer) & letters.recovered))
        for rows in np.array_split(order, len(order) // LETTERS_A_STREAM):
            slowness = float(np.exp(rng.normal(0.05, 0.25)))
            signals = [retimed(letters.signal(row), slowness) for row in rows]
            signals += [retimed(distractors.reaching(rng), slowness) for _ in range(REACHES)]
            signals += [distractors.window(rng, daily[rng.integers(len(daily))])]
            mixed = rng.permutation(len(signals))
            pauses, still = rng.uniform(0.5, 2, len(mixed)), rng.random() < 0.25
            stream = stitch([signals[at] for at in mixed], pauses, rng, still)
            written = mixed < len(rows)
            yield stream.samples, stream.letters[written], letters.y[rows[mixed[written]]]
    for samples in daily:
        for turn in TURNS:
            yield turned(samples, turn), np.empty((0, 2), int), np.empty(0, int)


def examples(model: Model, samples: np.ndarray, letters: np.ndarray) -> Iterator[np.ndarray]:
    """The judge's inputs for every stretch it could meet, with the right answer last."""
    turning = np.concatenate([[0], np.cumsum(np.maximum(norm(samples[:, 3:]) - TREMOR, 0))])
    begins, ends = turning[letters].T
    rest = np.tile(samples[-1] * [1, 1, 1, 0, 0, 0], (lib.SEGMENTER_REST, 1))
    run = np.vstack([samples, rest]).astype(np.float32)
    cut = cut_of(run)
    for segmenter, every, end in segmented(samples):
        starts = [at for at in every if end - at >= lib.SEGMENTER_SHORTEST]
        if not starts:
            continue
        views = views_of(model, [run[at:end] for at in starts])
        first, last = turning[starts, None], turning[min(end, len(samples))]
        inside = np.minimum(last, ends) - np.maximum(first, begins)
        complete = inside >= LEAST_INSIDE * (ends - begins)
        alone = last - first - inside < MOST_BESIDES * (ends - begins)
        seen = np.empty((len(starts), lib.JUDGE_INPUTS), np.float32)
        for row, start in enumerate(starts):
            cut.first, cut.count = start, end - start
            lib.sclair_judge_clues(segmenter, cut, False, floats(seen[row]))
            output = views.letter_logit[row], views.probabilities[row].max()
            lib.sclair_judge_add_output(floats(seen[row]), *output)
        yield np.column_stack([seen, (complete & alone).any(axis=1)])


def fit(model: Model) -> None:
    every = progress_bar(list(streams(np.random.default_rng(0))), "judging", unit="stream")
    table = np.vstack([rows for stream in every for rows in examples(model, *stream[:2])])
    network = MLPClassifier(
        (lib.JUDGE_UNITS,), alpha=0.02, batch_size=512, learning_rate_init=0.004, random_state=0
    )
    network.fit(table[:, :-1], table[:, -1])
    (hidden, output), (hidden_bias, output_bias) = network.coefs_, network.intercepts_
    weights = {
        "hidden": hidden,
        "hidden_bias": hidden_bias,
        "output": output[:, 0],
        "output_bias": output_bias[0],
    }
    stored = json.dumps({name: values.round(4).tolist() for name, values in weights.items()})
    atomic.write_bytes(JUDGE_FILE, f"{stored}\n".encode())


if __name__ == "__main__":
    fit(Model(compact_runs.as_shipped("fit")))

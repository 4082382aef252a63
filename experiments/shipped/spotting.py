"""The letter model alone: spotting letters in continuous recordings, and the mounting. Seed 0.

Whatever is made from band's unseen writers is scored with the model of the standard split. The rest
is scored with the shipped model, which has learnt from none of it.
"""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from experiments.shipped import recordings, stream_scores
from experiments.shipped.bodies import lowered
from experiments.shipped.compact_runs import RESULTS, as_shipped
from sclair_edge import Recognizer, Recording, SclairError
from sclair_edge.models.model import shipped
from sclair_edge.motion import geometry
from sclair_edge.motion.axes import MOUNTINGS, parse_axes
from sclair_edge.system import atomic
from sclair_tf import data

SEED = 0
CONFIDENCE_BINS = (0, 0.5, 0.7, 0.9, 1.01)


def rotated(recording: Recording, turn: np.ndarray) -> Recording:
    return replace(recording, acc=recording.acc @ turn.T, gyro=recording.gyro @ turn.T)


def mountings_found(recognizer: Recognizer) -> dict[str, Any]:
    """Each take as a device in each of the 24 mountings would have recorded it."""
    outcomes: Counter[str] = Counter()
    for _, recording, _ in recordings.wrist_streams():
        ours = recording.remounted(recordings.STREAM_AXES)
        for axes in MOUNTINGS:
            found = recognizer.recognize(rotated(ours, parse_axes(axes).T)).mounting
            outcomes.update(["cases", found.how, "right" if found.axes == axes else "wrong"])
    return {"share_right": outcomes["right"] / outcomes["cases"], **outcomes}


def read_singly(recognizer: Recognizer, takes: list[tuple[str, Recording]]) -> dict[str, Any]:
    """A take that is refused counts as wrong."""
    right, confidence = np.zeros(len(takes), bool), np.zeros(len(takes))
    for row, (own, recording) in enumerate(takes):
        with suppress(SclairError):
            (got,) = recognizer.recognize(recording, single=True).letters
            right[row], confidence[row] = got.letter == own, got.confidence
    bins = np.digitize(confidence, CONFIDENCE_BINS)
    return {
        "letters": len(takes),
        "refused": int(np.sum(confidence == 0)),
        "accuracy": float(right.mean()),
        "by_confidence": [
            {
                "from": CONFIDENCE_BINS[at - 1],
                "letters": int(np.sum(bins == at)),
                "confidence": float(confidence[bins == at].mean()),
                "accuracy": float(right[bins == at].mean()),
            }
            for at in np.unique(bins)
        ],
    }


def cut_letters(model: Path, letters: data.Letters) -> dict[str, Any]:
    takes = [(letters.labels[y], letters.recording(row)) for row, y in enumerate(letters.y)]
    angles = np.random.default_rng(SEED).uniform(-np.pi, np.pi, len(takes))
    rolls = geometry.rotation_matrices(np.outer(angles, [1, 0, 0]))
    rolled = [(own, rotated(take, roll)) for (own, take), roll in zip(takes, rolls, strict=True)]
    low = [(own, lowered(take, 60)) for own, take in takes]
    return {
        "axes_given": read_singly(Recognizer(model, axes="x,y,z"), takes),
        "no_flags": read_singly(Recognizer(model), takes),
        "lowered_no_flags": read_singly(Recognizer(model), low),
        "rolled_no_flags": read_singly(Recognizer(model), rolled),
    }


def main() -> None:
    standard, unseen = as_shipped("standard"), data.load("band:unseen")
    spotter, phone = Recognizer(shipped()), recordings.phone_letters(recordings.UNSEEN_PHONES)
    cells = {
        "wrist-streams": lambda: stream_scores.score_wrist_streams(spotter),
        "daily-motion-unseen": lambda: stream_scores.score_daily(spotter, "unseen"),
        "stitched-band-unseen": lambda: stream_scores.score_stitched(
            Recognizer(standard), unseen, SEED
        ),
        "cut-band-unseen": lambda: cut_letters(standard, unseen[unseen.recovered]),
        "phone-letters": lambda: {
            "axes_given": read_singly(Recognizer(axes=recordings.PHONE_AXES), phone),
            "no_flags": read_singly(spotter, phone),
        },
        "mountings-wrist-streams": lambda: mountings_found(spotter),
    }
    for name, measure in cells.items():
        result = measure()
        atomic.write_json(RESULTS / "spotting" / f"{name}.json", result)
        print(name, result, flush=True)


if __name__ == "__main__":
    main()

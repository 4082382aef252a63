"""What 12 unlabelled sentences teach a profile. Seed 0, int8, held-out models, spliced sentences.

A writer's first takes of each letter make the sentences that are learnt from, and their other takes
make the other sentences, which are scored. A profile brings the mounting, so the reader without one
is given it too.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from experiments.fluent import runs, scores
from experiments.fluent.measure import SEED, english, letter_model
from experiments.fluent.splicing import MANNERS, spliced
from experiments.runner.store import letters_of
from experiments.shipped import recordings
from experiments.shipped.compact_runs import RESULTS
from experiments.shipped.profile_search import fit_weights
from experiments.shipped.sentences import SENTENCES
from experiments.shipped.stream_scores import edit_distance
from sclair_edge import Profile, Recognizer, enroll_writing
from sclair_edge.motion.axes import OUR_AXES
from sclair_edge.system import atomic

LEARNT_SENTENCES, LEARNT_TAKES = 12, 7
GROUPS = "validation", "unseen"
_SIDES = "without", "with"


def _taught(group: str, model: Path, stream: Path) -> Iterator[tuple[str, Profile, list[Any]]]:
    """Each writer, their profile, and their sentences to score."""
    letters, rng = letters_of(f"band:{group}"), np.random.default_rng(SEED)
    for writer in letters.writer_names:
        own = letters.of_writers([writer])
        first = np.arange(len(own)) - np.searchsorted(own.y, own.y) < LEARNT_TAKES
        texts = rng.permutation(SENTENCES[group]).tolist()
        taught = spliced(own[first], texts[:LEARNT_SENTENCES], MANNERS["fluent"], SEED)
        scored = spliced(own[~first], texts[LEARNT_SENTENCES:], MANNERS["fluent"], SEED)
        profile = enroll_writing([one.recording for _, one in taught], model=model, stream=stream)
        yield writer, profile, scored


def fit() -> None:
    """The adapter's weights, by the validation writers' letter errors.

    A writer whom the profile makes worse counts that loss twice more.
    """
    model, stream = letter_model("validation"), runs.held_out() / "model.tflite"
    taught = list(_taught("validation", model, stream))

    def errors(profile: Profile | None, scored: list[Any]) -> float:
        reader = Recognizer(model, stream=stream, profile=profile, axes=OUR_AXES)
        read = ((one.text, reader.recognize(one.recording).text) for _, one in scored)
        return sum(edit_distance(meant.replace(" ", ""), text) for meant, text in read)

    without = np.array([errors(None, scored) for *_, scored in taught])

    def cost() -> float:
        # A copy is fitted anew, with the weights of the moment.
        own = np.array([errors(replace(profile), scored) for _, profile, scored in taught])
        print(without, own)
        return float(np.sum(own + 2 * np.maximum(own - without, 0)))

    fit_weights(cost, adapter_ridge=3, adapter_power=1.3)


def measure(group: str, model: Path, stream: Path) -> dict[str, Any]:
    everyday, taught = recordings.everyday_files(group), list(_taught(group, model, stream))
    writers: dict[str, dict[str, Any]] = {}
    for at, (writer, profile, scored) in enumerate(taught):
        daily = [*map(recordings.plain, everyday[at :: len(taught)])]
        writers[writer] = {
            "letters": sum(len(one.spans) for _, one in scored),
            "hours": sum(one.duration for one in daily) / 3600,
        }
        for side, used in zip(_SIDES, (None, profile), strict=True):
            reader = Recognizer(model, stream=stream, profile=used, axes=None if used else OUR_AXES)
            read = scores.sentences(reader, english(), scored)
            writers[writer][side] = {
                **{key: read[key] for key in ("words", "word_error", "letter_error")},
                "false_letters": sum(len(reader.recognize(one).letters) for one in daily),
            }
        print(writer, writers[writer], flush=True)
    return {**{side: _pooled(list(writers.values()), side) for side in _SIDES}, "writers": writers}


def _pooled(writers: list[dict[str, Any]], side: str) -> dict[str, float]:
    own = {key: np.array([one[side][key] for one in writers]) for key in writers[0][side]}
    letters, hours = ([one[key] for one in writers] for key in ("letters", "hours"))
    return {
        "letter_error": float(np.average(own["letter_error"], weights=letters)),
        "word_error": float(np.average(own["word_error"], weights=own["words"])),
        "false_letters_an_hour": float(own["false_letters"].sum() / sum(hours)),
    }


def save(group: str, figures: dict[str, Any]) -> None:
    atomic.write_json(RESULTS / "keyboard" / f"learning-{group}.json", {"seed": SEED, **figures})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=GROUPS)
    parser.add_argument("--fit", action="store_true", help="first fit the adapter's weights")
    args = parser.parse_args()
    if args.fit:
        fit()
    for name in args.only:
        save(name, measure(name, letter_model(name), runs.held_out() / "model.tflite"))

"""The held-out stream model on other forms, sizes and paces, and in daily life. Seed 0, int8.

Settings are chosen on the validation people. The unseen people, and the real recordings that come
with them here, are only for reporting.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

from experiments.fluent import measure, runs, scores
from experiments.fluent.measure import SEED, english
from experiments.fluent.pen_sentences import pen_sentences
from experiments.fluent.splicing import MANNERS, splice
from experiments.keyboard import commands
from experiments.shipped import bodies, recordings, stream_scores
from experiments.shipped.parts import measure_parts
from experiments.shipped.sentences import SENTENCES
from sclair_edge import Recognizer
from sclair_tf._progress import progress_bar

_PEN_SHARE = 3  # each writer has every third sentence


@dataclass(frozen=True)
class Hands:
    """Each method is a part of the measurement."""

    stream: Path
    group: str

    def recognizer(self, **options: Any) -> Recognizer:
        return Recognizer(measure.letter_model(self.group), stream=self.stream, **options)

    @cached_property
    def _sentences(self) -> Callable[..., dict[str, Any]]:
        return partial(scores.sentences, self.recognizer(), english())

    def pen(self) -> dict[str, Any]:
        takes, texts = recordings.pen_letters(self.group), SENTENCES[self.group]
        cases = {"capitals": texts, "small": [text.lower() for text in texts]}
        return {
            case: self._sentences(pen_sentences(takes, own, SEED, _PEN_SHARE))
            for case, own in cases.items()
        }

    def band(self) -> dict[str, Any]:
        streams = measure.streams(self.group, "fluent")
        losses = partial(bodies.with_losses, np.random.default_rng(SEED))
        return {"whole": self._sentences(streams), "lossy": self._sentences(streams[::2], losses)}

    def pace(self) -> dict[str, Any]:
        paths = recordings.word_paths(self.group)
        read = partial(scores.single_words, self.recognizer(), english())
        return {
            f"{pace:g}": read(scores.traced(paths, SEED, pace))["letter_error"]
            for pace in (1, 2, 2.5)
        }

    def quiet(self) -> dict[str, Any]:
        """desk-work has no unseen people."""
        desk = recordings.desk_work_files(self.group)
        return {
            name: {
                "everyday": scores.quiet(own, english(), self.group),
                **({"desk-work": scores.false_rates(own, english(), desk)} if desk else {}),
            }
            for name, own in {
                "all day": self.recognizer(),
                "attentive": self.recognizer(attentive=True),
            }.items()
        }

    def gestures(self) -> dict[str, Any]:
        found = commands.found(self.recognizer(commands=True), self.group, "no pauses", SEED)
        rng = np.random.default_rng(SEED)
        twists = [take for name, take in commands.gestures(self.group) if name == "delete"]
        alone = [splice(rng, "#", [take], MANNERS["fluent"]).recording for take in twists]
        attentive = self.recognizer(commands=True, attentive=True)
        given = (attentive.recognize(bodies.rested(one, 20)).commands or () for one in alone)
        right = [[one.command for one in own] == ["delete"] for own in given]
        return {"no pauses": found, "lone twist, attentive": float(np.mean(right))}

    def real(self) -> dict[str, Any]:
        """A take is right if it gives its letter and no other."""
        attentive, result = self.recognizer(attentive=True), {}
        for name, labels in {"whole-arm": "XO", "remote-gestures": "VXO"}.items():
            files = sorted(recordings.folder(name).glob(f"*/[{labels}]/*.csv"))
            read = (attentive.recognize(bodies.rested(recordings.plain(at))).text for at in files)
            right = [text == at.parent.name for text, at in zip(read, files, strict=True)]
            result[name] = {"takes": len(files), "right": float(np.mean(right))}
        wrist = stream_scores.score_wrist_streams(self.recognizer())
        kept = "marked", "found_and_right", "others_of_marked"
        return result | {"wrist-streams": {key: wrist[key] for key in kept}}


PARTS = {"validation": ["pen", "band", "pace", "quiet", "gestures"]}
PARTS["unseen"] = [*PARTS["validation"], "real"]


def measured(group: str) -> dict[str, Any]:
    hands = Hands(runs.held_out() / "model.tflite", group)
    return {part: getattr(hands, part)() for part in progress_bar(PARTS[group], group)}


if __name__ == "__main__":
    measure_parts(__doc__, "hands", {group: partial(measured, group) for group in PARTS}, SEED)

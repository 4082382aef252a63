"""The guided recording of whole phrases: <data>/<writer>.phrases/<number>.csv, and .txt."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from sclair_edge import Letter, Recording, SclairError
from sclair_edge.system import atomic
from sclair_tf.live import takes
from sclair_tf.live.guide import MOST_LABELS, Guide, _Attempt
from sclair_tf.live.timeline import Timeline

# Together they have every letter at least twice.
PHRASES = (
    "MEET ME AT THE STATION",
    "PLEASE CALL BACK SOON",
    "WE NEED SIX MORE BOXES",
    "THE QUIZ WAS VERY HARD",
    "JUST GIVE ME A MINUTE",
    "I WILL BE HOME BY FIVE",
    "THANK YOU FOR THE GIFT",
    "PICK UP JUICE AND PIZZA",
    "KEEP QUIET DOWN THERE",
    "HOW DID YOUR EXAM GO",
)
LONGEST_PHRASE = 80
ENDING_REST, _KEPT_REST, _PATIENCE = 4.0, 1.0, 300.0  # seconds
_WRITABLE = re.compile(rf"[A-Z0-9 ]{{1,{LONGEST_PHRASE}}}")


class PhraseGuide(Guide):
    """`labels` are phrases, one a line. A take is all the motion from the press on, uncut.

    With `reviews`, it waits for `keep`.
    """

    kind = "phrase"
    _unkept: tuple[_Attempt, Recording] | None = None

    def _saved(self, labels: object, known: Sequence[str]) -> dict[str, int]:
        self._phrases = takes.folder_in(self._data, f"{self.writer}.phrases")
        self._rows: list[np.ndarray] = []
        texts = (path.with_suffix(".txt") for path in takes.saved_takes(self._phrases))
        saved = Counter(
            _plain(path.read_text("utf-8", "replace")) for path in texts if path.is_file()
        )
        return {phrase: saved[phrase] for phrase in _phrases(labels)}

    def record(self, since: float, pressed: float, again: bool = False) -> None:
        # To redo a take that waits is to make the same attempt again.
        super().record(since, pressed, bool(self._unkept[0].replaces) if self._unkept else again)
        self._unkept = None
        self._rows, self._moved = [], pressed

    def follow(self, timeline: Timeline, letters: list[Letter]) -> Recording | None:
        attempt, now = self._attempt, timeline.latest
        if attempt is None:
            return None
        # A phrase may outlast what the timeline keeps.
        self._rows.append(timeline.since(max(attempt.since, attempt.pressed)).copy())
        attempt.since = now
        attempt.spotted += [letter for letter in letters if letter.end > attempt.pressed]
        self._moved = max([self._moved, *(letter.end for letter in attempt.spotted[-1:])])
        if not timeline.is_still(_KEPT_REST):
            self._moved = max(self._moved, now - _KEPT_REST)
        stopped = attempt.stopped is not None and now >= attempt.stopped
        # A rest after only a few letters is the writer reading the prompt again.
        written = 2 * len(attempt.spotted) >= len(attempt.label.replace(" ", ""))
        if stopped or (written and now - self._moved >= ENDING_REST):
            return self._end(attempt)
        if now - attempt.pressed > _PATIENCE:
            self._cut_short("Nothing was saved: write the phrase, then hold still or press Stop.")
        return None

    def interrupt(self) -> None:
        self._cut_short("")
        super().interrupt()

    def keep(self) -> None:
        if self._unkept is None:
            super().keep()
        else:
            unkept, self._unkept = self._unkept, None
            self._save(*unkept)

    def skip(self) -> None:
        unkept, self._unkept = self._unkept, None
        if not (unkept and unkept[0].replaces):
            super().skip()

    def to_json(self) -> dict[str, Any]:
        told = super().to_json()
        if self._unkept:
            attempt = self._unkept[0]
            told |= {
                "prompt": attempt.label,
                "read": " ".join(one.letter for one in attempt.spotted),
            }
        return told

    def _cut_short(self, problem: str) -> None:
        """It may be whole all the same, which the user can tell."""
        if self.reviews and self._attempt and self._rows:
            self._end(self._attempt)
        if problem:
            self.cancel(problem)

    def _end(self, attempt: _Attempt) -> Recording | None:
        rows = np.vstack(self._rows)
        rows = rows[rows[:, 0] <= min(attempt.stopped or np.inf, self._moved + 2 * _KEPT_REST)]
        take = Recording(rows[:, 0], rows[:, 1:4], rows[:, 4:], "the take")
        if not (self.reviews and _has_moved(take)):
            return self._save(attempt, take)
        self._attempt, self._unkept = None, (attempt, take)
        return None

    def _check(self, take: Recording) -> None:
        if not _has_moved(take):
            raise SclairError("the wrist did not move; write the phrase before you press Stop")

    def _write(self, label: str, take: Recording, replaces: Path | None) -> Path:
        path = replaces or takes.next_path(self._phrases)
        atomic.write_bytes(path.with_suffix(".txt"), f"{label}\n".encode())
        replace(take, time=take.time - take.time[0]).save(path)
        return path


def _has_moved(take: Recording) -> bool:
    return len(take) > 1 and bool(takes.movements(take))


def _plain(phrase: str) -> str:
    """Pasting brings characters that cannot be seen, such as a byte-order mark."""
    seen = "".join(sign for sign in phrase if unicodedata.category(sign) != "Cf")
    return " ".join(seen.upper().split())


def _phrases(typed: object) -> list[str]:
    if not isinstance(typed, str):
        raise SclairError("give the phrases as text, one a line")
    lines = list(map(_plain, typed.splitlines()))
    phrases = list(dict.fromkeys(filter(None, lines))) or list(PHRASES)
    if len(phrases) > MOST_LABELS:
        raise SclairError(f"record at most {MOST_LABELS} phrases at a time")
    for number, line in enumerate(lines, 1):
        if line and not _WRITABLE.fullmatch(line):
            raise SclairError(
                f"the phrase on line {number} cannot be written in the air; "
                f"use up to {LONGEST_PHRASE} of A to Z, digits and spaces"
            )
    return phrases

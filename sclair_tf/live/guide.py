"""The guided recording: prompt a label, catch its take, save it, go on to the next."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from sclair_edge import Letter, Recording, SclairError
from sclair_edge.spotting.single import letter_signal
from sclair_tf.live import takes
from sclair_tf.live.saver import Saver
from sclair_tf.live.timeline import Timeline

MOST_TAKES, MOST_LABELS = 20, 100
_PATIENCE = 30.0  # seconds of samples in which a take must end
_MARGIN = 0.15
_RANGE = re.compile(r"[A-Za-z]-[A-Za-z]|[0-9]-[0-9]")


@dataclass
class _Attempt:
    """Samples after `since` are searched for a movement that ends after `pressed`."""

    label: str
    since: float
    pressed: float
    replaces: Path | None
    stopped: float | None = None
    spotted: list[Letter] = field(default_factory=list)


class Guide:
    """What is on disk is the progress, so the same name carries on after any interruption."""

    kind, reviews = "letter", False

    def __init__(
        self,
        data: Path,
        writer: object,
        labels: object,
        rounds: object,
        known: Sequence[str],
        saver: Saver | None = None,
    ) -> None:
        self.writer = takes.checked_name(writer, "a name")
        if type(rounds) is not int or not 1 <= rounds <= MOST_TAKES:
            raise SclairError(f"choose 1 to {MOST_TAKES} takes of each")
        self._data, self._known, self._saver = data, known, saver or Saver()
        self.folder = takes.folder_in(data, self.writer)
        saved = self._saved(labels, known)
        self._total = rounds * len(saved)
        self._prompts = [label for at in range(rounds) for label in saved if saved[label] <= at]
        self._attempt: _Attempt | None = None
        self._last: tuple[str, Path] | None = None
        self._skipped, self.problem = 0, ""

    def _saved(self, labels: object, known: Sequence[str]) -> dict[str, int]:
        """Each prompt, with the number of takes that it has."""
        return {
            label: len(takes.saved_takes(takes.folder_in(self._data, self.writer, label)))
            for label in _labels(labels, known)
        }

    def record(self, since: float, pressed: float, again: bool = False) -> None:
        """Wait for the prompted take, or with `again` for one to replace the last."""
        if again and self._last:
            self._attempt = _Attempt(self._last[0], since, pressed, self._last[1])
        elif not again and self._prompts:
            self._attempt = _Attempt(self._prompts[0], since, pressed, None)
        else:
            raise SclairError("there is no take to redo" if again else "every take is recorded")
        self.problem = ""

    def stop(self, at: float) -> None:
        """End the take at this time, should the wrist not come to rest."""
        if self._attempt and self._attempt.stopped is None:
            self._attempt.stopped = at

    def cancel(self, problem: str = "") -> None:
        if self._attempt:
            self._attempt, self.problem = None, problem

    def interrupt(self) -> None:
        self.cancel("Nothing was saved: the samples stopped. Earlier takes are safe.")

    def keep(self) -> None:
        raise SclairError("no take waits to be kept; record one first")

    def skip(self) -> None:
        self._attempt, self.problem = None, ""
        self._skipped += bool(self._prompts)
        del self._prompts[:1]

    def follow(self, timeline: Timeline, letters: list[Letter]) -> Recording | None:
        """Look at the newest samples and their letters; return the take if they complete it."""
        attempt, now = self._attempt, timeline.latest
        if attempt is None:
            return None
        attempt.spotted += [letter for letter in letters if letter.letter == attempt.label]
        stopped = attempt.stopped is not None and now >= attempt.stopped
        spans = takes.movements(timeline.between(attempt.since + 1e-6, now))
        span = next((span for span in spans if span[1] > attempt.pressed), None)
        if span and (stopped or now - span[1] >= takes.ENDING_REST):
            # The spotter's cut leaves out a return movement that follows without a rest.
            inside = [at for at in attempt.spotted if span[0] < (at.start + at.end) / 2 < span[1]]
            start, end = (inside[0].start, inside[0].end) if inside else span
            return self._save(attempt, timeline.between(start - _MARGIN, end + _MARGIN))
        if stopped or now - attempt.pressed > _PATIENCE:
            self.cancel("Nothing was saved: write the letter, then hold still for a second.")
        return None

    def _save(self, attempt: _Attempt, take: Recording) -> Recording | None:
        try:
            self._check(take)
        except SclairError as error:
            self.cancel(f"Nothing was saved: {error}")
            return None
        self._attempt, key = None, (self.writer, self.kind, attempt.label, attempt.replaces)
        self._saver.save(key, partial(self._keep, attempt), take)
        if cause := self._saver.errors.get(key):
            self.problem = f"Not saved yet: {cause}"
        return take

    def _keep(self, attempt: _Attempt, take: Recording) -> None:
        """After a failure this comes late, when the user may have skipped the prompt."""
        path = self._write(attempt.label, take, attempt.replaces)
        self._last, self.problem = (attempt.label, path), ""
        if not attempt.replaces and self._prompts[:1] == [attempt.label]:
            del self._prompts[0]
        elif not attempt.replaces:
            self._skipped -= 1

    def _check(self, take: Recording) -> None:
        letter_signal(take)

    def _write(self, label: str, take: Recording, replaces: Path | None) -> Path:
        path = replaces or takes.next_path(takes.folder_in(self._data, self.writer, label))
        replace(take, time=take.time - take.time[0]).save(path)
        return path

    def to_json(self) -> dict[str, Any]:
        last = self._last
        prompt = self._attempt.label if self._attempt else next(iter(self._prompts), None)
        return {
            "writer": self.writer,
            "kind": self.kind,
            "prompt": prompt,
            "gesture": self.kind == "letter" and prompt not in (None, *self._known),
            "recording": self._attempt is not None,
            "done": self._total - len(self._prompts) - self._skipped,
            "skipped": self._skipped,
            "read": None,
            "total": self._total,
            "last": last and {"label": last[0], "file": last[1].relative_to(self._data).as_posix()},
            "problem": self.problem,
        }


def _labels(typed: object, known: Sequence[str]) -> list[str]:
    """Labels between commas or spaces; `d` is the model's D, and `all` or none means all of its."""
    if not isinstance(typed, str):
        raise SclairError("give the letters as text, such as D P")
    words = typed.replace(",", " ").split() or ["all"]
    names = [name for word in words for name in _meant_by(word, known)]
    if len(names) > MOST_LABELS:
        raise SclairError(f"record at most {MOST_LABELS} letters or gestures at a time")
    # Folders that differ only in case are one folder on macOS and Windows.
    spelling = {name.casefold(): name for name in (*reversed(names), *known)}
    chosen = [name if name in known else spelling[name.casefold()] for name in names]
    return [takes.checked_label(name) for name in dict.fromkeys(chosen)]


def _meant_by(word: str, known: Sequence[str]) -> Sequence[str]:
    if word.casefold() == "all":
        return known
    if _RANGE.fullmatch(word):
        first, last = sorted(map(ord, word.upper()[::2]))
        return [chr(code) for code in range(first, last + 1)]
    return [word]

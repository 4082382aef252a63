"""Giving the live recogniser a new profile without making it wait for the fit."""

from collections.abc import Sequence
from concurrent.futures import Executor, Future
from dataclasses import replace

from sclair_edge import Profile, Recognizer


class Fitter:
    """A spare recogniser on the worker uses each profile first, and the profile keeps that fit.

    Of the profiles that come during a fit, only the last is fitted. left_out: their labels.
    """

    def __init__(
        self,
        recognizer: Recognizer,
        model: str | None,
        worker: Executor,
        left_out: Sequence[str] = (),
    ) -> None:
        self._left_out = left_out
        self._recognizer, self._model, self._worker = recognizer, model, worker
        self._spare: Recognizer | None = None
        self._next: list[Profile | None] = []
        self._fitting: Future[Profile | None] | None = None

    def use(self, profile: Profile | None) -> None:
        self._next = [profile]
        self.tick()

    def tick(self) -> None:
        """Hand over a fit that is finished, and begin the next."""
        if self._fitting and self._fitting.done():
            fitted, self._fitting = self._fitting.result(), None
            self._recognizer.use(fitted)
        if self._next and not self._fitting:
            self._fitting = self._worker.submit(self._fit, self._next.pop())
            self.tick()

    def _fit(self, profile: Profile | None) -> Profile | None:
        profile = without(profile, self._left_out)
        if self._spare:
            self._spare.use(profile)
        elif profile:
            self._spare = Recognizer(self._model, profile=profile)
        return profile


def without(profile: Profile | None, labels: Sequence[str]) -> Profile | None:
    """None if no label is left."""
    if not (profile and labels):
        return profile
    takes, learnt = (
        {label: own for label, own in part.items() if label not in labels}
        for part in (profile.takes, profile.learnt)
    )
    rest = replace(profile, takes=takes, learnt=learnt)
    return rest if rest.all_takes else None

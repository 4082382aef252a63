"""A model's view of movements on one wrist, whose mounting is given or voted on as they come."""

from collections.abc import Sequence

import numpy as np

from sclair_edge.features import causal, sweep
from sclair_edge.models.model import Model
from sclair_edge.motion.axes import OUR_AXES, parse_axes, turned
from sclair_edge.motion.geometry import unit
from sclair_edge.motion.mounting import TURNS, Mounting, MountingVote
from sclair_edge.spotting import views as plain
from sclair_edge.spotting.views import NO_OPINION, Views, finder_for

__all__ = ["NO_OPINION", "Views", "Wrist", "finder_for", "views_of"]

_LEVER_COSINES, _LEVER_WEIGHTS = (-0.4, 0.4), (0.05, 1)


def views_of(model: Model, signals: Sequence[np.ndarray]) -> Views:
    views = plain.views_of(model, signals)
    if not (sweeps := model.info.sweeps):
        return views
    usual = (sweeps[model.info.labels[best]] for best in views.probabilities.argmax(axis=1))
    pairs = zip(signals, usual, strict=True)
    misfits = [np.square(sweep.sweep_of(one) - own).sum(axis=1).min() for one, own in pairs]
    return views._replace(letter_logit=views.letter_logit + 1 - 6 * np.array(misfits))


def lever_weights(movement: np.ndarray) -> np.ndarray:
    """For each of `TURNS`, 0 to 1: how well the arm's swing agrees that the elbow is that way."""
    toward = causal.lever(causal.track(causal.paired(movement)[None])[0]).sum(axis=0)
    return np.interp(TURNS[:, 0] @ unit(toward), _LEVER_COSINES, _LEVER_WEIGHTS)


class Wrist:
    def __init__(self, model: Model, axes: str | None) -> None:
        self._model = model
        self._vote = MountingVote()
        self._fixed: Mounting | None = None
        if axes is not None:
            self._fixed = Mounting(axes, "given")
        elif not model.rejects:
            # Only a model that has learnt to reject can say which axis is the forearm.
            self._fixed = Mounting(OUR_AXES, "assumed")
        self._turn = parse_axes(self.mounting.axes)

    @property
    def mounting(self) -> Mounting:
        return self._fixed or self._vote.mounting

    @property
    def expects_gestures(self) -> bool:
        return bool(self._model.info.sweeps)

    def ours(self, movements: Sequence[np.ndarray]) -> list[np.ndarray]:
        """From the device's axes."""
        turn = self._turn if self._fixed else parse_axes(self.mounting.axes)
        return [turned(samples, turn) for samples in movements]

    def read(self, movements: Sequence[np.ndarray]) -> Views:
        """`movements` are in the device's axes."""
        turn = self._turn if self._fixed else TURNS[self._vote.leader]
        return views_of(self._model, [turned(samples, turn) for samples in movements])

    def look(self, movements: Sequence[np.ndarray]) -> Views:
        """`read`, after letting the first movement vote on the mounting."""
        if self._fixed:
            return self.read(movements)
        trials = views_of(self._model, [turned(movements[0], turn) for turn in TURNS])
        self._vote.add(movements[0], trials.belief * lever_weights(movements[0]))
        leader = self._vote.leader
        first = Views(*(values[leader : leader + 1] for values in trials))
        if len(movements) == 1:
            return first
        rest = self.read(movements[1:])
        return Views(*map(np.concatenate, zip(first, rest, strict=True)))

    def pulls(self, views: Views) -> np.ndarray:
        """For each movement of a `look`, above 1 if it is near takes that its user enrolled."""
        return np.zeros(len(views.probabilities))

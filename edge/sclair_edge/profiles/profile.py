"""One person's enrolled takes, as the model embeds them, and the file that keeps them."""

from __future__ import annotations

import hashlib
import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from sclair_edge.errors import SclairError
from sclair_edge.features.sweep import SWEEP_LENGTH
from sclair_edge.models import catalogue
from sclair_edge.models.model import Model
from sclair_edge.motion.axes import parse_axes
from sclair_edge.motion.geometry import unit
from sclair_edge.profiles.takes import Takes as Takes
from sclair_edge.profiles.takes import from_json, to_json
from sclair_edge.spotting.views import views_of
from sclair_edge.system import atomic

FORMAT_VERSION = 2
NO_LETTER = ""  # labels learnt movements that looked like a letter and were none
# What JSON of the wrong shape raises as it is taken apart.
MALFORMED = ValueError, KeyError, TypeError, AttributeError, RecursionError, OverflowError
_KIND = "sclair profile"
_LARGEST_FILE = 1 << 24
_WRITING_POSE = (-6.4, 0, 7, 0, 0, 0)
_LEAST_SCALE = 1e-3


def fingerprint(model: Model) -> str:
    return hashlib.sha256(model.content).hexdigest()


def output_sizes(model: Model) -> tuple[int, int]:
    """The lengths of its embedding and of its probabilities."""
    return model.embedding_size, model.outputs["probabilities"]["shape"][-1]


def scale_of(model: Model) -> float:
    """Models pack their embeddings more or less tightly, so distances are counted in this unit."""
    measured = model.info.scale
    scale = _scribbled_scale(model) if measured is None else measured
    return round(min(max(_LEAST_SCALE, scale), 2), 4)


def _scribbled_scale(model: Model) -> float:
    """For a file without a scale: from a random scribble to the nearest of 63, as at release."""
    waves = np.cos(np.outer(np.linspace(0, np.pi, 100), np.arange(1, 9)))
    scribbles = waves @ np.random.default_rng(0).normal(0, 0.5, (64, 8, 6)) + _WRITING_POSE
    directions = unit(views_of(model, list(scribbles)).embedding.astype(np.float64))
    nearest = np.sort(1 - directions @ directions.T, axis=1)[:, 1]
    return (1.5 if model.info.recipe.get("habits") else 1) * float(nearest.mean())


@dataclass(frozen=True, eq=False)
class Profile:
    """One person's way of writing and their gestures, for one model. It holds no recording.

    `enroll`, `enroll_writing` and `Learner` make one, and `Recognizer(profile=...)` applies it.

    model: the SHA-256 of the model file. scale: that model's unit of cosine distance.
    axes: the mounting of the latest takes, such as "-y,x,z".
    takes: those enrolled, by label: int8 `embeddings` and uint8 `probabilities`, a row a take.
    warnings: what enrolment doubted, a line each; they are not saved.
    source: what error messages call it.
    learnt: takes from ordinary writing, the latest last. Their probabilities end with the presence.
    sweeps: for each gesture, five numbers for how far the wrist turns, returns and twists.
    likeness: for each gesture, the labels that are read in parts of it, and its usual letter logit.

    >>> enroll("takes").save("me.profile")
    >>> recognizer = Recognizer(profile=Profile.load("me.profile"))
    """

    model: str
    scale: float
    axes: str
    takes: dict[str, Takes] = field(repr=False)
    warnings: tuple[str, ...] = ()
    source: str = "the profile"
    learnt: dict[str, Takes] = field(default_factory=dict, repr=False)
    sweeps: dict[str, list[float]] = field(default_factory=dict, repr=False)
    likeness: dict[str, tuple[list[str], float]] = field(default_factory=dict, repr=False)

    @property
    def learnt_letters(self) -> dict[str, Takes]:
        """The learnt takes as `takes` has them: without the presence, and only of letters."""
        return {
            label: Takes(own.embeddings, own.probabilities[:, :-1])
            for label, own in self.learnt.items()
            if label != NO_LETTER
        }

    @property
    def all_takes(self) -> dict[str, Takes]:
        """Of each label, the enrolled ones and then the learnt."""
        joined = dict(self.takes)
        for label, own in self.learnt_letters.items():
            joined[label] = joined[label].followed_by(own) if label in joined else own
        return joined

    def check_model(self, model: Model) -> None:
        """Raise `SclairError` unless it was made for this model. `Recognizer` checks for you."""
        if self.model != fingerprint(model):
            own = catalogue.find(self.model)
            raise SclairError(
                f"{self.source}: was made for another model; rebuild it from your takes with "
                "'sclair enroll FOLDER -o PROFILE', with the same --model as here"
                + (f", or name no model to use its own, {own}" if own else "")
            )
        width, count = output_sizes(model)
        for takes, sizes in ((self.takes, [width, count]), (self.learnt, [width, count + 1])):
            if any([rows.shape[1] for rows in own] != sizes for own in takes.values()):
                raise _damaged(self.source)
        if not set(self.learnt) <= {*model.info.labels, NO_LETTER}:
            raise _damaged(self.source)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as JSON. An interrupted write leaves the earlier file whole.

        The file has `kind` ("sclair profile"), `format` (1, or 2 if it has `learnt`) and the
        profile's fields, with the takes' arrays in base64. In `learnt`, the label "" is no letter.
        """
        stored: dict[str, Any] = {
            "kind": _KIND,
            "format": 1,
            "model": self.model,
            "scale": self.scale,
        }
        stored |= {"axes": self.axes, "takes": to_json(self.takes)}
        stored |= {name: own for name in ("sweeps", "likeness") if (own := getattr(self, name))}
        if self.learnt:  # an earlier sclair would drop them
            stored |= {"format": FORMAT_VERSION, "learnt": to_json(self.learnt)}
        atomic.write_json(path, stored)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Profile:
        """Read what `save` wrote. Raises `SclairError` for any other, damaged or newer file."""
        source = os.fspath(path)
        try:
            with Path(path).open("rb") as file:
                content = file.read(_LARGEST_FILE)
        except OSError as error:
            raise SclairError(
                f"{source}: {error.strerror or error}; give a profile made by 'sclair enroll'"
            ) from error
        if _KIND.encode() not in content:
            raise SclairError(f"{source}: is not a profile; give one made by 'sclair enroll'")
        try:
            stored = json.loads(content)
            if stored["format"] <= FORMAT_VERSION:
                parse_axes(stored["axes"])
                if not _LEAST_SCALE <= stored["scale"] <= 2:
                    raise ValueError("no cosine distance")
                takes, learnt = from_json(stored["takes"]), from_json(stored.get("learnt", {}))
                labels = {*takes, *(set(learnt) - {NO_LETTER})}
                if not labels or not all(one.strip() and one.isprintable() for one in labels):
                    raise ValueError("no labels, or one that cannot be printed")
                head = str(stored["model"]), stored["scale"], stored["axes"]
                gestures = _sweeps(stored.get("sweeps", {})), _likeness(stored.get("likeness", {}))
                return cls(*head, takes, (), source, learnt, *gestures)
        except MALFORMED as error:
            raise _damaged(source) from error
        raise SclairError(f"{source}: was made by a newer sclair; upgrade sclair to use it")


def as_profile(profile: Profile | str | os.PathLike[str]) -> Profile:
    return profile if isinstance(profile, Profile) else Profile.load(profile)


def model_for(profile: Profile | None, file: str | os.PathLike[str] | None = None) -> Model:
    """The model in `file`; without one, that of ours which the profile was made for."""
    if profile is None:
        return Model(file)
    model = Model(catalogue.find(profile.model) if file is None else file)
    profile.check_model(model)
    return model


def _sweeps(stored: dict[str, Any]) -> dict[str, list[float]]:
    sweeps = {label: np.array(own, float) for label, own in stored.items()}
    if not all(own.shape == (SWEEP_LENGTH,) and (abs(own) < 1e3).all() for own in sweeps.values()):
        raise ValueError("no sweep")
    return {label: own.tolist() for label, own in sweeps.items()}


def _likeness(stored: dict[str, Any]) -> dict[str, tuple[list[str], float]]:
    if not all(abs(logit) < 1e3 for _, logit in stored.values()):
        raise ValueError("no logit")
    return {label: ([*map(str, held)], logit) for label, (held, logit) in stored.items()}


def _damaged(source: str) -> SclairError:
    return SclairError(
        f"{source}: is cut off or damaged; rebuild it with 'sclair enroll FOLDER -o PROFILE'"
    )

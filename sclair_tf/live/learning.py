"""Learning from the words that stay in the text, into a file apart from the user's own profile."""

import hashlib
from contextlib import suppress
from pathlib import Path

from sclair_edge import Learner, Profile, SclairError
from sclair_edge.profiles.backups import BACKUP_SUFFIX, backups_of, carry_over_note
from sclair_edge.profiles.learning import count_learnt, with_learnt
from sclair_edge.profiles.profile import fingerprint, model_for
from sclair_tf.live.changes import Change
from sclair_tf.live.saver import Saver
from sclair_tf.live.settings import Settings

LEARNT_SUFFIX = ".learnt.profile"
# A fit's work grows with the takes, so waiting for a share of them keeps it level for each letter.
_REFIT_SHARE = 0.05


class Learning:
    """profile: `base`, which is in `file`, and all that was learnt on top of it, as in `path`.

    The name of `path` has a digest of the base and its model, so another base begins anew, unless
    it replaced this one in `file`. notes: say what came of that.
    count: of the takes from ordinary writing, as of the last save.
    since: letters before this time on the timeline are not learnt from.
    """

    def __init__(self, settings: Settings, base: Profile | None, file: str, saver: Saver) -> None:
        self._model, self._base, self._saver = settings.letter_model, base, saver
        self._data, self._name = settings.data, Path(file).stem or "me"
        self.path = self._path_for(base)
        self.notes: list[str] = []
        self._carried: list[Path] = []
        try:
            self.profile = self._offered = self._load(self.path) or base
            for backup in backups_of(Path(file)).values() if file else ():
                with suppress(SclairError):
                    self._carry_over(Profile.load(backup))
            self._learner = Learner(self.profile, self._model)
        except SclairError as error:
            raise SclairError(
                f"{self.path}: is damaged or from a newer sclair; move it away to learn anew"
            ) from error
        self.count, self._unfitted = count_learnt(self.profile), 0
        self.since = -float("inf")

    def follow(self, change: Change, axes: str, learn: bool) -> bool:
        """Forget the words that went, and with `learn` take the new. True if a refit is due."""
        added, removed = 0, change.removed
        edited = bool(removed)
        for entry in removed:
            self._learner.unlearn(entry.word)
        for entry in change.added if learn else ():
            word, accepted = entry.word, entry.chosen or entry.text == entry.word.word
            if accepted and word.letters and word.start > self.since:
                added += self._learner.learn(word, entry.text if entry.chosen else None)
                edited |= entry.chosen
        profile = self._learner.profile(axes)
        if not added and count_learnt(profile) == count_learnt(self.profile):
            return False
        self.profile, self._unfitted = profile, self._unfitted + added
        if not edited and self._unfitted < _REFIT_SHARE * count_learnt(profile):
            return False
        self._unfitted = 0
        return True

    def forget(self) -> None:
        self.profile, self._learner = self._base, Learner(self._base, self._model)

    def save(self) -> None:
        """In the background, if `profile` has changed."""
        if self.profile is not self._offered:
            self._offered = self.profile
            own = None if self.profile is self._base else self.profile
            self._saver.save(self.path, self._write, own, background=True)

    def _write(self, profile: Profile | None) -> None:
        try:
            if profile:
                profile.save(self.path)
            else:
                self.path.unlink(missing_ok=True)
            # Only now, and for good: what is forgotten must not be carried over a second time.
            for earlier in filter(Path.exists, self._carried):
                earlier.replace(earlier.with_name(earlier.name + BACKUP_SUFFIX))
        finally:
            self.count = count_learnt(profile or self._base)

    def _path_for(self, base: Profile | None) -> Path:
        model = base.model if base else fingerprint(model_for(None, self._model))
        digest = hashlib.sha256(model.encode())
        for label, takes in sorted(base.all_takes.items()) if base else ():
            digest.update(label.encode() + takes.embeddings.tobytes())
        return self._data / f"{self._name}.{digest.hexdigest()[:8]}{LEARNT_SUFFIX}"

    def _load(self, path: Path) -> Profile | None:
        return self._saver.unsaved(path, lambda: Profile.load(path) if path.exists() else None)

    def _carry_over(self, replaced: Profile) -> None:
        """Take on what was learnt on top of a profile that the base has replaced."""
        path, own = self._path_for(replaced), self.profile
        if path in (self.path, *self._carried) or not (own and (learnt := self._load(path))):
            return
        if fits := learnt.model == own.model:
            learnt.check_model(model_for(own, self._model))
            # The replaced one goes first, so that the takes that all three share count as oldest.
            self.profile = with_learnt(own, replaced, learnt, own)
            self._carried.append(path)
        if fits or not self.path.exists():
            self.notes.append(f"{path}: {carry_over_note(count_learnt(learnt), fits)}")

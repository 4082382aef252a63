"""Saving a profile over an earlier one, which stays beside it as NAME.profile.1.bak and so on."""

import filecmp
import glob
import shutil
from pathlib import Path

from sclair_edge.errors import SclairError
from sclair_edge.models.model import Model
from sclair_edge.profiles.learning import count_learnt, with_learnt
from sclair_edge.profiles.profile import Profile
from sclair_edge.system import atomic

BACKUP_SUFFIX = ".bak"


def backups_of(path: Path) -> dict[int, Path]:
    """By number, the oldest first."""
    files = path.parent.glob(f"{glob.escape(path.name)}.*{BACKUP_SUFFIX}")
    numbered = ((file.stem[len(path.name) + 1 :], file) for file in files)
    return dict(sorted((int(number), file) for number, file in numbered if number.isdecimal()))


def save_over(
    path: Path, profile: Profile, model: Model, extends: bool = False
) -> tuple[Profile, list[str]]:
    """Returns the profile as saved, and a line for each thing that was done about the earlier one.

    model: that of `profile`. extends: it was made from the earlier one, so it lacks nothing.
    """
    for ending in ("", f".*{BACKUP_SUFFIX}"):
        atomic.clear_drafts(path.parent, glob.escape(path.name) + ending)
    if not path.is_file():
        profile.save(path)
        return profile, []
    profile, notes = (profile, []) if extends else _carried_over(path, profile, model)
    backup = path.with_name(f"{path.name}.{max(backups_of(path), default=0) + 1}{BACKUP_SUFFIX}")
    with atomic.replacing(backup) as draft:
        shutil.copyfile(path, draft)
    try:
        profile.save(path)
    finally:
        if unchanged := filecmp.cmp(path, backup, shallow=False):
            backup.unlink()
    return profile, notes if unchanged else [*notes, f"the earlier file is kept as {backup}"]


def _carried_over(path: Path, profile: Profile, model: Model) -> tuple[Profile, list[str]]:
    try:
        earlier = Profile.load(path)
        if earlier.model == profile.model:
            earlier.check_model(model)
    except SclairError:
        return profile, [
            "the earlier file cannot be read as a profile, so nothing is taken from it"
        ]
    notes = []
    if earlier.model == profile.model:
        profile = with_learnt(profile, earlier, profile)
    if count := count_learnt(earlier):
        notes.append(carry_over_note(count, earlier.model == profile.model))
    if absent := [label for label in earlier.takes if label not in profile.takes]:
        notes.append(f"no longer enrolled, for want of takes: {' '.join(absent)}")
    return profile, notes


def carry_over_note(count: int, kept: bool) -> str:
    takes = f"{count} take(s) learnt from writing"
    return f"kept {takes}" if kept else f"left out {takes}, which fit only the earlier model"

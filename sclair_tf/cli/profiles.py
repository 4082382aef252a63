"""Opening the file that `--profile` names."""

from pathlib import Path

from sclair_edge import Profile
from sclair_edge.models import catalogue
from sclair_tf.cli import complain


def open_profile(path: str | Path | None, model: str | Path | None) -> Profile | None:
    """Says so if the profile, for want of a `model`, brings an earlier one."""
    if path is None:
        return None
    profile = Profile.load(path)
    if model is None and catalogue.is_replaced(profile.model):
        complain(
            f"{path}: using the earlier model that it was made for; "
            "enrol your takes again to get the newer one: 'sclair enroll FOLDER -o PROFILE'"
        )
    return profile

"""Working out how the sensor sits on the wrist.

The features ignore a roll around the forearm, so the model only has to say which of the six
device directions runs toward the elbow. Gravity then names the roll: the back of the wrist is up.
"""

from dataclasses import dataclass

import numpy as np

from sclair_edge.core import ffi, lib
from sclair_edge.motion.axes import parse_axes

# One mounting for each direction of the forearm, in the core's order.
TURNS = np.array([*map(parse_axes, ("x,y,z", "y,x,-z", "z,x,y", "-x,y,-z", "-y,x,z", "-z,x,-y"))])


@dataclass(frozen=True)
class Mounting:
    """How the sensor is worn.

    axes: as `--axes` takes them. how: "given", "found", "unsure" or "assumed".
    """

    axes: str
    how: str


class MountingVote:
    def __init__(self) -> None:
        self._vote = ffi.new("sclair_vote *")

    def add(self, samples: np.ndarray, beliefs: np.ndarray) -> None:
        """A movement in the device's axes, and the belief in its letter for each of `TURNS`."""
        gravity, beliefs = samples[:, :3].mean(axis=0).reshape(3), beliefs.reshape(len(TURNS))
        lib.sclair_vote_add(self._vote, gravity.tolist(), beliefs.tolist())

    @property
    def leader(self) -> int:
        """An index into `TURNS`."""
        return int(lib.sclair_vote_leader(self._vote))

    @property
    def sure(self) -> bool:
        return bool(lib.sclair_vote_is_sure(self._vote))

    @property
    def mounting(self) -> Mounting:
        name = ffi.new("char[9]")
        lib.sclair_axes_name(lib.sclair_vote_axes(self._vote, self.leader), name)
        return Mounting(ffi.string(name).decode(), "found" if self.sure else "unsure")

"""The arm features, with two constants that only the core still needs."""

from sclair_edge.features.arm import *  # noqa: F403

MARGIN, LEAST_POWER = 6, 1e-6

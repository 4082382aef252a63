"""What a model sees of a recording."""

from sclair_edge.system import aliases

aliases.install(__name__)

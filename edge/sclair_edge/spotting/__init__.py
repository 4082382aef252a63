"""Finding isolated gestures in a stream, for any model of cut letters."""

from sclair_edge.system import aliases

aliases.install(__name__)

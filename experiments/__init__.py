"""One short script for each table. Run them from the checkout: `python -m experiments.A.B`."""

from sclair_edge.system import aliases

aliases.install(__name__)

"""The static site."""

from experiments.benchmark import site
from experiments.figures.tables import load


def in_chromium() -> str:
    return site.table(load("benchmark-site"))

"""Who takes part, and on which letters."""

from typing import Literal, NamedTuple

SEED = 0
TRAINING, UNSEEN_WRITERS, UNSEEN_DEVICE = "band:train", "band:unseen", "noraxon"


class Entrant(NamedTuple):
    title: str
    family: Literal["sclair", "paper", "aeon"]


ENTRANTS = {
    "letters": Entrant("sclair", "sclair"),
    "letters-tiny": Entrant("sclair tiny", "sclair"),
    "cnn": Entrant("1DCNN", "paper"),
    "cnn-bilstm": Entrant("1DCNN-BiLSTM", "paper"),
    "minirocket": Entrant("MiniRocket", "aeon"),
    "dtw": Entrant("1-NN DTW", "aeon"),
}
BASELINE = "cnn"  # speeds are given as multiples of its speed

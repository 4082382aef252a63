"""The many ways to draw a capital or digit: its forms, with strokes in any order and direction."""

from functools import cache
from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicSpline

# A point is two digits, x then y, on a grid of 0 to 9. A stroke passes smoothly through its points
# and stops at one with a dot. "|" separates strokes, in their usual order.
_RING = "49 17 04 11 40 71 84 77 49"
_FORMS = {
    "A": ("00 49. 80 | 14 74", "49 00 | 49 80 | 14 74", "00 16 49 76 80 | 04 84"),
    "B": (
        "09 00 | 09 48 57 45 15. 54 62 40 00",
        "09 00 | 09 48 57 45 05 | 05 54 62 40 00",
        "00 09. 48 57 45 15. 54 62 40 00",
    ),
    "C": ("78 49 17 04 11 40 71", "69 27 04 21 60"),
    "D": ("09 00 | 09 48 75 51 00", "00 09. 48 75 51 00"),
    "E": (
        "09 00 | 09 69 | 05 55 | 00 60",
        "09 00. 60 | 09 69 | 05 55",
        "69 09. 00. 60 | 05 55",
        "68 39 07 25 45. 14 02 30 61",
    ),
    "F": ("09 00 | 09 69 | 05 55", "69 09. 00 | 05 55"),
    "G": (
        "78 49 17 04 11 40 72 74. 44",
        "78 49 17 04 11 40 72 74 | 44 94",
        "78 49 17 04 11 40 72 74 | 44 84. 80",
        "69 27 04 11 40 72 64 33",
        "78 49 17 04 11 40 72 74 | 44 84 | 84 80",
    ),
    "H": ("09 00 | 69 60 | 05 65", "09 00 | 05 65 | 69 60"),
    "I": ("39 30", "39 30 | 09 69 | 00 60", "09 69 | 39 30 | 00 60"),
    "J": ("59 55 52 30 10 02", "59 55 52 30 10 02 | 19 89", "19 89 | 59 55 52 30 10 02"),
    "K": ("09 00 | 69 04. 60", "09 00 | 69 04 | 15 60", "09 00 | 04 69 | 04 60"),
    "L": ("09 00. 60",),
    "M": (
        "00 19. 43. 79. 80",
        "09 00 | 09 43. 89. 80",
        "00 19. 40. 79. 90",
        "00 16 29 41. 69 86 90",
    ),
    "N": ("00 09. 60. 69", "09 00 | 09 60. 69", "09 00 | 09 60 | 69 60"),
    "O": (_RING, "68 39 06 02 30 72 76 58 28"),
    "P": ("09 00 | 09 49 67 45 04", "00 09. 49 67 45 04"),
    "Q": (f"{_RING} | 43 90", "60 83 77 49 17 04 11 40 61 | 43 90"),
    "R": (
        "09 00 | 09 49 67 45 05. 60",
        "09 00 | 09 49 67 45 05 | 15 60",
        "00 09. 49 67 45 05. 60",
    ),
    "S": ("68 39 07 25 54 62 30 01",),
    "T": ("09 89 | 49 40", "49 40 | 09 89"),
    "U": ("09 05 11 30 51 65 69", "09 05 11 30 51 65 69. 60"),
    "V": ("09 40. 89",),
    "W": ("09 20. 57. 70. 99", "09 20. 49. 70. 99", "09 03 20 42 46. 52 70 93 99"),
    "X": ("09 70 | 79 00", "79 00 | 09 70"),
    "Y": (
        "09 45 | 89 10",
        "09 45 | 89 45 | 45 40",
        "09 45. 89 | 45 40",
        "09 45. 40 | 89 45",
        "09 45 | 89 45. 40",
        "09 16 45 67 79. 30",
    ),
    "Z": ("09 79. 00. 70", "09 79. 00. 70 | 15 65"),
    "0": ("39 17 04 11 30 51 64 57 39", "58 39 06 02 30 62 66 48 28"),
    "1": ("39 30", "39 20", "06 39. 30", "17 39. 30 | 00 60"),
    "2": ("07 39 67 44 00. 70", "17 39 57 33 00. 60", "07 39 67 43 10 01 12 40 70"),
    "3": ("08 39 57 45 25. 54 62 30 01", "18 49 67 35. 63 51 20 01", "09 69. 25. 54 62 30 01"),
    "4": (
        "49 03. 73 | 49 40",
        "09 04. 74 | 59 50",
        "29 03. 73 | 57 50",
        "09 04. 64 | 69 60",
        "50 59. 03. 73",
    ),
    "5": (
        "69 19. 05. 36 64 51 30 01",
        "19 05. 36 64 51 30 01 | 19 69",
        "69 19. 15 45 63 41 00",
        "19 15 45 63 41 00 | 19 69",
    ),
    "6": ("59 27 03 20 51 63 45 03", "49 15 02 30 62 44 12", "68 49 16 02 30 62 44 02"),
    "7": ("09 69. 20", "09 69. 40", "09 69. 20 | 15 65", "07 09. 69. 30"),
    "8": (
        "58 39 17 35 62 30 02 35 68",
        "39 17 35 62 30 02 35 57 39",
        "35 57 39 17 35 62 30 02 35",
        "18 39 57 35 02 30 62 35 08",
        "39 17 35 57 39 | 35 02 30 62 35",
    ),
    "9": (
        "68 39 07 25 56 68. 50",
        "67 49 18 06 35 68. 60",
        "68 39 07 25 56 68. 63 40 01",
        "66 25 07 39 68 64 40 01",
    ),
}
_REORDERED = 0.5
_REVERSED = 0.2
_WOBBLE = 0.035  # of a letter's height, for each point
_CURVE_POINTS = 24


@cache
def _parsed(stroke: str) -> tuple[np.ndarray, list[np.ndarray]]:
    """A stroke's points, and for each piece between stops the matrix that draws it from them."""
    words = stroke.split()
    points = np.array([(int(word[0]), int(word[1])) for word in words]) / 9
    stops = [0, *(at for at, word in enumerate(words) if word.endswith(".")), len(words) - 1]
    along = np.cumsum([0, *np.linalg.norm(np.diff(points, axis=0), axis=1) ** 0.5])
    pieces = []
    for start, end in pairwise(stops):
        spline = CubicSpline(along[start : end + 1], np.eye(len(points))[start : end + 1])
        count = 2 if end == start + 1 else _CURVE_POINTS
        pieces.append(spline(np.linspace(along[start], along[end], count)))
    return points, pieces


def _pieces(rng: np.random.Generator, stroke: str) -> list[np.ndarray]:
    points, pieces = _parsed(stroke)
    wobbled = points + rng.normal(0, _WOBBLE, points.shape) + rng.normal(0, _WOBBLE, 2)
    return [piece @ wobbled for piece in pieces]


def drawing(rng: np.random.Generator, letter: str, oddness: float = 1.0) -> list[np.ndarray]:
    """One way to draw it: (n, 2) pieces end to end, moves between strokes included, 1 high.

    oddness: scales the chance of an unusual order or direction of the strokes.
    """
    forms = _FORMS[letter]
    strokes = [_pieces(rng, stroke) for stroke in forms[rng.integers(len(forms))].split("|")]
    if rng.random() < _REORDERED * oddness:
        strokes = [strokes[at] for at in rng.permutation(len(strokes))]
    pieces: list[np.ndarray] = []
    for stroke in strokes:
        # A lone stroke drawn backwards is what a return movement looks like.
        if (len(strokes) > 1 or letter in "O0") and rng.random() < _REVERSED * oddness:
            stroke = [piece[::-1] for piece in stroke[::-1]]
        if pieces:
            pieces.append(np.array([pieces[-1][-1], stroke[0][0]]))
        pieces += stroke
    return pieces

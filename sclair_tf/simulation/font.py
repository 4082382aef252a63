"""Capitals and digits as a fingertip draws them in the air: x right, y up, in a unit square."""

import numpy as np

from sclair_edge import SclairError


def _line(*points: tuple[float, float]) -> list[np.ndarray]:
    """Straight strokes that stop at each corner."""
    return [np.array(points[at : at + 2]) for at in range(len(points) - 1)]


def _arc(x: float, y: float, width: float, height: float, start: float, end: float) -> np.ndarray:
    """Part of an ellipse with those half-axes; angles in degrees, anticlockwise from the right."""
    angles = np.radians(np.linspace(start, end, 40))
    return np.column_stack([x + width * np.cos(angles), y + height * np.sin(angles)])


_STEM = _line((0, 1), (0, 0))
_UPPER_BOWL = _arc(0, 0.75, 0.6, 0.25, 90, -90)
_RING = _arc(0.4, 0.5, 0.4, 0.5, 90, 450)

# Strokes in the usual order. There is no pen to lift, so the moves between them are drawn too.
_STROKES = {
    "A": _line((0, 0), (0.4, 1), (0.8, 0)) + _line((0.1, 0.4), (0.7, 0.4)),
    "B": [*_STEM, _UPPER_BOWL, _arc(0, 0.25, 0.65, 0.25, 90, -90)],
    "C": [_arc(0.45, 0.5, 0.45, 0.5, 50, 310)],
    "D": [*_STEM, _arc(0, 0.5, 0.75, 0.5, 90, -100)],
    "E": _line((0.7, 1), (0, 1), (0, 0), (0.7, 0)) + _line((0, 0.5), (0.6, 0.5)),
    "F": _STEM + _line((0, 1), (0.7, 1)) + _line((0, 0.55), (0.6, 0.55)),
    "G": [_arc(0.45, 0.5, 0.45, 0.5, 50, 350), *_line((0.89, 0.41), (0.45, 0.41))],
    "H": _STEM + _line((0.7, 1), (0.7, 0)) + _line((0, 0.5), (0.7, 0.5)),
    "I": _line((0.3, 1), (0.3, 0)) + _line((0, 1), (0.6, 1)) + _line((0, 0), (0.6, 0)),
    "J": [np.vstack([[(0.6, 1)], _arc(0.3, 0.3, 0.3, 0.3, 0, -180)])],
    "K": _STEM + _line((0.65, 1), (0, 0.5), (0.65, 0)),
    "L": _line((0, 1), (0, 0), (0.7, 0)),
    "M": _line((0, 0), (0.15, 1), (0.5, 0.2), (0.85, 1), (1, 0)),
    "N": _line((0, 0), (0, 1), (0.7, 0), (0.7, 1)),
    "O": [_RING],
    "P": [*_STEM, _UPPER_BOWL],
    "Q": [_RING, *_line((0.45, 0.35), (0.9, -0.1))],
    "R": [*_STEM, _UPPER_BOWL, *_line((0, 0.5), (0.65, 0))],
    "S": [
        np.vstack([_arc(0.35, 0.75, 0.35, 0.25, 30, 270), _arc(0.35, 0.25, 0.35, 0.25, 90, -150)])
    ],
    "T": _line((0, 1), (0.8, 1)) + _line((0.4, 1), (0.4, 0)),
    "U": [np.vstack([[(0, 1)], _arc(0.35, 0.35, 0.35, 0.35, 180, 360), [(0.7, 1)]])],
    "V": _line((0, 1), (0.4, 0), (0.8, 1)),
    "W": _line((0, 1), (0.25, 0), (0.55, 0.8), (0.85, 0), (1.1, 1)),
    "X": _line((0, 1), (0.8, 0)) + _line((0.8, 1), (0, 0)),
    "Y": _line((0, 1), (0.4, 0.55)) + _line((0.8, 1), (0.15, 0)),
    "Z": _line((0, 1), (0.8, 1), (0, 0), (0.8, 0)),
    "0": [_arc(0.35, 0.5, 0.3, 0.5, 90, 450)],
    "1": _line((0.1, 0.7), (0.4, 1), (0.4, 0)),
    "2": [np.vstack([_arc(0.35, 0.72, 0.32, 0.28, 160, -35), [(0, 0)]]), *_line((0, 0), (0.75, 0))],
    "3": [_arc(0.3, 0.75, 0.33, 0.25, 150, -90), _arc(0.3, 0.25, 0.38, 0.25, 90, -150)],
    "4": _line((0.2, 1), (0, 0.35), (0.8, 0.35)) + _line((0.6, 0.9), (0.6, 0)),
    "5": [*_line((0.7, 1), (0.1, 1), (0.07, 0.55)), _arc(0.3, 0.3, 0.38, 0.3, 127, -150)],
    "6": [np.vstack([_arc(0.6, 0.3, 0.6, 0.7, 90, 180), _arc(0.33, 0.3, 0.33, 0.3, 180, 530)])],
    "7": _line((0, 1), (0.75, 1), (0.25, 0)),
    "8": [
        np.vstack(
            [
                _arc(0.35, 0.75, 0.28, 0.25, 30, 240),
                _arc(0.35, 0.25, 0.33, 0.25, 60, -235),
                [(0.6, 0.87)],
            ]
        )
    ],
    "9": [_arc(0.35, 0.73, 0.3, 0.27, 30, 390), *_line((0.61, 0.865), (0.55, 0))],
}


def strokes(letter: str) -> list[np.ndarray]:
    """The letter's strokes and the moves between them, end to end, centred on the origin."""
    if letter not in _STROKES:
        raise SclairError(
            f"{letter!r}: cannot be simulated; use the letters A to Z, digits, spaces, "
            "and <delete>, <enter>, <digits> or <pause>"
        )
    joined: list[np.ndarray] = []
    for stroke in _STROKES[letter]:
        if joined and np.linalg.norm(stroke[0] - joined[-1][-1]) > 0.02:
            joined.append(np.array([joined[-1][-1], stroke[0]]))
        joined.append(stroke)
    return [stroke - (0.4, 0.5) for stroke in joined]

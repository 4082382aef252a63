"""Draw whole alphabets by each method, and measure how legible they are.

The pictures show other people's recordings: look at them, and do not publish them.
"""

import argparse
from pathlib import Path

import numpy as np
from scipy.spatial.distance import cdist

from experiments.aircontour.run import RESULTS
from sclair_edge.contour import METHODS, plane
from sclair_edge.contour.features import POINTS, evenly_spaced
from sclair_edge.system import atomic
from sclair_tf.data import Letters, load
from sclair_tf.plots.stroke_text import Stroke
from sclair_tf.plots.strokes import plot_strokes
from sclair_tf.simulation import font

TAKE = 5


def alphabets(letters: Letters) -> Letters:
    """Each writer's sixth take of each letter, whatever it looks like."""
    takes = [
        np.flatnonzero((letters.writers == writer) & (letters.y == label))
        for writer in letters.writer_names
        for label in range(len(letters.labels))
    ]
    return letters[np.array([rows[TAKE] for rows in takes])]


def legibility(contours: np.ndarray, letters: Letters) -> dict[str, float]:
    """Two readers that learn nothing: a font, blind to stroke order, and the other writers."""
    shapes = [plane.normalised(np.vstack(font.strokes(label))) for label in letters.labels]
    glyphs = np.vstack([evenly_spaced(shape, POINTS) for shape in shapes])
    by_font = []
    for contour in contours:
        gaps = cdist(contour, glyphs, "sqeuclidean").reshape(POINTS, -1, POINTS)
        by_font.append(np.argmin(gaps.min(axis=0).mean(axis=1) + gaps.min(axis=2).mean(axis=0)))
    flat = contours.reshape(len(contours), -1)
    apart = np.where(letters.writers[:, None] == letters.writers, np.inf, cdist(flat, flat))
    return {
        "nearest glyph is right": round(float(np.mean(letters.y == by_font)), 3),
        "nearest by another writer is right": round(
            float(np.mean(letters.y == letters.y[apart.argmin(axis=1)])), 3
        ),
    }


def main(folder: Path) -> None:
    letters = alphabets(load("band"))
    unseen = load("band:unseen").writer_names
    scored, result = np.isin(letters.writers, unseen), {}
    for method in METHODS:
        contours = letters.features(f"contour-{method}")[..., :2]
        result[method] = {
            "training writers": legibility(contours[~scored], letters[~scored]),
            "unseen writers": legibility(contours[scored], letters[scored]),
        }
        print(method, result[method])
        rows = [
            (writer, list(map(Stroke, contours[letters.writers == writer], letters.labels)))
            for writer in unseen
        ]
        plot_strokes(rows, folder / f"{method}.png")
    atomic.write_json(RESULTS.with_name("aircontour_legibility.json"), result)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=Path("runs/alphabets"))
    main(parser.parse_args().output)

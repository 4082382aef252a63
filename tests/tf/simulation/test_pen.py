import numpy as np

from sclair_edge.features.arm import arm_features, pad
from sclair_edge.models.model import Model
from sclair_tf.data._pen import PenLetter
from sclair_tf.simulation._pen import air_path
from sclair_tf.simulation.crowd import pen_crowd


def stroke(start, *corners):
    along = np.linspace(0, len(corners) - 1, 15 * len(corners))
    points = [np.interp(along, range(len(corners)), axis) for axis in np.transpose(corners)]
    return np.column_stack([start + 0.25 * along, *points])


T = PenLetter("a", "T", [stroke(0, (0.3, 0.7), (0.7, 0.7)), stroke(0.5, (0.5, 0.7), (0.5, 0.2))])
Z = PenLetter("a", "z", [stroke(0, (0.3, 0.5), (0.6, 0.5), (0.3, 0.2), (0.6, 0.2))])


def test_a_path_in_the_air_has_no_jump_where_the_pen_was_lifted():
    rng = np.random.default_rng(0)
    for _ in range(100):
        path, (start, end) = air_path(rng, T)
        steps = np.linalg.norm(np.diff(path, axis=0), axis=1)
        assert 0.35 <= (end - start + 1) / 62 < 3.1 and steps.max() < 0.15 * steps.sum()


def test_the_letter_model_reads_pen_letters_of_either_case_on_simulated_arms():
    model = Model()
    signals, labels = pen_crowd(60, 0, "".join(model.info.labels), [T, Z, Z._replace(label="2")])
    assert np.bincount(labels).tolist()[19::6] == [30, 30]
    read = model.predict(arm_features(*pad(signals)))["probabilities"].argmax(axis=1)
    assert np.mean(read == labels) > 0.8

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from sclair_edge.motion.recording import GRAVITY
from sclair_edge.motion.resample import RATE, resample
from sclair_tf.simulation.stitch import stitch
from sclair_tf.simulation.writer import simulate


def test_at_rest_the_sensor_reads_gravity_as_the_real_bands_do():
    at_rest = simulate("A", noise=0, elevation=43, height=1e-6).recording.acc[0]
    np.testing.assert_allclose(at_rest / GRAVITY, [-0.68, 0, 0.73], atol=0.01)


def test_an_l_goes_down_and_then_right():
    simulation = simulate("L", noise=0, height=0.1)
    _, right, up = simulation.path.T
    assert np.argmax(up < -0.09) < np.argmax(right > 0.01)
    np.testing.assert_allclose([right[-1], up[-1]], [0.07, -0.1], atol=0.005)


@pytest.mark.parametrize("letter", "BW")
def test_dead_reckoning_of_the_sensors_retraces_the_path(letter):
    rate = 1000
    simulation = simulate(letter, rate=rate, noise=0, roll=25)
    acc, gyro = simulation.recording.acc, simulation.recording.gyro
    pose, forces = Rotation.identity(), []
    for force, turn in zip(acc, gyro / rate, strict=True):
        forces.append((pose * Rotation.from_rotvec(turn / 2)).apply(force))
        pose = pose * Rotation.from_rotvec(turn)
    travelled = np.cumsum(np.cumsum(forces - acc[0], axis=0), axis=0) / rate**2
    distances = np.linalg.norm([travelled, simulation.path], axis=2)
    assert distances[1].max() > 0.1
    np.testing.assert_allclose(*distances, atol=0.004)


def test_stitching_keeps_the_letters_and_carries_gravity_from_one_to_the_next():
    letters = [resample(simulate(letter, noise=0).recording) for letter in "LVM"]
    stream = stitch(letters, [1.5, 2.0, 1.0], np.random.default_rng(0))
    for letter, (start, end) in zip(letters, stream.letters, strict=True):
        np.testing.assert_array_equal(stream.samples[start:end], letter)
    assert ((stream.letters[1:, 0] - stream.letters[:-1, 1]) / RATE).tolist() == [1.5, 2.0]
    gap = stream.samples[stream.letters[0, 1] : stream.letters[1, 0]]
    pose = Rotation.identity()
    for turn in gap[:, 3:] / RATE:
        pose = pose * Rotation.from_rotvec(turn)
    assert np.linalg.norm(letters[0][-1, :3] - letters[1][0, :3]) > 2
    np.testing.assert_allclose(pose.apply(letters[1][0, :3]), letters[0][-1, :3], atol=0.7)


def test_the_command_refuses_what_the_font_lacks(sclair, tmp_path):
    status, _, err = sclair("simulate", "A?", "-o", tmp_path / "x.csv")
    assert status == 1 and err.startswith(
        "sclair: '?': cannot be simulated; use the letters A to Z"
    )


@pytest.mark.parametrize(
    ("command", "way"), [("enter", [1, 0]), ("pause", [-1, 0]), ("digits", [0, 1])]
)
def test_a_swipe_goes_its_way_and_comes_back(command, way):
    path = simulate(f"<{command}>", noise=0).path[:, 1:]
    furthest = path[np.linalg.norm(path, axis=1).argmax()]
    np.testing.assert_allclose([furthest, path[-1]], [np.multiply(way, 0.2), [0, 0]], atol=0.02)

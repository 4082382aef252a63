import numpy as np
import pytest

from sclair_edge import Recording, SclairError, read
from sclair_edge.system import atomic
from sclair_tf.simulation.writer import simulate


@pytest.mark.parametrize(
    ("time", "acc", "cause"),
    [
        ([0, 1], np.zeros((3, 3)), "shapes"),
        ([0, 1], [[0, 0, np.nan], [0, 0, 0]], "NaN"),
        ([1, 1], np.zeros((2, 3)), "does not always increase"),
    ],
)
def test_a_recording_checks_itself(time, acc, cause):
    with pytest.raises(SclairError, match=cause):
        Recording(time, acc, np.zeros((2, 3)))


def test_a_saved_recording_reads_back(tmp_path):
    written = simulate("K").recording
    written.save(tmp_path / "k.csv")
    back = read(tmp_path / "k.csv")
    for name in ("time", "acc", "gyro"):
        np.testing.assert_allclose(getattr(back, name), getattr(written, name), atol=1e-6)


def test_an_interrupted_write_keeps_the_old_file_and_leaves_nothing_else(tmp_path):
    path = tmp_path / "result.json"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic.replacing(path) as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_an_impossible_path_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(SclairError, match=r"out\.json: cannot be written"):
        atomic.write_json(tmp_path / "file" / "out.json", 1)

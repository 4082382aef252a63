import numpy as np
import pytest

from experiments.fluent.splicing import MANNERS, splice
from experiments.shipped import bodies
from experiments.shipped.sentences import SENTENCES
from sclair_edge import Recognizer
from sclair_edge.motion.resample import resample
from sclair_tf.simulation import crowd
from sclair_tf.simulation.writer import simulate


@pytest.mark.parametrize("manner", MANNERS)
def test_spliced_letters_lie_in_their_spans_with_the_manners_gaps(manner):
    signals = [resample(simulate(letter, rate=62).recording) for letter in "WESB"]
    _, recording, spans = splice(np.random.default_rng(0), "WE SB", signals, MANNERS[manner])
    assert Recognizer().spell([recording.between(*span) for span in spans]).text == "WESB"
    within, between, _ = spans[1:, 0] - spans[:-1, 1]
    for gap, (least, most) in zip((within, between), MANNERS[manner][:2], strict=True):
        assert least + 0.2 < gap < most + 0.85


def test_a_lowered_arm_points_that_much_lower():
    low = bodies.lowered(simulate("O", elevation=35).recording, 60).acc.mean(axis=0)
    assert np.degrees(np.arcsin(-low[0] / np.linalg.norm(low))) == pytest.approx(-25, abs=8)


def test_a_path_on_two_joints_is_still_its_letter():
    rng = np.random.default_rng(0)
    paths = [crowd.flowing(rng, [letter])[0] for letter in "SZWC"]
    takes = [bodies.on_two_joints(rng, path / path[:, 1].std()) for path in paths]
    assert Recognizer(axes="x,y,z").spell(takes).text == "SZWC"


def test_no_test_sentence_chose_a_setting():
    assert not set(SENTENCES["unseen"]) & set(SENTENCES["validation"])

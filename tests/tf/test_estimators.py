import numpy as np
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV, GroupKFold, cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline

from sclair_edge import SclairError, read
from sclair_tf import LetterClassifier, LetterEmbedding, letter_features, load


@pytest.fixture(scope="module")
def letters(own_folder):
    return load(own_folder)


@pytest.fixture(scope="module")
def arrays(letters):
    return [letters.signal(row) for row in range(len(letters))]


@pytest.mark.parametrize("feature_set", ["arm", "paper"])
def test_arrays_and_recordings_get_the_features_of_their_folder(
    own_folder, letters, arrays, feature_set
):
    recordings = [read(path) for path in sorted(own_folder.glob("*/*/*.csv"))]
    for given in (arrays, recordings):
        found = letter_features(given, feature_set)
        np.testing.assert_allclose(found, letters.features(feature_set), atol=1e-5)


@pytest.mark.parametrize(
    "estimator",
    [LetterClassifier(), make_pipeline(LetterEmbedding("tiny"), KNeighborsClassifier(1))],
)
def test_new_labels_are_learnt_for_writers_held_out(letters, arrays, estimator):
    names = np.array(letters.labels)[letters.y]
    scores = cross_val_score(estimator, arrays, names, groups=letters.writers, cv=GroupKFold(3))
    assert scores.min() > 0.9


def test_a_search_sets_parameters_on_clones(letters):
    recordings = [letters.recording(row) for row in range(len(letters))]
    search = GridSearchCV(LetterClassifier(), {"C": [1e-4, 10]}, scoring="neg_log_loss", cv=2)
    assert search.fit(recordings, letters.y).best_params_ == {"C": 10}
    with pytest.raises(NotFittedError):
        clone(search.best_estimator_).predict(recordings)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ([], "no letters"),
        (np.ones((80, 6)), r"letter 0: has shape \(6,\)"),
        ([np.ones((6, 80))], r"letter 0: has shape \(6, 80\)"),
        ([np.full((80, 6), np.nan)], "letter 0: holds NaN"),
        ([np.ones((80, 6))], "never moves"),
    ],
)
def test_what_is_no_list_of_letters_is_refused(given, words):
    with pytest.raises(SclairError, match=words):
        LetterEmbedding().transform(given)

"""How far apart a trained model sets different letters: the unit of a profile's distances."""

import keras
import numpy as np

from sclair_edge.motion.geometry import unit
from sclair_tf import keras_file
from sclair_tf.data import Letters

_SHARE = 0.85  # gives the unit in which the constants of `sclair_edge.profiles` were chosen
_MOST_WRITERS, _MOST_TAKES = 10, 400


def embedding_scale(model: keras.Model, features: str, letters: Letters) -> float | None:
    """From the cosine distance between a take and its writer's nearest take of another label.

    Those with the most labels are measured. None if nobody wrote two.
    """
    counts = {
        name: len(np.unique(letters.y[letters.writers == name])) for name in letters.writer_names
    }
    most = max(counts.values())
    if most < 2:
        return None
    writers = [name for name, count in counts.items() if count == most]
    nearest = []
    for writer in writers[:: -(-len(writers) // _MOST_WRITERS)]:
        own = letters.of_writers([writer])
        own = own[np.random.default_rng(0).permutation(len(own))[:_MOST_TAKES]]
        outputs = keras_file.predict(model, own.features(features))
        directions = unit(outputs.get("embedding", outputs["probabilities"]).astype(np.float64))
        distances = np.where(own.y[:, None] == own.y, 2, 1 - directions @ directions.T)
        nearest.append(distances.min(axis=1))
    return round(_SHARE * float(np.concatenate(nearest).mean()), 4)

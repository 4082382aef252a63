import subprocess
import sys

import keras
import numpy as np
import pytest
import tensorflow as tf

from sclair_tf import GradientReversal


@pytest.mark.parametrize(
    ("reverse", "weight"),
    [
        (lambda x: GradientReversal()(x), 1),
        (lambda x: GradientReversal(0.5)(x), 0.5),
        (lambda x: GradientReversal()(x, 0.25), 0.25),
        (lambda x: GradientReversal(0.5)(x, tf.constant(0.25)), 0.25),
    ],
)
def test_reversal_passes_values_and_turns_the_gradient(reverse, weight):
    x = tf.constant([1.0, -2.0, 3.0])
    with tf.GradientTape() as tape:
        tape.watch(x)
        passed = reverse(x)
        loss = tf.reduce_sum(passed**2)
    np.testing.assert_array_equal(passed, x)
    np.testing.assert_allclose(tape.gradient(loss, x), -weight * 2 * x)


def test_reversal_loads_in_a_fresh_process(tmp_path):
    x = keras.Input((1,))
    inner = keras.Sequential([keras.Input((1,)), GradientReversal(0.5)])
    keras.Model(x, GradientReversal()(inner(x), 3.0)).save(tmp_path / "m.keras")
    script = """
import sys, keras, tensorflow as tf
from sclair_tf import GradientReversal
model, x = keras.saving.load_model(sys.argv[1]), tf.Variable([[1.0]])
with tf.GradientTape() as tape:
    y = model(x)
print(tape.gradient(y, x).numpy().item())
"""
    printed = subprocess.check_output([sys.executable, "-c", script, tmp_path / "m.keras"])
    assert float(printed) == 1.5

"""The core's own exp, log and so on, against NumPy's in double precision."""

import numpy as np
import pytest

from sclair_edge.core import lib


@pytest.mark.parametrize(
    ("ours", "theirs", "values"),
    [
        (lib.sclair_exp, np.exp, np.linspace(-80, 80, 2001)),
        (lib.sclair_log, np.log, np.geomspace(1e-35, 1e35, 2001)),
        (lib.sclair_sin, np.sin, np.linspace(-20, 20, 2001)),
        (lib.sclair_acos, np.arccos, np.linspace(-1, 1, 2001)),
        (lib.sclair_asinh, np.arcsinh, np.linspace(-300, 300, 2001)),
        (lib.sclair_asinh, np.arcsinh, np.linspace(-1, 1, 2001)),
    ],
)
def test_it_is_about_as_exact_as_a_float(ours, theirs, values):
    values = values.astype(np.float32).astype(float)
    tolerance = 1e-4 if theirs is np.arccos else 3e-6  # its one use is a clue for the spotter
    np.testing.assert_allclose([*map(ours, values)], theirs(values), rtol=1e-5, atol=tolerance)


@pytest.mark.parametrize("value", [0, -1, 1e38, -1e38, np.inf, -np.inf])
def test_exp_and_log_stay_finite(value):
    assert np.isfinite([lib.sclair_exp(value), lib.sclair_log(value)]).all()

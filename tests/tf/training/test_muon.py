import keras
import numpy as np

from sclair_tf.training.muon import ConvolutionMuon, orthogonalised


def test_singular_values_come_near_one_and_their_vectors_stay():
    rng = np.random.default_rng(0)
    left, _, right = np.linalg.svd(rng.standard_normal((40, 8)), full_matrices=False)
    matrix = (left * np.geomspace(1, 0.02, 8) @ right).astype(np.float32)
    inner = left.T @ np.asarray(orthogonalised(matrix)) @ right.T
    np.testing.assert_allclose(inner, np.diag(np.diag(inner)), atol=1e-3)
    np.testing.assert_allclose(np.diag(inner), 1, atol=0.35)


def test_kernels_step_along_the_polar_factor_and_the_rest_as_in_adamw():
    rng = np.random.default_rng(0)
    gradients = [rng.standard_normal(shape).astype(np.float32) for shape in ((1, 3, 8, 4), (5, 2))]
    gradients[0] *= np.array([1, 0.3, 0.1, 0.03], np.float32)

    def stepped(optimizer):
        variables = [keras.Variable(np.zeros_like(gradient)) for gradient in gradients]
        optimizer.apply(gradients, variables)
        return [variable.numpy() for variable in variables]

    kernel, dense = stepped(ConvolutionMuon(0.01))
    np.testing.assert_array_equal(dense, stepped(keras.optimizers.AdamW(0.01))[1])
    left, _, right = np.linalg.svd(gradients[0].reshape(24, 4), full_matrices=False)
    assert np.corrcoef(kernel.ravel(), -(left @ right).ravel())[0, 1] > 0.95

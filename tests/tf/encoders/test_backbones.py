import json
from pathlib import Path

import keras
import numpy as np
import pytest
from huggingface_hub.errors import LocalEntryNotFoundError
from safetensors.numpy import save_file
from scipy.signal import correlate

from experiments.imair import torch_reference
from sclair_edge import SclairError
from sclair_tf.encoders import _hub, backbones, imair, torch_weights
from sclair_tf.training.picture_settings import PAPER_BACKBONES, WITH_IMAGENET, torch_source
from sclair_tf.training.recipe import Recipe

# Trainable parameters at 224 pixels and 1000 classes, as torchvision lists them.
PUBLISHED = {
    "resnet18": 11_689_512,
    "resnet34": 21_797_672,
    "resnet50": 25_557_032,
    "resnet101": 44_549_160,
    "resnet152": 60_192_808,
    "vgg11": 132_863_336,
    "vgg11-bn": 132_868_840,
    "vgg13": 133_047_848,
    "vgg13-bn": 133_053_736,
    "vgg16": 138_357_544,
    "vgg16-bn": 138_365_992,
    "vgg19": 143_667_240,
    "vgg19-bn": 143_678_248,
    "densenet121": 7_978_856,
    "densenet161": 28_681_000,
    "densenet169": 14_149_480,
    "densenet201": 20_013_928,
    "alexnet": 61_100_840,
    "googlenet": 6_624_904,
}


def each_backbone(*light):
    marks = {name: () if name in light else pytest.mark.heavy for name in PAPER_BACKBONES}
    return pytest.mark.parametrize("name", [pytest.param(n, marks=m) for n, m in marks.items()])


def test_table_1_is_complete():
    assert list(PUBLISHED) == list(PAPER_BACKBONES) and len(PUBLISHED) == 19


@each_backbone("resnet18", "vgg11", "vgg16-bn", "alexnet", "googlenet")
def test_parameter_count(name):
    with keras.StatelessScope(initialize_variables=False):
        model = imair.sensor_classifier(name, 224, 1000)
    counted = model.trainable_weights
    if name in ("resnet50", "resnet101", "resnet152"):
        # Keras gives their convolutions a bias, which the batch normalisation cancels.
        counted = [weight for weight in counted if not weight.path.endswith("_conv/bias")]
    assert sum(np.prod(weight.shape) for weight in counted) == PUBLISHED[name]


@each_backbone("resnet18")
def test_a_training_step_reaches_the_first_layer(name):
    size = 63 if name == "alexnet" else 32
    keras.utils.set_random_seed(0)
    model = imair.sensor_classifier(name, size, 26)
    model.compile(keras.optimizers.SGD(0.01), "sparse_categorical_crossentropy", run_eagerly=True)
    before = model.trainable_weights[0].numpy()
    images = np.random.default_rng(0).uniform(-1, 1, (4, size, size, 3))
    assert np.isfinite(model.train_on_batch(images, np.arange(4)))
    after = model.trainable_weights[0].numpy()
    assert np.isfinite(after).all() and (after != before).any()


def assert_starts_from(name, weights, donor):
    start = backbones.starting_weights(name, 32, weights)
    trunk = imair.sensor_classifier(name, 32, 3, weights, start).get_layer(name)
    images = np.random.default_rng(0).normal(size=(2, 32, 32, 3)).astype(np.float32)
    assert np.any(donor(images))
    np.testing.assert_allclose(trunk(images), donor(images), rtol=1e-5, atol=1e-7)


@pytest.mark.parametrize("name", ["smallnet", pytest.param("resnet18", marks=pytest.mark.heavy)])
def test_weights_from_a_file(name, tmp_path):
    donor = backbones.trunk(name, 32)
    donor.save_weights(tmp_path / "a.weights.h5")
    assert_starts_from(name, str(tmp_path / "a.weights.h5"), donor)


def test_imagenet_weights(tmp_path, monkeypatch):
    donor = keras.applications.VGG16(include_top=False, weights=None, input_shape=(32, 32, 3))
    donor.save_weights(tmp_path / "a.weights.h5")
    fetched = []

    def get_file(name, *_, **__):
        fetched.append(name)
        return str(tmp_path / "a.weights.h5")

    monkeypatch.setattr("keras.src.utils.file_utils.get_file", get_file)
    assert_starts_from("vgg16", "imagenet", donor)
    assert len(fetched) == 1 and "notop" in fetched[0]


def test_every_backbone_said_to_have_imagenet_weights_has_a_source():
    from_timm = {name for name in PAPER_BACKBONES if torch_source(name, "imagenet")}
    assert set(WITH_IMAGENET) == set(backbones._APPLICATIONS) | from_timm
    with pytest.raises(SclairError, match="alexnet: has no ImageNet weights"):
        Recipe.of("alexnet", shape={"weights": "imagenet"})


@pytest.mark.parametrize(
    ("name", "weights"),
    [
        ("resnet18", "imagenet"),
        pytest.param("resnet50", "hf:timm/resnet50.a1_in1k", marks=pytest.mark.heavy),
    ],
)
def test_features_from_hugging_face_are_pytorchs(name, weights):
    try:
        _hub.download(torch_reference.REPOSITORIES[name])
    except LocalEntryNotFoundError:
        pytest.skip("needs timm's weights, and huggingface.co cannot be reached")
    start = backbones.starting_weights(name, torch_reference.SIZE, weights)
    model = imair.sensor_classifier(name, torch_reference.SIZE, 3, weights, start)
    features = keras.Model(model.input, model.layers[-3].input)(torch_reference.image())
    stored = Path(torch_reference.__file__).parents[1] / "results" / "resnet_reference.json"
    np.testing.assert_allclose(features[0], json.loads(stored.read_text())[name], atol=1e-4)


def test_a_safetensors_file_is_read_in_pytorchs_layout_and_order(tmp_path):
    rng, file = np.random.default_rng(0), str(tmp_path / "alexnet.safetensors")
    shapes = {0: (64, 3, 11, 11), 3: (192, 64, 5, 5), 6: (384, 192, 3, 3)}
    shapes |= {8: (256, 384, 3, 3), 10: (256, 256, 3, 3)}
    tensors = {"classifier.1.weight": np.zeros((2, 2), np.float32)}
    for number, shape in shapes.items():
        tensors[f"features.{number}.weight"] = rng.standard_normal(shape, np.float32)
        tensors[f"features.{number}.bias"] = np.full(shape[0], number, np.float32)
    save_file(tensors, file)
    start = backbones.starting_weights("alexnet", 63, file)
    assert [bias[0] for bias in start[1::2]] == list(shapes)
    patch = rng.normal(size=(3, 11, 11))
    ours = keras.ops.conv(patch.transpose(1, 2, 0)[None].astype("float32"), start[0])
    expected = correlate(patch, tensors["features.0.weight"][7], "valid").item()
    assert float(ours[0, 0, 0, 7]) == pytest.approx(expected, abs=1e-3)
    with pytest.raises(SclairError, match=r"no weights of vgg11 \(5 layers of Conv2D, not 8\)"):
        backbones.starting_weights("vgg11", 32, file)
    Path(file).write_bytes(Path(file).read_bytes()[:999])
    with pytest.raises(SclairError, match="safetensors: cannot be read"):
        backbones.starting_weights("alexnet", 63, file)


def densenet161_modules():
    """timm's names in the order of the forward pass, with the shape of each one's weight."""
    yield from {"conv0": (96, 3, 7, 7), "norm0": (96,)}.items()
    width = 96
    for block, count in enumerate((6, 12, 36, 24), start=1):
        for layer in range(1, count + 1):
            parts = {"norm1": (width,), "conv1": (192, width, 1, 1)}
            parts |= {"norm2": (192,), "conv2": (48, 192, 3, 3)}
            yield from ((f"denseblock{block}.denselayer{layer}.{k}", v) for k, v in parts.items())
            width += 48
        if block < 4:
            yield f"transition{block}.norm", (width,)
            yield f"transition{block}.conv", (width // 2, width, 1, 1)
            width //= 2
    yield "norm5", (width,)


@pytest.mark.heavy
def test_a_densenets_tensors_reach_the_layers_in_the_order_of_the_forward_pass():
    tensors = {"classifier.weight": np.zeros((2, 2), np.float32)}
    for number, (module, shape) in enumerate(modules := list(densenet161_modules())):
        others = ("bias", "running_mean", "running_var") if len(shape) == 1 else ()
        for part in ("weight", *others):
            tensors[f"features.{module}.{part}"] = np.full(shape, number, np.float32)
    network = backbones.trunk("densenet161", 32, "imagenet")
    torch_weights.assign(network, dict(sorted(tensors.items())))
    found = [layer.get_weights()[0].flat[0] for layer in network.layers if layer.weights]
    assert found == list(range(len(modules)))


def test_new_recipes_scale_by_channel_and_stored_ones_by_sensor():
    new, old = Recipe.of("smallnet"), Recipe.of("smallnet", shape={"scaling": "sensor"})
    assert old.shape == {"encoding": "gadf", "image_size": 155, "weights": "none"}
    read_back = [Recipe(**recipe.settings()).features for recipe in (new, old)]
    assert read_back == ["gadf-155-channel", "gadf-155"]


def test_images_are_normalised_as_the_weights_expect():
    image = np.random.default_rng(0).uniform(size=(1, 2, 2, 3)).astype(np.float32)
    # Caffe's order is BGR; which axis of a sensor counts as blue is arbitrary.
    caffe = keras.applications.resnet.preprocess_input(255 * image[..., ::-1])
    torch = keras.applications.densenet.preprocess_input(255 * image)
    for name, expected in (("resnet50", caffe), ("densenet121", torch)):
        ours = backbones.normalisation(name, "imagenet")(image)
        np.testing.assert_allclose(ours, expected, atol=1e-4)


def test_wrong_weights_are_refused(tmp_path):
    other = keras.Sequential([keras.Input((4,)), keras.layers.Dense(2)])
    other.save_weights(tmp_path / "other.weights.h5")
    (tmp_path / "text.h5").write_text("no weights")
    for file in ("other.weights.h5", "text.h5"):
        with pytest.raises(SclairError, match=f"{file}: holds no weights of smallnet"):
            backbones.starting_weights("smallnet", 32, str(tmp_path / file))

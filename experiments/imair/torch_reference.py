"""ResNet features by PyTorch, for the tests of our loader. Shares no code with it.

Run as a file, in an environment of its own with torch, safetensors and huggingface_hub:
    python experiments/imair/torch_reference.py > experiments/results/resnet_reference.json
"""

import json
from typing import Any

import numpy as np

REPOSITORIES = {"resnet18": "timm/resnet18.a1_in1k", "resnet50": "timm/resnet50.a1_in1k"}
_REVISIONS = {
    "timm/resnet18.a1_in1k": "491b427b45c94c7fb0e78b5474cc919aff584bbf",
    "timm/resnet50.a1_in1k": "767268603ca0cb0bfe326fa87277f19c419566ef",
}
SIZE = 72  # halves to even and to odd sizes, which are padded differently


def image() -> np.ndarray:
    """(1, SIZE, SIZE, 3) from 0 to 1: waves that differ in each direction and channel."""
    row, column, channel = np.indices((SIZE, SIZE, 3))
    waves = np.sin(row * (channel + 1) / 5 + column**2 / 150)
    return (0.5 + 0.5 * waves)[None].astype(np.float32)


def pooled_features(repository: str) -> list[float]:
    import torch
    from huggingface_hub import hf_hub_download
    from safetensors.torch import load_file
    from torch.nn import functional

    revision = _REVISIONS.get(repository)
    state = load_file(hf_hub_download(repository, "model.safetensors", revision=revision))

    def unit(x: Any, conv: str, norm: str, stride: int = 1) -> Any:
        kernel = state[f"{conv}.weight"]
        x = functional.conv2d(x, kernel, stride=stride, padding=kernel.shape[-1] // 2)
        parts = ("running_mean", "running_var", "weight", "bias")
        return functional.batch_norm(x, *(state[f"{norm}.{part}"] for part in parts))

    x = (torch.tensor(image()) - torch.tensor([0.485, 0.456, 0.406])) / torch.tensor(
        [0.229, 0.224, 0.225]
    )
    x = functional.max_pool2d(unit(x.permute(0, 3, 1, 2), "conv1", "bn1", 2).relu(), 3, 2, 1)
    depth, strided = (3, 2) if "layer1.0.conv3.weight" in state else (2, 1)
    for block in sorted({".".join(key.split(".")[:2]) for key in state if key[:5] == "layer"}):
        stride, y = 2 if block in ("layer2.0", "layer3.0", "layer4.0") else 1, x
        for n in range(1, depth + 1):
            y = unit(y, f"{block}.conv{n}", f"{block}.bn{n}", stride if n == strided else 1)
            y = y.relu() if n < depth else y
        if f"{block}.downsample.0.weight" in state:
            x = unit(x, f"{block}.downsample.0", f"{block}.downsample.1", stride)
        x = (x + y).relu()
    return [round(value, 5) for value in x.mean((0, 2, 3)).tolist()]


if __name__ == "__main__":
    print(json.dumps({name: pooled_features(where) for name, where in REPOSITORIES.items()}))

"""Weights from Hugging Face, each held to one revision and its SHA-256."""

import json
import sys
from pathlib import Path
from typing import NamedTuple

from sclair_edge import SclairError
from sclair_edge.system import atomic
from sclair_tf.data.sources import cache_folder, sha256

_FILE = "model.safetensors"


class _Pin(NamedTuple):
    revision: str
    sha256: str


# Those that the results and the tests used. Any other is pinned when it is first fetched.
_PINS = {
    "timm/resnet18.a1_in1k": _Pin(
        "491b427b45c94c7fb0e78b5474cc919aff584bbf",
        "80c49dee3da4822c009c5a7fe591e9223c5a2cfcf95a4067ca4dfb5a7b89c612",
    ),
    "timm/resnet50.a1_in1k": _Pin(
        "767268603ca0cb0bfe326fa87277f19c419566ef",
        "773525d5821de224f8f30c33377b7a795d7863e08522698200d3217d3f2a41bb",
    ),
}


def download(name: str) -> Path:
    """The checked weights of "OWNER/NAME" or "OWNER/NAME@REVISION"."""
    from huggingface_hub import hf_hub_download

    pin = _PINS.get(name) or _remembered(name)
    path = Path(hf_hub_download(name.partition("@")[0], _FILE, revision=pin.revision))
    if sha256(path) != pin.sha256:
        raise SclairError(
            f"{path.resolve()}: has the wrong SHA-256 for {name}; delete it and retry"
        )
    return path


def _remembered(name: str) -> _Pin:
    """So that the cells of a table start from the same weights, though the repository moves on."""
    record = cache_folder() / "weights" / f"{name.replace('/', '--')}.json"
    if not record.exists():
        pin = _published(name)
        atomic.write_json(record, pin._asdict())
        print(f"{name}: pinned to revision {pin.revision} in {record}", file=sys.stderr)
    try:
        return _Pin(**json.loads(record.read_bytes()))
    except (ValueError, TypeError) as error:
        raise SclairError(f"{record}: is damaged; delete it to pin {name} anew") from error


def _published(name: str) -> _Pin:
    from huggingface_hub import get_hf_file_metadata, hf_hub_url

    repository, _, revision = name.partition("@")
    found = get_hf_file_metadata(hf_hub_url(repository, _FILE, revision=revision or None))
    # A large file's ETag is its SHA-256.
    if not found.commit_hash or not found.etag or len(found.etag) != 64:
        raise SclairError(f"{name}: publishes no SHA-256 of {_FILE}; download it and give its path")
    return _Pin(found.commit_hash, found.etag)

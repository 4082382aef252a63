import hashlib
from types import SimpleNamespace

import pytest

from sclair_edge import SclairError
from sclair_tf.encoders import _hub


@pytest.fixture
def hub(monkeypatch, tmp_path):
    """Stands in for Hugging Face: the content of each revision, of which the last is current."""
    revisions = {"first": b"old"}

    def metadata(url):
        revision = url.split("/")[-2].replace("main", list(revisions)[-1])
        digest = hashlib.sha256(revisions[revision]).hexdigest()
        return SimpleNamespace(commit_hash=revision, etag=digest)

    def download(repository, name, revision):
        (tmp_path / name).write_bytes(revisions[revision])
        return tmp_path / name

    monkeypatch.setenv("SCLAIR_CACHE", str(tmp_path))
    monkeypatch.setattr("huggingface_hub.get_hf_file_metadata", metadata)
    monkeypatch.setattr("huggingface_hub.hf_hub_download", download)
    return revisions


def test_weights_stay_at_the_revision_first_fetched(hub):
    assert _hub.download("a/b").read_bytes() == b"old"
    hub["second"] = b"new"
    assert _hub.download("a/b").read_bytes() == b"old"
    assert _hub.download("a/b@second").read_bytes() == b"new"


def test_other_bytes_than_the_pinned_ones_are_refused(hub):
    hub[_hub._PINS["timm/resnet18.a1_in1k"].revision] = b"other"
    with pytest.raises(SclairError, match="wrong SHA-256 for timm/resnet18"):
        _hub.download("timm/resnet18.a1_in1k")

import gzip

import pytest

from sclair_edge import SclairError
from sclair_tf.web import build
from sclair_tf.web.site import site_files, write_site


def test_the_committed_webassembly_is_of_todays_sources():
    digest = build.digest_of(build.sources_of(build.web_setup()))
    assert build.WASM.read_bytes().endswith(digest), "core.wasm is stale; run 'make web'"


def test_the_whole_site_is_at_most_5_mb_compressed():
    assert sum(len(gzip.compress(own, 1)) for own in site_files().values()) <= 5e6


def test_an_export_replaces_an_earlier_one_but_nobodys_own_page(tmp_path):
    assert write_site(tmp_path / "site") == write_site(tmp_path / "site")
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(SclairError, match=r"has its own index\.html"):
        write_site(tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["index.html", "site"]

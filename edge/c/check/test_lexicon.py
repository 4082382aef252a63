"""libFuzzer on the core's loaders. SCLAIR_FUZZ_RUNS asks for a longer run."""

import os
import shutil
import subprocess
from string import ascii_uppercase

import pytest

from sclair_edge.text.lexicon import Trie
from sclair_tf.firmware.bundle import library_folder

WORDS = ["A", "AT", "CAT", "CAT'S", "CATS", "COAT", "ÉTÉ", "SO", "SEA COAST", "TO", "TOO"]
# Otherwise the clock and the addresses in comparisons steer the run, whatever its seed.
REPEATABLE = ["-reload=0", "-use_cmp=0"]


def rows(*numbers):
    return b"".join(number.to_bytes(3, "little") for number in numbers)


@pytest.mark.skipif(not shutil.which("clang"), reason="needs clang and its runtime")
def test_no_file_crashes_the_loader_or_the_decoder(tmp_path):
    trie = Trie(((word, at + 1) for at, word in enumerate(WORDS)), ascii_uppercase)
    a, _, cat = trie.ends[:3].tolist()
    contexts = rows(0xFFFFFF, 0, 0) + b"\2" + rows(0, a, 1) + b"\xfe"
    ngrams = contexts, rows(a) + b"\5" + rows(cat) + b"\1"
    (corpus := tmp_path / "corpus").mkdir()
    (corpus / "list").write_bytes(trie.lexicon("list", 4).content)
    (corpus / "ngrams").write_bytes(trie.lexicon("ngrams", 0, ngrams).content)
    subprocess.run(["make", "--silent", tmp_path / "fuzz"], cwd=library_folder(), check=True)
    asked = os.environ.get("SCLAIR_FUZZ_RUNS")
    runs, how = (asked, []) if asked else ("4000", REPEATABLE)
    command = [tmp_path / "fuzz", corpus, "-seed=1", f"-runs={runs}", "-timeout=20", *how]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0 and f"Done {runs} runs" in done.stderr, done.stderr[-3000:]

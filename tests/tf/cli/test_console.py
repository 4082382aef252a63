import io
import sys

import pytest

from sclair_tf.cli import main
from sclair_tf.simulation.writer import simulate


@pytest.mark.parametrize(("encoding", "word"), [("cp1252", "CAFÉ"), ("ascii", "CAFE")])
def test_output_survives_a_narrow_encoding(encoding, word, tmp_path, monkeypatch):
    take, words = tmp_path / "写.csv", tmp_path / "words.txt"
    simulate("CAFE").recording.save(take)
    words.write_text("café\n", encoding="utf-8")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    assert main(["inspect", str(take)]) == 0
    assert main(["recognize", str(take), "--plot", "--lexicon", str(words)]) == 0
    sys.stdout.seek(0)
    out = sys.stdout.read()
    assert "peak |w|" in out and "##" in out and f"\n{word}\n" in out
    assert out.count("\\u") == out.count("\\u5199") > 0

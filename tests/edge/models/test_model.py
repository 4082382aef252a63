import pytest
from hypothesis import given
from hypothesis import strategies as st

from sclair_edge import SclairError
from sclair_edge.models import model
from sclair_edge.models.description import ModelInfo
from sclair_edge.models.model import Model, shipped
from sclair_edge.models.tflite_file import read_info

CONTENT = shipped().read_bytes()


def test_a_format_1_description_still_reads():
    stored = b'{"format":1,"labels":["A","tick"],"features":"arm","writers":["w"],"recipe":{}}'
    assert ModelInfo.from_json(stored, "m") == ModelInfo(("A", "tick"), "arm", ("w",))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is no TFLite model"),
        (b"time,ax,ay,az,gx,gy,gz\n", "is no TFLite model"),
        (CONTENT[: len(CONTENT) // 2], "cut off or damaged"),
        (CONTENT.replace(b"sclair", b"others"), "does not name its labels"),
        (CONTENT.replace(b'"format":1', b'"format":9'), "newer sclair"),
        (CONTENT.replace(b'"labels"', b'"lapels"'), "description is damaged"),
    ],
    ids=["empty", "text", "half", "foreign", "newer", "damaged"],
)
def test_a_file_that_is_not_our_model_is_named(tmp_path, content, cause):
    (tmp_path / "m.tflite").write_bytes(content)
    with pytest.raises(SclairError, match=rf"m\.tflite: .*{cause}"):
        Model(tmp_path / "m.tflite")


@given(st.integers(0, len(CONTENT) - 8))
def test_a_model_cut_anywhere_is_refused(length):
    with pytest.raises(SclairError):
        Model(CONTENT[:length])


@given(st.binary(min_size=4, max_size=4), st.binary(max_size=200))
def test_arbitrary_bytes_behind_the_identifier_are_refused(root, rest):
    with pytest.raises(SclairError):
        read_info(root + b"TFL3" + rest, "m")


def test_a_shipped_model_opens_by_name_unless_a_file_has_that_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert Model("tiny").content == shipped("letters-tiny.tflite").read_bytes()
    (tmp_path / "tiny").write_bytes(CONTENT)
    assert Model("tiny").content == CONTENT


def test_a_runtime_built_for_another_numpy_is_named_or_passed_over(tmp_path, monkeypatch):
    (tmp_path / "stale_runtime.py").write_text("def Interpreter(**_): raise SystemError")
    monkeypatch.syspath_prepend(tmp_path)
    working = model._RUNTIMES
    monkeypatch.setattr(model, "_RUNTIMES", ("absent_runtime", "stale_runtime"))
    with pytest.raises(SclairError, match=r"^stale_runtime does not work .* 'numpy<2'$"):
        Model()
    monkeypatch.setattr(model, "_RUNTIMES", ("stale_runtime", *working))
    assert len(Model().info.labels) == 26

"""Finding our description inside a .tflite file, which the interpreters do not expose."""

import struct

from sclair_edge.errors import SclairError
from sclair_edge.models.description import ModelInfo

METADATA_NAME = "sclair"
# Field numbers in TFLite's FlatBuffers schema.
_MODEL_BUFFERS, _MODEL_METADATA = 4, 6
_METADATA_NAME, _METADATA_BUFFER = 0, 1
_BUFFER_DATA = 0


def _number(content: bytes, at: int, kind: str = "<I") -> int:
    return int(struct.unpack_from(kind, content, at)[0])


def _field(content: bytes, table: int, field: int) -> int | None:
    layout = table - _number(content, table, "<i")
    slot = 4 + 2 * field
    offset = slot < _number(content, layout, "<H") and _number(content, layout + slot, "<H")
    return table + offset if offset else None


def _vector(content: bytes, table: int, field: int) -> tuple[int, int]:
    """Where its items start, and how many there are."""
    at = _field(content, table, field)
    if at is None:
        return 0, 0
    at += _number(content, at)
    return at + 4, _number(content, at)


def _bytes(content: bytes, table: int, field: int) -> bytes:
    start, count = _vector(content, table, field)
    return content[start : start + count]


def _tables(content: bytes, table: int, field: int) -> list[int]:
    start, count = _vector(content, table, field)
    return [at + _number(content, at) for at in range(start, start + 4 * count, 4)]


def read_info(content: bytes, source: str) -> ModelInfo:
    if content[4:8] != b"TFL3":
        raise SclairError(f"{source}: is no TFLite model; give a file made by 'sclair export'")
    try:
        model = _number(content, 0)
        for entry in _tables(content, model, _MODEL_METADATA):
            at = _field(content, entry, _METADATA_BUFFER)
            if at and _bytes(content, entry, _METADATA_NAME) == METADATA_NAME.encode():
                buffer = _tables(content, model, _MODEL_BUFFERS)[_number(content, at)]
                return ModelInfo.from_json(_bytes(content, buffer, _BUFFER_DATA), source)
    except (struct.error, IndexError) as error:
        raise SclairError(f"{source}: is cut off or damaged; copy it again") from error
    raise SclairError(f"{source}: does not name its labels and features; use 'sclair export'")

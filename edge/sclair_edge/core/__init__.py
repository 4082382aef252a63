"""The cffi bindings of the compiled C core in edge/c. The types come from its headers."""

from pathlib import Path
from typing import Any

import numpy as np

try:
    from sclair_edge.core._declarations import ffi as _ffi

    ffi: Any = _ffi
    lib: Any = ffi.dlopen(str(next(Path(__file__).parent.glob("_library.*"))))
except (ImportError, OSError, StopIteration) as error:
    raise ImportError("sclair's core is not built; run 'pip install -e .' in the clone") from error


class Native:
    """Builds a C struct from a dict. Text, lists and dicts become pointers that it keeps alive."""

    def __init__(self, kind: str, fields: dict[str, Any]) -> None:
        self._kept: list[Any] = []
        self.pointer = self._value(ffi.typeof(f"{kind} *"), fields)

    def _value(self, kind: Any, value: Any) -> Any:
        if kind.kind == "struct":
            types = dict(kind.fields)
            return {name: self._value(types[name].type, own) for name, own in value.items()}
        if isinstance(value, ffi.CData) or kind.kind not in ("pointer", "array"):
            self._kept += [value] * isinstance(value, ffi.CData)
            return value
        if isinstance(value, str):
            items: Any = value.encode(errors="replace")
        elif isinstance(value, np.ndarray):
            items = value.ravel().tolist()
        else:
            many = [value] if isinstance(value, dict) else value
            items = [self._value(kind.item, one) for one in many]
        if kind.kind == "pointer":
            self._kept.append(items := ffi.new(ffi.getctype(kind.item, "[]"), items))
        return items


def floats(array: np.ndarray, row: str = "") -> Any:
    """A contiguous float32 array as C takes it. row: the shape of a row, as in "[6]"."""
    return ffi.from_buffer(f"float[]{row}", array)


def array_of(pointer: Any, count: int) -> np.ndarray:
    """A copy of `count` C floats; empty for NULL."""
    return np.frombuffer(bytearray(ffi.buffer(pointer, 4 * count) if pointer else b""), np.float32)


def cut_of(samples: np.ndarray) -> Any:
    """Contiguous float32 (n, 6) samples in our axes as a `sclair_cut`. They must outlive it."""
    fields = floats(samples, "[6]"), max(len(samples), 1), 0, len(samples), [[0, 1, 2]]
    return ffi.new("sclair_cut *", fields)


class Callbacks:
    """Makes C callbacks. An exception cannot pass through C, so `check` raises it later."""

    def __init__(self) -> None:
        self.error: BaseException | None = None

    def of(self, kind: str, field: str, function: Any) -> Any:
        def note(_: object, error: BaseException, __: object) -> None:
            self.error = self.error or error

        return ffi.callback(dict(ffi.typeof(kind).fields)[field].type, function, onerror=note)

    def check(self) -> None:
        error, self.error = self.error, None
        if error:
            raise error

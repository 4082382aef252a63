"""Python values as C source."""

import string
import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np

NOTICE = "/* Written by `sclair export --firmware`, which replaces this file each time. */\n"
# Without "?", which could start a trigraph.
_PLAIN = frozenset((string.ascii_letters + string.digits + " ,.+-_").encode())


class Code(str):
    """C that stands as it is, where other text would be a string."""


def literal(value: Any) -> str:
    """Floats become float32, and sequences become initialisers."""
    if isinstance(value, str):
        # An octal escape ends after three digits; a hexadecimal one would swallow what follows.
        encoded = value.encode(errors="backslashreplace")
        return '"' + "".join(chr(b) if b in _PLAIN else f"\\{b:03o}" for b in encoded) + '"'
    if isinstance(value, tuple | list) or np.ndim(value):
        return "{" + ", ".join(map(literal, value)) + "}"
    if np.asarray(value).dtype.kind == "f":
        return str(np.float32(value)) + "f"
    return str(int(value))


def byte_rows(content: bytes) -> str:
    rows = (content[at : at + 16] for at in range(0, len(content), 16))
    return "".join("    " + " ".join(f"0x{byte:02x}," for byte in row) + "\n" for row in rows)


def wrapped(numbers: str, newline: str = "\n") -> str:
    """For text without string literals, which must not be broken."""
    return newline.join(
        textwrap.wrap(numbers, 96, subsequent_indent="    ", break_on_hyphens=False)
    )


def defines(values: Mapping[str, Any]) -> str:
    lines = []
    for name, value in values.items():
        text = literal(value)
        line = f"#define SCLAIR_{name} " + (f"({text})" if text.startswith("-") else text)
        lines.append(line if isinstance(value, str) else wrapped(line, " \\\n"))
    return "\n".join(lines) + "\n"


def header(name: str, body: str) -> str:
    guard = name.upper().replace(".", "_")
    return f"{NOTICE}#ifndef {guard}\n#define {guard}\n\n{body}\n#endif\n"


def initialiser(kind: Any, value: Any, indent: str = "") -> str:
    """What `Native` takes for a C type, as C. Pointers get compound literals of their own."""
    if isinstance(value, Code):
        return value
    if kind.kind == "struct":
        types, inner = dict(kind.fields), f"{indent}    "
        rows = (
            f"{inner}.{name} = {initialiser(types[name].type, own, inner)},\n"
            for name, own in value.items()
        )
        return f"{{\n{''.join(rows)}{indent}}}"
    if kind.kind not in ("pointer", "array") or isinstance(value, str):
        return literal(float(value) if kind.cname == "float" else value)
    many = [value] if isinstance(value, dict) else value
    items = [initialiser(kind.item, one, indent) for one in getattr(many, "flat", many)]
    lines = (", ".join(items[at : at + 8]) for at in range(0, len(items), 8))
    listed = "{" + f",\n{indent}    ".join(lines) + "}" if items else "{0}"
    name = kind.item.cname.replace("char *", "char *const")
    return listed if kind.kind == "array" else f"(const {name}[]){listed}"

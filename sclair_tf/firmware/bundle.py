"""Gathering the C library, a model and a profile into a folder."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from sclair_edge import Profile, SclairError
from sclair_edge.models.description import ModelInfo
from sclair_edge.models.model import Model
from sclair_edge.motion.axes import OUR_AXES, axes_name, parse_axes
from sclair_edge.profiles.classifier import Personal
from sclair_edge.system import atomic
from sclair_tf.firmware import c_text, micro
from sclair_tf.firmware.constants import constants_header
from sclair_tf.firmware.graph import Graph

# Optimised kernels, such as CMSIS-NN's, take scratch memory that the measured ones do not.
ARENA_HEADROOM = 4096
_COPIED = ("sclair*.[ch]", "sclair*.cpp", "README.md", "examples/*/*.ino")
_IRREGULAR_METHODS = {"BATCH_MATMUL": "BatchMatMul", "CUMSUM": "CumSum", "PADV2": "PadV2"}

_DECLARATIONS = """
#ifdef __cplusplus
extern "C" {
#endif

extern const unsigned char sclair_model[SCLAIR_MODEL_BYTES];
extern const char *const sclair_labels[SCLAIR_LABELS]; /* the model's, then the profile's own */

#if SCLAIR_ENROLLED
typedef struct {
    int label;
    float bias, reach;
    float weights[SCLAIR_EMBEDDING_SIZE], centre[SCLAIR_EMBEDDING_SIZE];
} sclair_enrolled;
extern const sclair_enrolled sclair_profile[SCLAIR_ENROLLED];
#endif

#ifdef __cplusplus
}
#endif
"""
_PREAMBLE = """#include "sclair_model.h"

#ifdef __GNUC__
#define ALIGNED __attribute__((aligned(16)))
#else
#define ALIGNED _Alignas(16)
#endif
"""


@dataclass(frozen=True)
class Bundle:
    """files: by relative path. arena: bytes without headroom, measured or else estimated."""

    files: dict[str, bytes]
    graph: Graph
    axes: str
    arena: int
    measured: bool

    def write(self, folder: Path) -> None:
        check_folder(folder)
        for name, content in self.files.items():
            atomic.write_bytes(folder / name, content)


def library_folder() -> Path:
    """Inside the package once installed, and edge/c in a checkout."""
    package = Path(__file__).resolve().parent
    return package / "c" if (package / "c").is_dir() else package.parents[1] / "edge" / "c"


def check_folder(folder: Path) -> None:
    """A bundle has a README.md, which must not replace somebody's own."""
    if folder.exists() and not folder.is_dir():
        raise SclairError(f"{folder}: is a file; give --firmware a folder")
    if (folder / "README.md").exists() and not (folder / "sclair_model.h").exists():
        raise SclairError(f"{folder}: has a README.md of its own; give --firmware a new folder")


def check_features(info: ModelInfo, source: object) -> None:
    if info.features != "arm":
        raise SclairError(
            f"{source}: reads {info.features} features, and the firmware computes only arm "
            "features; train with the default encoder, compact"
        )


def bundle_of(
    model: Model, source: object, axes: str | None = None, profile: Profile | None = None
) -> Bundle:
    """`source` names the model in errors. Without `axes`, the profile's apply."""
    check_features(model.info, source)
    if any(tensor["dtype"] != np.int8 for tensor in (model.input, *model.outputs.values())):
        raise SclairError(
            f"{source}: is not int8, which the firmware needs; export it with --precision int8"
        )
    personal = None
    if profile:
        profile.check_model(model)
        personal = Personal.fit(model.info.labels, profile)
    usual = profile.axes if profile else model.info.axes or OUR_AXES
    turn = parse_axes(usual if axes is None else axes)
    axes = axes_name(turn)
    graph, measured = Graph(model.content), micro.is_installed()
    arena = _measured_arena(model, graph, source) if measured else graph.estimated_arena
    generated = {
        "sclair_model.h": _model_header(model, graph, personal, axes, arena, measured),
        "sclair_model.c": _model_source(model, personal),
        "sclair_constants.h": constants_header(),
    }
    files = {name: text.encode() for name, text in generated.items()}
    library = library_folder()
    for path in (path for pattern in _COPIED for path in sorted(library.glob(pattern))):
        files.setdefault(path.relative_to(library).as_posix(), path.read_bytes())
    return Bundle(files, graph, axes, arena, measured)


def output_tensors(model: Model) -> dict[str, Any]:
    """The outputs in the order of `sclair_outputs`. The probabilities can stand in as embedding."""
    names = ["probabilities", "embedding", *["letter_logit"] * model.rejects]
    return {name: model.outputs.get(name, model.outputs["probabilities"]) for name in names}


def _measured_arena(model: Model, graph: Graph, source: object) -> int:
    kilobytes = micro.smallest_arena_kb(model)
    if kilobytes is None:
        raise SclairError(
            f"{source}: does not start on TFLite Micro (it uses {', '.join(graph.operators)}); "
            "train with the default encoder, compact"
        )
    return 1024 * kilobytes


def _resolver_method(operator: str) -> str:
    """CONV_2D is registered by AddConv2D."""
    return "Add" + _IRREGULAR_METHODS.get(operator, operator.title().replace("_", ""))


def _model_header(
    model: Model, graph: Graph, personal: Personal | None, axes: str, arena: int, measured: bool
) -> str:
    outputs = output_tensors(model)
    values: dict[str, Any] = {
        "AXES": axes,
        "MODEL_BYTES": len(model.content),
        "MODEL_LABELS": len(model.info.labels),
        "LABELS": len((personal or model.info).labels),
        "ENROLLED": len(personal.columns) if personal else 0,
        **({"PROFILE_SAY": personal.say} if personal else {}),
        "EMBEDDING_SIZE": outputs["embedding"]["shape"][-1],
        "REJECTS": model.rejects,
        "OPERATOR_COUNT": len(graph.operators),
    }
    tensors = {}
    for name, tensor in {"input": model.input, **outputs}.items():
        tensors[f"{name.upper()}_SCALE"], tensors[f"{name.upper()}_ZERO"] = tensor["quantization"]
        if name in outputs:
            tensors[f"{name.upper()}_OUTPUT"] = graph.position(tensor["index"])
    adding = ", \\\n     ".join(f"(resolver).{_resolver_method(op)}()" for op in graph.operators)
    how = "measured on the host's TFLite Micro" if measured else "estimated, not measured"
    sections = [
        c_text.defines(values),
        f"/* {', '.join(graph.operators)} */\n"
        f"#define SCLAIR_ADD_OPERATORS(resolver) \\\n    ({adding})\n",
        "/* value = (int8 - ZERO) * SCALE. OUTPUT is the position among the model's outputs. */\n"
        + c_text.defines(tensors),
        f"/* {arena} bytes {how}, and {ARENA_HEADROOM} for optimised kernels. */\n"
        "#ifndef SCLAIR_ARENA_BYTES\n"
        f"#define SCLAIR_ARENA_BYTES {arena + ARENA_HEADROOM}\n#endif\n",
    ]
    return c_text.header("sclair_model.h", "\n".join(sections) + _DECLARATIONS)


def _model_source(model: Model, personal: Personal | None) -> str:
    labels = "".join(f"    {c_text.literal(label)},\n" for label in (personal or model.info).labels)
    parts = [
        c_text.NOTICE + _PREAMBLE,
        f"const char *const sclair_labels[SCLAIR_LABELS] = {{\n{labels}}};\n",
    ]
    if personal:
        fields = personal.columns, personal.bias, personal.reaches, personal.weights
        rows = c_text.literal(list(zip(*fields, personal.centres, strict=True)))
        parts.append(c_text.wrapped(f"const sclair_enrolled sclair_profile[] = {rows};") + "\n")
    content = c_text.byte_rows(model.content)
    parts.append(f"ALIGNED const unsigned char sclair_model[] = {{\n{content}}};\n")
    return "\n".join(parts)

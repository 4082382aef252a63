"""A stream model's step as plain C, which needs no interpreter and no arena."""

import math
from itertools import accumulate

import numpy as np

from sclair_edge import SclairError
from sclair_edge.stream.network import StreamModel
from sclair_tf.firmware import c_text
from sclair_tf.firmware.graph import Graph, _Operator, _Tensor

_FIELDS = {"letters": "probabilities", "rest": "embedding", "later": "later"}
_ADD_BITS = 20  # that an addition keeps below the int8 step, as in sclair_kernels.h
_FUNCTIONS = """uint32_t sclair_micro_begin(void) {{ return {scratch}; }}

bool sclair_micro_least_arenas(uint32_t bytes[2]) {{
    bytes[0] = bytes[1] = 0;
    return true;
}}

bool sclair_micro_invoke(void *unused, const int8_t *input, sclair_outputs *outputs) {{
    int8_t scratch[{scratch}];
    (void)unused;
{calls}    return true;
}}
"""


def network_source(model: StreamModel, source: object) -> str:
    """The functions of sclair_micro.h. `source` names the model in errors."""
    operators = Graph(model.content)._operators()
    places = {model.inputs["step"]["index"]: "input"}
    places |= {own["index"]: f"outputs->{_FIELDS[name]}" for name, own in model.outputs.items()}
    scratch = _place(operators, places)
    try:
        parts = [_statements(f"layer_{at}", one, places) for at, one in enumerate(operators)]
    except ValueError as error:
        raise SclairError(f"{source}: {error}; leave out --engine c") from error
    constants, calls = ([line for own in side for line in own] for side in zip(*parts, strict=True))
    includes = '#include <string.h>\n\n#include "sclair_kernels.h"\n#include "sclair_micro.h"\n'
    body = "".join(f"    {call};\n" for call in calls)
    return "\n".join([includes, *constants, _FUNCTIONS.format(scratch=scratch, calls=body)])


def _place(operators: list[_Operator], places: dict[int, str]) -> int:
    """Gives each tensor the first room in the scratch that is free while it lives, and its size."""
    last_used = {tensor.index: at for at, one in enumerate(operators) for tensor in one.inputs}
    taken, size = list[tuple[int, int, int]](), 1
    for at, one in enumerate(operators):
        starts = accumulate((tensor.size for tensor in one.outputs), initial=0)
        for tensor, start in zip(one.outputs, starts, strict=False):
            if one.name == "SPLIT_V" and places[one.inputs[0].index] == "input":
                places[tensor.index] = f"input + {start}"
            elif tensor.index not in places:
                for first, stop, until in sorted(taken):
                    if until >= at and first < start + tensor.size:
                        start = max(start, stop)
                taken.append((start, start + tensor.size, last_used.get(tensor.index, at)))
                places[tensor.index], size = f"scratch + {start}", max(size, start + tensor.size)
    return size


def _statements(name: str, one: _Operator, places: dict[int, str]) -> tuple[list[str], list[str]]:
    """Its constants, and its calls."""
    given, (out, *_) = one.inputs, one.outputs
    x, target = places[given[0].index], places[out.index]
    if one.name == "SPLIT_V" and x == "input":
        return [], []
    if one.name == "CONCATENATION" and {own.scaling for own in given} == {out.scaling}:
        starts = accumulate((own.size for own in given), initial=0)
        pairs = zip(given, starts, strict=False)
        return [], [
            f"memcpy({target} + {at}, {places[own.index]}, {own.size})" for own, at in pairs
        ]
    if one.plain and one.name == "FULLY_CONNECTED":
        (scale, zero), (weight_scale, _), weights = (
            given[0].scaling,
            given[1].scaling,
            given[1].values,
        )
        biases = given[2].values - zero * weights.reshape(out.size, -1).sum(axis=1)
        scaling = _scaling(scale * weight_scale / out.scaling[0], out)
        arrays = {"int8_t": (f"{name}_weights", weights), "int32_t": (f"{name}_biases", biases)}
        constants = [_array(kind, *own) for kind, own in arrays.items()]
        call = f"{x}, {given[0].size}, {name}_weights, {name}_biases, {target}, {out.size}, {name}"
        return [*constants, _array("sclair_scaling", name, [scaling])], [f"sclair_dense({call})"]
    if one.plain and one.name == "ADD" and given[0].size == given[1].size:
        common = 2 * max(own.scaling[0] for own in given)
        scalings = [_scaling(own.scaling[0] / common, own) for own in given]
        scalings.append(_scaling(common / 2**_ADD_BITS / out.scaling[0], out))
        call = f"sclair_add({x}, {places[given[1].index]}, {target}, {out.size}, {name})"
        return [_array("sclair_scaling", name, scalings)], [call]
    raise ValueError(f"has a {one.name} that cannot be generated as C")


def _scaling(factor: float, tensor: _Tensor) -> list[int]:
    fraction, exponent = math.frexp(factor)
    if not -31 < exponent <= 0:
        raise ValueError("has scales that cannot be generated as C")
    return [min(round(fraction * 2**31), 2**31 - 1), -exponent, tensor.scaling[1]]


def _array(kind: str, name: str, values: np.ndarray | list[list[int]]) -> str:
    rows = (c_text.literal(values[at : at + 16])[1:-1] for at in range(0, len(values), 16))
    return f"static const {kind} {name}[] = {{\n    " + ",\n    ".join(rows) + "\n};\n"

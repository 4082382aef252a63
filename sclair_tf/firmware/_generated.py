"""A network as plain C, which needs no interpreter and no arena."""

import math
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from sclair_edge import SclairError
from sclair_edge.models.model import Opened
from sclair_edge.stream.network import StreamModel
from sclair_tf.firmware import c_text
from sclair_tf.firmware.graph import Graph, _Operator, _Tensor

_FIELDS = {"letters": "probabilities", "rest": "embedding"}
_ADD_BITS = 20  # that an addition keeps below the int8 step, as in sclair_kernels.h
_TILE = 4  # rows and inputs, as in sclair_kernels.h
_FUNCTIONS = """uint32_t sclair_micro_begin(void) {{ return {scratch}; }}

bool sclair_micro_least_arenas(uint32_t bytes[2]) {{
    bytes[0] = bytes[1] = 0;
    return true;
}}

bool sclair_micro_invoke(void *unused, const int8_t *input, sclair_outputs *outputs) {{
    (void)unused;
{body}    return true;
}}
"""


class Generated(NamedTuple):
    """constants: go after sclair_kernels.h. body: statements that read `input`. scratch: bytes."""

    constants: str
    body: str
    scratch: int


def network_source(model: StreamModel, source: object) -> str:
    """The functions of sclair_micro.h. `source` names the model in errors."""
    outputs = {name: f"outputs->{field}" for name, field in _FIELDS.items()}
    try:
        constants, body, scratch = generated(model, "layer", outputs)
    except ValueError as error:
        raise SclairError(f"{source}: {error}; leave out --engine c") from error
    includes = '#include "sclair_kernels.h"\n#include "sclair_micro.h"\n'
    return "\n".join([includes, constants, _FUNCTIONS.format(scratch=scratch, body=body)])


def generated(model: Opened, name: str, outputs: dict[str, str]) -> Generated:
    """name: begins those of the constants. outputs: where each goes, as C.

    Raises ValueError for an operator that has no kernel.
    """
    operators = Graph(model.content)._operators()
    places = {own["index"]: "input" for own in model.inputs.values()}
    places |= {own["index"]: outputs[output] for output, own in model.outputs.items()}
    scratch = _place(operators, places)
    parts = [_statements(f"{name}_{at}", one, places) for at, one in enumerate(operators)]
    constants, calls = ([line for own in side for line in own] for side in zip(*parts, strict=True))
    widest = max(one.inputs[0].size for one in operators if one.name == "FULLY_CONNECTED")
    lines = [f"int8_t scratch[{scratch}]", f"sclair_widened widened[SCLAIR_WIDENED({widest})]"]
    return Generated("\n".join(constants), "".join(f"    {at};\n" for at in lines + calls), scratch)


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
    if one.name == "RESHAPE":
        return [], [f"memcpy({target}, {x}, {out.size})"]
    if one.name == "SOFTMAX" and out.scaling == (1 / 256, -128):
        step = c_text.literal(given[0].scaling[0] * one.options.beta)
        return [], [f"sclair_softmax({x}, {step}, {target}, {out.size})"]
    if one.plain and one.name in ("FULLY_CONNECTED", "CONV_2D"):
        return _layer(name, one, x, target)
    if one.plain and one.name == "ADD" and given[0].size == given[1].size:
        common = 2 * max(own.scaling[0] for own in given)
        scalings = [_scaling(own.scaling[0] / common, own) for own in given]
        scalings.append(_scaling(common / 2**_ADD_BITS / out.scaling[0], out))
        call = f"sclair_add({x}, {places[given[1].index]}, {target}, {out.size}, {name})"
        return [_array("sclair_scaling", name, scalings)], [call]
    raise ValueError(f"has a {one.name} that cannot be generated as C")


def _layer(name: str, one: _Operator, x: str, target: str) -> tuple[list[str], list[str]]:
    """A dense layer, or a convolution along time."""
    (given, kernel, *bias), (out,) = one.inputs, one.outputs
    (scale, zero), weights = given.scaling, kernel.values.reshape(out.shape[-1], -1)
    biases = bias[0].values if bias else np.zeros(len(weights), int)
    scalings = [_scaling(scale * own / out.scaling[0], out) for own in kernel.scales]
    arguments = f"{x}, {name}_weights, {name}_biases, {name}, {target}"

    def arrays(kind: str, weights: np.ndarray, biases: np.ndarray) -> str:
        own = _array(kind, f"{name}_weights", weights.ravel())
        return own + _array("int32_t", f"{name}_biases", biases)

    if one.name == "FULLY_CONNECTED" and len(scalings) == 1:
        biases = biases - zero * weights.sum(axis=1)
        tiles, rows = arrays("int32_t", *_tiled(weights, biases)), arrays("int8_t", weights, biases)
        constants = f"#if SCLAIR_TILED\n{tiles}#else\n{rows}#endif\n"
        call = f"sclair_dense({arguments}, {given.size}, {out.size}, widened)"
        return [constants, _array("sclair_scaling", name, scalings)], [call]
    how = one.options
    if one.name != "CONV_2D" or (given.shape[1], how.padding, how.dilationWFactor) != (1, 0, 1):
        raise ValueError(f"has a {one.name} that cannot be generated as C")
    _check_sums(2 * weights, biases, 30)
    shape = c_text.literal([*given.shape[2:], *out.shape[2:], kernel.shape[2], how.strideW, zero])
    constants = _array("sclair_scaling", name, scalings * (len(weights) // len(scalings)))
    call = f"sclair_convolve({arguments}, (sclair_convolution){shape})"
    return [arrays("int8_t", weights, biases), constants], [call]


def _check_sums(weights: np.ndarray, biases: np.ndarray, bits: int) -> None:
    if (abs(biases) + 128 * abs(weights).sum(axis=1)).max() >= 2**bits:
        raise ValueError("has a layer whose sums are too large to be generated as C")


def _tiled(weights: np.ndarray, biases: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As sclair_kernels.h takes them under SCLAIR_TILED. The biases are 256 times as large."""
    _check_sums(weights, biases, 23)
    padded = np.pad(weights, [(0, -size % _TILE) for size in weights.shape])
    pairs = (256 * padded[:, 1::2] + padded[:, ::2]).astype("<i2").view("<i4")
    biases = 256 * np.pad(biases, (0, -len(biases) % _TILE)) - 127 * padded[:, ::2].sum(axis=1)
    return pairs.reshape(-1, _TILE, pairs.shape[1]).transpose(0, 2, 1), biases


def _scaling(factor: float, tensor: _Tensor) -> list[int]:
    fraction, exponent = math.frexp(factor)
    if not -31 < exponent <= 0:
        raise ValueError("has scales that cannot be generated as C")
    return [min(round(fraction * 2**31), 2**31 - 1), -exponent, tensor.scaling[1]]


def _array(kind: str, name: str, values: np.ndarray | list[list[int]]) -> str:
    rows = (c_text.literal(values[at : at + 16])[1:-1] for at in range(0, len(values), 16))
    return f"static const {kind} {name}[] = {{\n    " + ",\n    ".join(rows) + "\n};\n"

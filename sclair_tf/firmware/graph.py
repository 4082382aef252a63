"""What a .tflite file asks of a microcontroller, read from its graph."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple

import numpy as np

from sclair_tf.extras import require

# The axes of an operator's weights that one output sums over.
_SUMMED_AXES = {
    "CONV_2D": slice(1, 4),
    "DEPTHWISE_CONV_2D": slice(1, 3),
    "FULLY_CONNECTED": slice(1, 2),
}
# Generous for a 64-bit host: an operator's own data, a tensor's record, a channel's scaling.
_PER_OPERATOR, _PER_TENSOR, _PER_CHANNEL, _INTERPRETER = 256, 32, 8, 2048
_RELU = 1  # as a fused activation


@dataclass(frozen=True)
class _Tensor:
    """scales: one, or one for each channel. values: those of a constant, in one row."""

    index: int
    shape: list[int]
    scales: list[float]
    zero: int
    values: np.ndarray

    @property
    def size(self) -> int:
        return prod(self.shape)

    @property
    def scaling(self) -> tuple[float, int]:
        """Its scale and zero point. The scale is 0 unless it has just one."""
        return self.scales[0] if len(self.scales) == 1 else 0.0, self.zero


class _Operator(NamedTuple):
    """plain: its output has one scale, and no activation narrows its range."""

    name: str
    inputs: list[_Tensor]
    outputs: list[_Tensor]
    plain: bool
    options: Any


class Graph:
    def __init__(self, content: bytes) -> None:
        require("firmware", "reading a model's graph", "ai_edge_litert")
        from ai_edge_litert import schema_py_generated as schema

        self._names = {code: name for name, code in vars(schema.BuiltinOperator).items()}
        self._model = schema.ModelT.InitFromObj(schema.Model.GetRootAs(content))
        self._graph = self._model.subgraphs[0]

    def _named(self) -> Iterator[tuple[str, Any]]:
        for operator in self._graph.operators:
            code = self._model.operatorCodes[operator.opcodeIndex]
            yield self._names[max(code.builtinCode, code.deprecatedBuiltinCode)], operator

    def _shape(self, tensor: int) -> list[int]:
        return [int(size) for size in self._graph.tensors[tensor].shape]

    def _tensor(self, index: int) -> _Tensor:
        own = self._graph.tensors[index]
        data, how = self._model.buffers[own.buffer].data, own.quantization
        shape, raw = self._shape(index), b"" if data is None else data.tobytes()
        values = np.frombuffer(raw, np.int8 if len(raw) == prod(shape) else np.int32).astype(int)
        if not how or how.scale is None:
            return _Tensor(index, shape, [], 0, values)
        return _Tensor(index, shape, [*map(float, how.scale)], int(how.zeroPoint[0]), values)

    def _operators(self) -> list[_Operator]:
        listed = []
        for name, operator in self._named():
            inputs, outputs = (
                [self._tensor(index) for index in own if index >= 0]
                for own in (operator.inputs, operator.outputs)
            )
            options, (scale, zero) = operator.builtinOptions, outputs[0].scaling
            fused = getattr(options, "fusedActivationFunction", 0)
            plain = bool(scale) and (not fused or (fused, zero) == (_RELU, -128))
            listed.append(_Operator(name, inputs, outputs, plain, options))
        return listed

    @property
    def operators(self) -> list[str]:
        return sorted({name for name, _ in self._named()})

    def position(self, output: int) -> int:
        """Where a tensor stands among the outputs."""
        return list(self._graph.outputs).index(output)

    @property
    def multiply_accumulates(self) -> int:
        """Of one run's convolutions and dense layers, padding included."""
        total = 0
        for name, operator in self._named():
            if name in _SUMMED_AXES:
                kernel = self._shape(operator.inputs[1])[_SUMMED_AXES[name]]
                total += prod(self._shape(operator.outputs[0])) * prod(kernel)
        return total

    @property
    def channels(self) -> int:
        """The outputs of all convolutions and dense layers, at one place each."""
        summing = (operator for name, operator in self._named() if name in _SUMMED_AXES)
        return sum(self._shape(operator.outputs[0])[-1] for operator in summing)

    @property
    def estimated_arena(self) -> int:
        """Bytes, for an int8 model: the most tensors alive at once, and the bookkeeping."""
        graph = self._graph
        born = dict.fromkeys(graph.inputs, 0)
        last_used = dict.fromkeys(graph.outputs, len(graph.operators))
        for at, operator in enumerate(graph.operators):
            born |= dict.fromkeys(operator.outputs, at)
            last_used |= {tensor: max(at, last_used.get(tensor, 0)) for tensor in operator.inputs}
        alive = max(
            sum(prod(self._shape(t)) for t in born if born[t] <= at <= last_used.get(t, born[t]))
            for at in range(len(graph.operators))
        )
        records = _PER_OPERATOR * len(graph.operators) + _PER_TENSOR * len(graph.tensors)
        return alive + records + _PER_CHANNEL * self.channels + _INTERPRETER

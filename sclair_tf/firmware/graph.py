"""What a .tflite file asks of a microcontroller, read from its graph."""

from collections.abc import Iterator
from math import prod
from typing import Any

from sclair_tf.extras import require

# The axes of an operator's weights that one output sums over.
_SUMMED_AXES = {
    "CONV_2D": slice(1, 4),
    "DEPTHWISE_CONV_2D": slice(1, 3),
    "FULLY_CONNECTED": slice(1, 2),
}
# Generous for a 64-bit host: an operator's own data, a tensor's record, a channel's scaling.
_PER_OPERATOR, _PER_TENSOR, _PER_CHANNEL, _INTERPRETER = 256, 32, 8, 2048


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
